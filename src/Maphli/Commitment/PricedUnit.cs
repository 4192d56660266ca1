using Maphli.Cases;

namespace Maphli.Commitment;

/// <summary>The price of a MW throughout each interval: of output, and of each reserve.</summary>
internal sealed record Prices(double[] Energy, double[][] Reserves);

/// <summary>
/// A unit that sells its output and reserves at given prices. It gives the net cost of an interval as a function of the
/// output, and carries such a function across a ramp. Its cost must be piecewise linear.
/// </summary>
/// <remarks>
/// A reserve within the ramps is min(ceiling, the last output + ramp) less the output. That is a concave function of
/// the last output plus a linear one of this output, so it keeps every function convex.
/// </remarks>
internal sealed class PricedUnit
{
    /// <summary>In MW. It stands in for a ramp that has no limit.</summary>
    private const double Unlimited = 1e7;

    private readonly CaseData hydroCase;
    private readonly Polyline[] ownCosts;
    private readonly Polyline[] netCosts;
    private readonly (double Down, double Up)[] ramps;

    /// <summary>
    /// The reserves that it may hold. If its rate also limits one, the ramps' limit on that one is dropped.
    /// </summary>
    private readonly (int Index, ReserveData Data, bool IsWithinRamps)[] reserves;

    private readonly double[] pricesWithinRamps;
    private readonly Polyline term = new(), sum = new(), reach = new();

    public PricedUnit(CaseData hydroCase, int index, State[] states)
    {
        this.hydroCase = hydroCase;
        Data = hydroCase.Units[index] with { States = states };
        ownCosts = [.. hydroCase.Intervals.Select((span, t) => TraceCost(Data.At(t), span.Hours))];
        netCosts = [.. ownCosts.Select(_ => new Polyline())];
        ramps = [.. ownCosts.Select((_, t) => (RampInto(t, Data.Ramps.Down), RampInto(t, Data.Ramps.Up)))];
        pricesWithinRamps = new double[ownCosts.Length];
        reserves =
        [
            .. from reserve in hydroCase.Reserves.Index()
               where reserve.Item.Admits(PlantKind.Thermal, index)
               select (reserve.Index, reserve.Item, reserve.Item.IsWithinRamps && double.IsInfinity(
                   Data.MostReserve(reserve.Item))),
        ];
    }

    public ThermalUnitData Data { get; }

    /// <summary>Takes new prices, and returns whether any interval could then earn more than it costs.</summary>
    public bool SetPrices(Prices prices)
    {
        bool canEarn = false;
        for (int t = 0; t < netCosts.Length; t++)
        {
            var unit = Data.At(t);
            pricesWithinRamps[t] = 0;
            foreach (var reserve in reserves)
            {
                pricesWithinRamps[t] += reserve.IsWithinRamps ? prices.Reserves[reserve.Index][t] : 0;
            }

            double slope = pricesWithinRamps[t] - prices.Energy[t];
            netCosts[t].SetToSum(ownCosts[t], term.Begin(unit.Min, slope * unit.Min).Extend(unit.Max, slope));
            foreach (var (index, reserve, isWithinRamps) in reserves)
            {
                if (!isWithinRamps && prices.Reserves[index][t] > 0) SellReserve(t, reserve, prices.Reserves[index][t]);
            }

            canEarn = canEarn || netCosts[t].FindLeast().Value < pricesWithinRamps[t] * unit.Max;
        }

        return canEarn;
    }

    /// <summary>Sets the cost of a run that begins in an interval, after what its start has cost.</summary>
    public void Begin(Polyline run, int t, double cost, bool stops)
    {
        var unit = Data.At(t);
        double cap = unit.Rules.StartCap;
        term.Begin(unit.Min, cost - (pricesWithinRamps[t] * Math.Min(cap, CeilingOf(t, stops)))).Extend(unit.Max, 0);
        run.SetToSum(term, netCosts[t], Math.Min(cap, CapOf(stops)));
    }

    /// <summary>
    /// Carries a run's cost into an interval. Returns the last output to come as near to as the ramps allow.
    /// </summary>
    public double Advance(Polyline before, Polyline after, int t, bool stops)
    {
        var (down, up) = ramps[t];
        double price = pricesWithinRamps[t], ceiling = CeilingOf(t, stops);
        if (price > 0)
        {
            double least = t > 0 ? Data.At(t - 1).Min : Data.StartOutput ?? 0;
            term.Begin(least, -price * Math.Min(ceiling, least + up)).Extend(ceiling - up, -price).Extend(Unlimited, 0);
            before = sum.SetToSum(before, term);
        }

        double best = reach.SetToReach(before, down, up);
        after.SetToSum(reach, netCosts[t], CapOf(stops));
        return best;
    }

    /// <summary>The output before an interval that is nearest to the best one, given the output in it.</summary>
    public double StepBack(int t, double output, double best) =>
        Math.Clamp(best, output - ramps[t].Up, output + ramps[t].Down);

    /// <summary>Adds what a schedule holds of each reserve to the totals.</summary>
    public void AddReserves(bool[] isOn, double[] outputs, double[][] totals)
    {
        foreach (var (index, reserve, isWithinRamps) in reserves)
        {
            for (int t = 0; t < isOn.Length; t++)
            {
                if (isOn[t])
                {
                    totals[index][t] += Data.HeldReserve(
                        reserve, isWithinRamps, isOn, outputs, t, hydroCase.HoursOfRampInto(t));
                }
            }
        }
    }

    private static Polyline TraceCost(ThermalUnitData unit, double hours)
    {
        var line = new Polyline().Begin(unit.Min, hours * unit.Cost.At(unit.Min));
        foreach (var (_, to, slope) in unit.Cost.ListPieces(unit.Min, unit.Max)) line.Extend(to, hours * slope);
        return line;
    }

    private double RampInto(int t, double rate) => Math.Min(Unlimited, rate * hydroCase.HoursOfRampInto(t));

    private double CapOf(bool stops) => stops ? Data.Rules.StopCap : double.PositiveInfinity;

    private double CeilingOf(int t, bool stops) =>
        stops ? Math.Min(Data.At(t).Max, Data.Rules.StopCeiling) : Data.At(t).Max;

    private void SellReserve(int t, ReserveData reserve, double price)
    {
        var unit = Data.At(t);
        double most = Math.Min(unit.Max - unit.Min, unit.MostReserve(reserve));
        if (reserve.IsUp) term.Begin(unit.Min, -price * most).Extend(unit.Max - most, 0).Extend(unit.Max, price);
        else term.Begin(unit.Min, 0).Extend(unit.Min + most, -price).Extend(unit.Max, 0);
        sum.SetToSum(netCosts[t], term);
        netCosts[t].SetToSum(sum, term.Begin(unit.Min, 0).Extend(unit.Max, 0));
    }
}
