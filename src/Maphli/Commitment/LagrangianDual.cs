using Maphli.Cases;

namespace Maphli.Commitment;

/// <summary>
/// The relaxation of the thesis's 11.2.2. With a price on the load and on each reserve, every unit schedules itself,
/// and their net costs add up to a bound. It is for systems with nothing else that couples plants or intervals.
/// </summary>
internal sealed class LagrangianDual
{
    private readonly CaseData hydroCase;
    private readonly PricedUnit[] units;
    private readonly SelfSchedule program;
    private readonly int count;

    /// <param name="hydroCase">A case with piecewise-linear costs.</param>
    /// <param name="states">Those that are fixed, and those that are open.</param>
    public LagrangianDual(CaseData hydroCase, State[][] states)
    {
        this.hydroCase = hydroCase;
        count = hydroCase.Intervals.Length;
        units = [.. states.Select((own, index) => new PricedUnit(hydroCase, index, own))];
        program = new SelfSchedule(hydroCase.Times);
        Loads = [.. Enumerable.Range(0, count).Select(hydroCase.LoadAt)];
        Requirements =
            Series.Of(hydroCase.Reserves.Length, count, (k, t) => hydroCase.RequirementOf(hydroCase.Reserves[k], t));
    }

    public double[] Loads { get; }

    public double[][] Requirements { get; }

    public static bool Suits(CaseData hydroCase) =>
        hydroCase is { Buses: [_], Reservoirs: [], Stores: [], Cuts: [], EmissionCaps: [], Groups: [] }
        && Array.TrueForAll(hydroCase.Units, unit => !OpenStates.IsUnlimited(unit));

    public Response Evaluate(Prices prices)
    {
        double[] outputs = new double[count];
        double[][] held = Series.Zeros(Requirements.Length, count);
        var states = new bool[units.Length][];
        double bound = Loads.Zip(prices.Energy, (load, price) => load * price).Sum()
            + Requirements.Zip(prices.Reserves, (needs, own) => needs.Zip(own, (need, price) => need * price).Sum())
                .Sum();
        foreach (var (index, unit) in units.Index())
        {
            bound += program.Solve(unit, prices);
            states[index] = [.. program.IsOn];
            for (int t = 0; t < count; t++) outputs[t] += program.Outputs[t];
            unit.AddReserves(program.IsOn, program.Outputs, held);
        }

        for (int t = 0; t < count; t++)
        {
            foreach (var (least, most, cost) in ListOtherSources(t))
            {
                double margin = cost - prices.Energy[t], output = margin < 0 ? most : least;
                bound += margin * output;
                outputs[t] += output;
            }
        }

        return new Response(
            bound, states, [.. Loads.Zip(outputs, (load, output) => load - output)],
            Series.Of(held.Length, count, (k, t) => Requirements[k][t] - held[k][t]));
    }

    /// <summary>Each interval's price if units ran in the order of their cost per MW at full output.</summary>
    public double[] PriceByMeritOrder() => [.. Enumerable.Range(0, count).Select(t =>
    {
        var offers = from unit in units
                     let now = unit.Data.At(t)
                     where unit.Data.States[t] != State.Off && now.Max > 0
                     let cost = hydroCase.Intervals[t].Hours * now.Cost.At(now.Max) / now.Max
                     select (Least: 0.0, Most: now.Max, Cost: cost);
        double left = Loads[t], price = 0;
        foreach (var offer in offers.Concat(ListOtherSources(t)).OrderBy(offer => offer.Cost).TakeWhile(_ => left > 0))
        {
            left -= offer.Most;
            price = offer.Cost;
        }

        return price;
    })];

    /// <summary>The renewables, and the unserved load. No price may pass the surplus's, so that has none.</summary>
    private IEnumerable<(double Least, double Most, double Cost)> ListOtherSources(int t)
    {
        var span = hydroCase.Intervals[t];
        foreach (var plant in hydroCase.Renewables.Select(plant => plant.At(t)))
        {
            yield return (Math.Min(plant.Min, plant.Available[t]), plant.Available[t], span.Hours * plant.Cost);
        }

        if (double.IsFinite(span.ShedPrice)) yield return (0, Math.Max(0, Loads[t]), span.Hours * span.ShedPrice);
    }
}

/// <summary>
/// The bound at some prices, the states that give it, and what they leave of the load and of each reserve.
/// </summary>
internal sealed record Response(double Bound, bool[][] IsOn, double[] LoadLeft, double[][] ReservesLeft);
