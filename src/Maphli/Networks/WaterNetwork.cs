using Maphli.Cases;
using Maphli.Physics;

namespace Maphli.Networks;

/// <summary>
/// The reservoirs, repeated for each interval (thesis 8.1). Flows are in m³/s × hours, and a storage arc carries the
/// change from the start volume, which keeps all of them near the size of the power flows.
/// </summary>
internal sealed class WaterNetwork
{
    private readonly CaseData hydroCase;
    private readonly Draft draft;
    private readonly TravelTime travel;

    public WaterNetwork(CaseData hydroCase, Draft draft)
    {
        this.hydroCase = hydroCase;
        this.draft = draft;
        travel = new TravelTime(hydroCase.Intervals);
        int count = hydroCase.Intervals.Length;
        var reservoirs = hydroCase.Reservoirs;
        var machines = hydroCase.Machines;
        Nodes = Series.Of(reservoirs.Length, count, (k, t) => draft.AddNode(reservoirs[k].Inflow[t] * HoursOf(t)));
        Storage = Series.Of(reservoirs.Length, count, AddStorage);
        var outlets = Series.Of(reservoirs.Length, count, AddOutlet);
        Spills = Series.Of(reservoirs.Length, count, (k, t) => AddSpill(k, t, outlets[k][t]));
        Machines = Series.Of(
            machines.Length, count, (k, t) => AddMachine(machines[k].At(t), t, outlets[machines[k].Reservoir][t]));
        for (int k = 0; k < reservoirs.Length; k++) AddLeastReleases(k);
        AddFutureCost();
    }

    public int[][] Nodes { get; }

    public int[][] Storage { get; }

    public int[][] Spills { get; }

    public int[][] Machines { get; }

    public static double ToFlow(ReservoirData reservoir, double volume) =>
        (volume - reservoir.StartVolume) / Water.VolumePerFlowHour;

    public static double ToVolume(ReservoirData reservoir, double flow) =>
        reservoir.StartVolume + (flow * Water.VolumePerFlowHour);

    /// <summary>The arcs whose flows raise a reservoir's tailrace: its spill and its turbines, or none.</summary>
    public int[] TailraceArcs(int reservoir, int interval) => hydroCase.Reservoirs[reservoir].HasTailrace
        ? [Spills[reservoir][interval], .. hydroCase.Turbines[reservoir].Select(k => Machines[k][interval])]
        : [];

    /// <summary>In m³/s.</summary>
    public Affine FlowOf(int machine, int interval) => 1 / HoursOf(interval) * Affine.Of(Machines[machine][interval]);

    /// <summary>In m³/s.</summary>
    public Affine SpillOf(int reservoir, int interval) =>
        1 / HoursOf(interval) * Affine.Of(Spills[reservoir][interval]);

    /// <summary>In Hm³, at the end of the interval.</summary>
    public Affine VolumeOf(int reservoir, int interval) =>
        hydroCase.Reservoirs[reservoir].StartVolume + (Water.VolumePerFlowHour * Affine.Of(
            Storage[reservoir][interval]));

    /// <summary>
    /// Keeps what a reservoir holds of a reserve within what its water can sustain, if the reserve asks that.
    /// </summary>
    public void RequireBacking(ReserveData reserve, int reservoir, int interval, Affine held)
    {
        if (!reserve.NeedsWater) return;
        double perVolume =
            WaterBacking.YieldOf(hydroCase, reservoir, interval) / (Water.VolumePerFlowHour * reserve.Sustain);
        draft.Require(
            held
            - (perVolume * (VolumeOf(reservoir, interval) - hydroCase.Reservoirs[reservoir].At(interval).Volume.Min)));
    }

    private void AddLeastReleases(int index)
    {
        var reservoir = hydroCase.Reservoirs[index];
        foreach (int t in Enumerable.Range(0, hydroCase.Intervals.Length).Where(t => reservoir.At(t).LeastRelease > 0))
        {
            var release = SpillOf(index, t) + Affine.Sum(hydroCase.Turbines[index].Select(k => FlowOf(k, t)));
            draft.AddElasticRow(
                release, reservoir.At(t).LeastRelease, double.PositiveInfinity, Breach.Release, reservoir.Name, t);
        }
    }

