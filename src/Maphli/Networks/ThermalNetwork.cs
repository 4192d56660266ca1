using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>
/// The thermal equivalent network (thesis 9.1). A running unit's range enters at one node and splits in two: the
/// output above its minimum goes to its bus, and the headroom to the sink. On the way each passes one stage per
/// reserve, where a capped arc carries the reserve and a parallel one the rest (figure 9.3).
/// </summary>
internal sealed class ThermalNetwork
{
    private readonly CaseData hydroCase;
    private readonly Draft draft;

    public ThermalNetwork(CaseData hydroCase, GridNetwork grid, Draft draft)
    {
        this.hydroCase = hydroCase;
        this.draft = draft;
        var units = hydroCase.Units;
        var count = hydroCase.Intervals.Length;
        ReserveArcs = Series.Of(hydroCase.Reserves.Length, count, (_, _) => new List<int>());
        Outputs = Series.Of(
            units.Length, count, (k, t) => units[k].IsOn[t] ? AddUnit(units[k], t, grid.Buses[units[k].Bus][t]) : -1);
        for (int unit = 0; unit < units.Length; unit++) AddRamps(units[unit], Outputs[unit]);
        foreach (var cap in hydroCase.EmissionCaps) AddEmissionCap(cap);
    }

    /// <summary>The arc of each unit's output above its minimum, or −1 while it is off.</summary>
    public int[][] Outputs { get; }

    public List<int>[][] ReserveArcs { get; }

    private int AddUnit(ThermalUnitData unit, int interval, int bus)
    {
        double range = unit.Max - unit.Min, hours = hydroCase.Intervals[interval].Hours;
        draft.AddSupply(bus, unit.Min);
        int source = AddReserveStages(unit, interval, Draft.Sink, isUp: true);
        if (source != Draft.Sink) draft.AddSupply(source, range);
        int head = AddKinks(unit, hours, AddReserveStages(unit, interval, bus, isUp: false));
        int arc = draft.AddArc(source, head, 0, range);
        if (!unit.Cost.IsQuadratic)
        {
            draft.Functions.Add(arc, flow =>
            {
                var (value, slope, curvature) = unit.Cost.Polynomial(unit.Min + flow);
                return (hours * value, hours * slope, hours * curvature);
            });
            return arc;
        }

        var atMinimum = unit.Cost.Polynomial(unit.Min);
        draft.AddCost(arc, hours * atMinimum.Slope);
        draft.AddProduct(arc, arc, hours * atMinimum.Curvature / 2);
        return arc;
    }

    /// <summary>Builds the stages that lead to a node, and returns the first.</summary>
    private int AddReserveStages(ThermalUnitData unit, int interval, int end, bool isUp)
    {
        foreach (var (index, reserve) in hydroCase.Reserves.Index().Where(pair => pair.Item.IsUp == isUp))
        {
            int start = draft.AddNode();
            double range = unit.Max - unit.Min, most = Math.Min(range, unit.MostReserve(reserve));
            ReserveArcs[index][interval].Add(draft.AddArc(start, end, 0, most));
            if (most < range) draft.AddArc(start, end, 0, range - most);
            end = start;
        }

        return end;
    }

    /// <summary>A convex piecewise-linear cost is one more stage, with an arc for each piece.</summary>
    private int AddKinks(ThermalUnitData unit, double hours, int end)
    {
        if (unit.Cost.Kinks.Length == 0) return end;
        int start = draft.AddNode();
        double from = unit.Min, slope = 0;
        foreach (var (output, extraSlope) in unit.Cost.Kinks.Append((unit.Max, 0)))
        {
            double to = Math.Clamp(output, from, unit.Max);
            if (to > from) draft.AddArc(start, end, 0, to - from, hours * slope);
            from = to;
            slope += extraSlope;
        }

        return start;
    }

    /// <summary>The time between two outputs runs from the middle of one interval to the middle of the next.</summary>
    private void AddRamps(ThermalUnitData unit, int[] outputs)
    {
        if (double.IsInfinity(unit.Ramps.Up) && double.IsInfinity(unit.Ramps.Down)) return;
        for (int interval = 0; interval < outputs.Length; interval++)
        {
            bool ranBefore = interval > 0 ? unit.IsOn[interval - 1] : unit.StartOutput > 0;
            if (!ranBefore || !unit.IsOn[interval]) continue;
            double hours =
                (hydroCase.Intervals[Math.Max(0, interval - 1)].Hours + hydroCase.Intervals[interval].Hours) / 2;
            double before = interval > 0 ? 0 : unit.StartOutput!.Value - unit.Min;
            int row = draft.AddRow(before - (hours * unit.Ramps.Down), before + (hours * unit.Ramps.Up));
            draft.AddTerm(row, outputs[interval], 1);
            if (interval > 0) draft.AddTerm(row, outputs[interval - 1], -1);
            draft.Relax(row, 1, Breach.Ramp, unit.Name, interval);
            draft.Relax(row, -1, Breach.Ramp, unit.Name, interval);
        }
    }

    /// <summary>With a square term this is a convex nonlinear row, which the engine takes as it is.</summary>
    private void AddEmissionCap(EmissionCapData cap)
    {
        var terms = (from unit in Enumerable.Range(0, Outputs.Length)
                     from interval in Enumerable.Range(cap.First, cap.Last - cap.First + 1)
                     where Outputs[unit][interval] >= 0
                     select (
                         Arc: Outputs[unit][interval],
                         Rate: hydroCase.Intervals[interval].Hours * cap.Rates[unit],
                         Least: hydroCase.Units[unit].Min)).ToList();
        int row = draft.AddRow(double.NegativeInfinity, cap.Limit - terms.Sum(term => term.Rate.At(term.Least)));
        foreach (var (arc, rate, least) in terms)
        {
            draft.AddTerm(row, arc, rate.SlopeAt(least));
            draft.AddRowSquare(row, arc, rate[2]);
        }

        // The slack is in MWh of the dirtiest unit, so that its penalty compares with the others.
        double unitOfSlack = cap.Rates.Zip(hydroCase.Units, (rate, unit) => Math.Abs(rate.SlopeAt(unit.HighOutput)))
            .Where(rate => rate > 0).DefaultIfEmpty(1).Max();
        var breach = Breach.Emission with { Unit = unitOfSlack };
        int slack = draft.AddSlack(Leeway.Linearised, Draft.Sink, Draft.Sink, breach, cap.Name, cap.Last);
        draft.AddTerm(row, slack, -unitOfSlack);
    }
}
