using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>
/// A unit's output and reserves in an interval in which, or next to which, its state is open. Its cost must be
/// piecewise linear.
/// </summary>
/// <remarks>
/// Each band of output has a row: its width times u, less what a recent start or a coming stop puts out of reach. Those
/// starts and stops must exclude each other, which the least time on decides. These are the rows of Knueven, Ostrowski
/// and Watson (2020), with the ramps' trajectories of Pan and Guan.
/// </remarks>
internal sealed class OpenOutput
{
    private readonly CaseData hydroCase;
    private readonly ThermalUnitData unit;
    private readonly Switching switching;
    private readonly Draft draft;
    private readonly int interval;

    /// <summary>The starts that limit the output, the latest first, each with the most that it allows.</summary>
    private readonly List<Reach> starts = [];

    /// <summary>The stops that do, the next first.</summary>
    private readonly List<Reach> stops = [];

    public OpenOutput(CaseData hydroCase, ThermalUnitData unit, int interval, Switching switching, Draft draft)
    {
        this.hydroCase = hydroCase;
        this.unit = unit.At(interval);
        this.interval = interval;
        this.switching = switching;
        this.draft = draft;
        ListStarts();
        ListStops();
    }

    /// <summary>The output above the minimum.</summary>
    public Affine Above { get; private set; }

    private Affine On => switching.On[interval];

    private double Range => unit.Max - unit.Min;

    /// <summary>
    /// Adds an arc to the bus for each piece of the cost. The minimum is the caller's to bring there.
    /// </summary>
    public void AddPieces(int bus)
    {
        double hours = hydroCase.Intervals[interval].Hours;
        draft.AddCost(On, hours * unit.Cost.At(unit.Min));
        foreach (var (from, to, slope) in unit.Cost.ListPieces(unit.Min, unit.Max))
        {
            var piece = Affine.Of(draft.AddArc(Draft.Sink, bus, 0, to - from, hours * slope));
            foreach (var room in ListRooms(from, to, stops)) draft.Require(piece - room);
            Above += piece;
        }

        // A cap below the minimum forbids the change.
        if (unit.Rules.StartCap < unit.Min) draft.Require(switching.Starts[interval]);
        if (unit.Rules.StopCap < unit.Min) draft.Require(switching.Stops[interval + 1]);
    }

    /// <summary>What the unit holds of a reserve. It needs an arc only if more than one limit can bind.</summary>
    public Affine AddReserve(ReserveData reserve, bool rampBinds)
    {
        double most = unit.MostReserve(reserve), ceiling = unit.Rules.StopCeiling;
        List<Reach> nextStop = ceiling < unit.Max ? [new(switching.Stops[interval + 1], interval, ceiling)] : [];
        Affine[] rooms = !reserve.IsUp ? [Above]
            : reserve.IsWithinRamps ? [.. ListRooms(unit.Min, unit.Max, nextStop).Select(room => room - Above)]
            : [(Range * On) - Above];
        if (most == 0 || Range == 0) return 0;
        if (most >= Range && rooms is [var only] && !(reserve.IsWithinRamps && rampBinds)) return only;
        var held = Affine.Of(draft.AddArc(Draft.Sink, Draft.Sink, 0, Math.Min(most, Range)));
        foreach (var room in rooms) draft.Require(held - room);
        if (most < Range) draft.Require(held - (most * On));
        return held;
    }

    private void ListStarts()
    {
        double cap = unit.Rules.StartCap;
        for (int t = interval; t >= 0 && cap < unit.Max && switching.MustRun(t, interval); t--)
        {
            if (!switching.Starts[t].Is(0)) starts.Add(new Reach(switching.Starts[t], t, cap));
            cap += unit.Ramps.Up * hydroCase.HoursOfRampInto(t);
        }
    }

    private void ListStops()
    {
        double cap = unit.Rules.StopCap;
        for (int last = interval; last + 1 < hydroCase.Intervals.Length && cap < unit.Max; last++)
        {
            // A stop proves that the unit is on now only if no later start could come before it.
            if (last > interval && !switching.MustRun(interval + 1, last + 1)) break;
            if (!switching.Stops[last + 1].Is(0)) stops.Add(new Reach(switching.Stops[last + 1], last, cap));
            cap += unit.Ramps.Down * hydroCase.HoursOfRampInto(last + 1);
        }
    }

    /// <summary>
    /// The limits of the output within a band: one, or two if a single run could hold a start and a stop.
    /// </summary>
    private IEnumerable<Affine> ListRooms(double from, double to, List<Reach> ends)
    {
        var before = starts.FindAll(start => start.Cap < to);
        var after = ends.FindAll(stop => stop.Cap < to && !stop.Change.Is(0));
        var withStarts = after.FindAll(stop => before.TrueForAll(start => Exclude(start, stop)));
        yield return Room([.. before, .. withStarts]);
        if (withStarts.Count == after.Count) yield break;
        yield return Room([.. after, .. before.Where(start => after.TrueForAll(stop => Exclude(start, stop)))]);

        bool Exclude(Reach start, Reach stop) => switching.MustRun(start.Interval, stop.Interval + 1);

        Affine Room(Reach[] reaches) =>
            ((to - from) * On) - Affine.Sum(reaches.Select(reach => (to - Math.Max(from, reach.Cap)) * reach.Change));
    }

    /// <summary>
    /// A start or a stop, the first or last interval of its run, and the most output that it allows now.
    /// </summary>
    private readonly record struct Reach(Affine Change, int Interval, double Cap);
}
