using Maphli.Cases;
using Noxcb.Engine.Text;

namespace Maphli.Building;

/// <summary>Checks the thermal units, their commitment, the reserves and the emission caps.</summary>
internal sealed class ThermalAssembler
{
    /// <summary>Printed points leave equal slopes apart by up to this share, which is no fault.</summary>
    public const double SlopeRounding = 1e-4;

    /// <summary>Slopes summed from kinks are rounded again, which must not refuse points that passed.</summary>
    private const double KinkRounding = 1.001 * SlopeRounding;

    private readonly CaseDefinition definition;
    private readonly IntervalData[] intervals;
    private readonly GridAssembler grid;
    private readonly ItemCheck whole;
    private readonly Names names;

    public ThermalAssembler(CaseDefinition definition, IntervalData[] intervals, GridAssembler grid, ItemCheck whole)
    {
        this.definition = definition;
        this.intervals = intervals;
        this.grid = grid;
        this.whole = whole;
        names = new Names("thermal unit", definition.Thermal.Keys);
        foreach (var (name, states) in definition.Commitment)
        {
            names.Find(whole.Of("The commitment of", name, states), "name", name);
        }

        Units = [.. definition.Thermal.Select(unit => Assemble(unit.Key, unit.Value))];
        Reserves = [.. definition.Reserves.Select(reserve => Assemble(reserve.Key, reserve.Value))];
        EmissionCaps = [.. definition.Emissions.Select(cap => Assemble(cap.Key, cap.Value))];
    }

    public ThermalUnitData[] Units { get; }

    public ReserveData[] Reserves { get; }

    public EmissionCapData[] EmissionCaps { get; }

    private ThermalUnitData Assemble(string name, ThermalUnit unit)
    {
        var check = whole.Of("Thermal unit", name, unit);
        double least = check.Number("p_min", unit.PMin), most = check.UpperBound("p_max", unit.PMax);
        check.RequireOrder("p_min", least, "p_max", most);
        if (double.IsInfinity(most) && definition.Reserves.Count > 0)
        {
            throw check.Fault("The unit has no p_max, which reserves need.", "Give it one.");
        }

        bool[] isOn = definition.Commitment.TryGetValue(name, out bool[]? states)
            ? whole.Of("The commitment of", name, states).Series(states, intervals.Length)
            : [.. Enumerable.Repeat(true, intervals.Length)];
        return new ThermalUnitData(name, grid.BusOf(check, unit.Bus), least, most, CostOf(unit, check), isOn)
        {
            Rates = (check.Capacity("rate_up", unit.RateUp), check.Capacity("rate_down", unit.RateDown)),
            Ramps = (check.Capacity("ramp_up", unit.RampUp), check.Capacity("ramp_down", unit.RampDown)),
            StartOutput = unit.PStart is { } output ? check.NonNegative("p_start", output) : null,
        };
    }

    private static HourlyCost CostOf(ThermalUnit unit, ItemCheck check)
    {
        double[] terms = [unit.Cost0, unit.Cost1, unit.Cost2, .. check.Required("list of costs", unit.HigherCosts)];
        foreach (var (power, term) in terms.Index()) check.Number($"cost_{power}", term);
        double slope = unit.Cost1, lastOutput = double.NegativeInfinity;
        foreach (var kink in check.Required("list of kinks", unit.CostKinks))
        {
            var own = check.OfPart(check.Required("kink", kink));
            if (own.Number("kink's output", kink.Output) <= lastOutput)
            {
                throw own.Fault("The cost's kinks are not in order of output.", "Sort them.");
            }

            lastOutput = kink.Output;
            slope += own.Number("kink's extra slope", kink.ExtraSlope);
            if (kink.ExtraSlope < -KinkRounding * Math.Abs(slope))
            {
                throw own.Fault("The piecewise-linear cost is not convex.", "Give points whose slopes never fall.");
            }
        }

        return new HourlyCost(terms, [.. unit.CostKinks.Select(kink => (kink.Output, kink.ExtraSlope))]);
    }

    private ReserveData Assemble(string name, Reserve reserve)
    {
        var check = whole.Of("Reserve", name, reserve);
        if (!Enum.IsDefined(reserve.Direction)) throw check.Fault("The direction is unknown.", "Give up or down.");
        return new ReserveData(
            name, reserve.Direction == ReserveDirection.Up, check.NonNegative("minutes", reserve.Minutes),
            check.NonNegative("mw", reserve.Mw), check.NonNegative("load_share", reserve.LoadShare));
    }

    private EmissionCapData Assemble(string name, EmissionCap cap)
    {
        var check = whole.Of("Emission cap", name, cap);
        int first = cap.First is null ? 0 : FindInterval(check, "first", cap.First);
        int last = cap.Last is null ? intervals.Length - 1 : FindInterval(check, "last", cap.Last);
        if (first > last) throw check.Fault("The first interval comes after the last.", "Exchange them.");
        var rates = new Polynomial[Units.Length];
        var rated = new HashSet<int>();
        foreach (var (unit, rate) in check.Required("list of rates", cap.Rates))
        {
            Rate(check, unit, new Polynomial(0, check.Number($"rate of {Excerpt.Quote(unit)}", rate)));
        }

        foreach (var (unit, curve) in check.Required("list of curves", cap.Curves))
        {
            var own = check.OfPart(check.Required("curve", curve));
            Rate(own, unit, new Polynomial(
                own.Number("rate_0", curve.Rate0), own.Number("rate_1", curve.Rate1),
                own.NonNegative("rate_2", curve.Rate2)));
        }

        return new EmissionCapData(name, check.Number("limit", cap.Limit), first, last, rates);

        void Rate(ItemCheck place, string unit, Polynomial rate)
        {
            int index = names.Find(place, "unit", unit);
            if (!rated.Add(index)) throw place.Fault($"{Excerpt.Quote(unit)} has two rates.", "Keep one.");
            rates[index] = rate;
        }
    }

    private int FindInterval(ItemCheck check, string column, string label)
    {
        int index = Array.FindIndex(intervals, at => at.Label.Equals(label, StringComparison.OrdinalIgnoreCase));
        if (index >= 0) return index;
        throw check.Fault(
            $"The {column} is {Excerpt.Quote(label)}, which is no interval.", "Give an interval's label.");
    }
}