    /// <summary>
    /// An arc carries the future cost beyond that of the start volumes. Its unit is what the dearest water is worth, so
    /// that its flow is of the size of the others, though a real system's future cost may be 1e11.
    /// </summary>
    private void AddFutureCost()
    {
        if (hydroCase.Cuts.Length == 0) return;
        double atStart =
            hydroCase.Cuts.Max(cut => cut.At(hydroCase.Reservoirs.Select(reservoir => reservoir.StartVolume)));
        double unit =
            Math.Max(1, Water.VolumePerFlowHour * hydroCase.Cuts.SelectMany(cut => cut.Slopes).Append(0).Max(Math.Abs));
        var future = atStart + (unit * Affine.Of(
            draft.AddArc(Draft.Sink, Draft.Sink, double.NegativeInfinity, double.PositiveInfinity)));
        draft.AddCost(future, 1);
        foreach (var cut in hydroCase.Cuts)
        {
            var saving =
                Affine.Sum(cut.Slopes.Select((slope, k) => slope * VolumeOf(k, hydroCase.Intervals.Length - 1)));
            draft.AddRow(1 / unit * (future + saving - cut.Constant), 0, double.PositiveInfinity);
        }
    }

    private double HoursOf(int interval) => hydroCase.Intervals[interval].Hours;

    private int NodeOrSink(int reservoir, int interval) =>
        reservoir < 0 || interval == hydroCase.Intervals.Length ? Draft.Sink : Nodes[reservoir][interval];

    /// <summary>
    /// Water that passes the end of the horizon, stored or on its way, is worth its reservoir's value.
    /// </summary>
    private double CostOfArrival(int reservoir, int interval) =>
        reservoir >= 0 && interval == hydroCase.Intervals.Length
        ? -hydroCase.Reservoirs[reservoir].WaterValue * Water.VolumePerFlowHour
        : 0;

    private int AddStorage(int index, int interval)
    {
        var reservoir = hydroCase.Reservoirs[index];
        var node = Nodes[index][interval];
        var (least, most) = reservoir.VolumeRange(interval);
        draft.AddSlack(Leeway.Everything, Draft.Sink, node, Breach.Drought, reservoir.Name, interval);
        draft.AddSlack(Leeway.Everything, node, Draft.Sink, Breach.Flood, reservoir.Name, interval);
        return draft.AddArc(
            node, NodeOrSink(index, interval + 1), ToFlow(reservoir, least), ToFlow(reservoir, most),
            CostOfArrival(index, interval + 1));
    }

    /// <summary>Where releases go. If they arrive over several intervals, side rows keep the shares.</summary>
    private (int Node, double Cost) AddOutlet(int index, int interval)
    {
        var reservoir = hydroCase.Reservoirs[index];
        int below = reservoir.Downstream;
        if (below < 0) return (Draft.Sink, 0);
        draft.AddSupply(Nodes[below][interval], travel.ArrivalFromBefore(interval, reservoir));
        var arrivals = travel.Arrivals(interval, reservoir.Delay);
        if (arrivals is [var (only, _)]) return (NodeOrSink(below, only), CostOfArrival(below, only));

        int outlet = draft.AddNode();
        var arcs = arrivals.ConvertAll(arrival => draft.AddArc(
            outlet, NodeOrSink(below, arrival.Interval), 0, double.PositiveInfinity,
            CostOfArrival(below, arrival.Interval)));
        int largest = arrivals.IndexOf(arrivals.MaxBy(arrival => arrival.Share));
        foreach (int other in Enumerable.Range(0, arcs.Count).Where(other => other != largest))
        {
            int row = draft.AddRow(0, 0);
            draft.AddTerm(row, arcs[other], 1);
            draft.AddTerm(row, arcs[largest], -arrivals[other].Share / arrivals[largest].Share);
        }

        return (outlet, 0);
    }

    private int AddSpill(int index, int interval, (int Node, double Cost) outlet)
    {
        var reservoir = hydroCase.Reservoirs[index];

        // The penalty is not convex, and never negative, so a relaxation does without it.
        double penalty = draft.IsRelaxation ? 0 : reservoir.SpillPenalty * Water.VolumePerFlowHour;
        double cost = outlet.Cost + (penalty * (reservoir.At(interval).Volume.Max - reservoir.StartVolume));
        int arc = draft.AddArc(Nodes[index][interval], outlet.Node, 0, reservoir.SpillMax * HoursOf(interval), cost);
        draft.AddProduct(arc, Storage[index][interval], -penalty * Water.VolumePerFlowHour);
        return arc;
    }

    private int AddMachine(Machine machine, int interval, (int Node, double Cost) outlet)
    {
        var node = Nodes[machine.Reservoir][interval];
        var hours = HoursOf(interval);
        return machine.IsPump
            ? draft.AddArc(NodeOrSink(machine.Source, interval), node, 0, machine.MaxFlow * hours)
            : draft.AddArc(node, outlet.Node, machine.MinFlow * hours, machine.MaxFlow * hours, outlet.Cost);
    }
}
