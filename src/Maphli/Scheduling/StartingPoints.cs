using Maphli.Cases;
using Maphli.Networks;
using Noxcb.Engine;

namespace Maphli.Scheduling;

/// <summary>The points for the first linearisation (thesis 9.6).</summary>
internal static class StartingPoints
{
    /// <summary>Option b: full reservoirs, and each turbine at its greatest output.</summary>
    public static OperatingPoint[][] AtCapacity(CaseData hydroCase) => Steady(hydroCase, (machine, reservoir) =>
    {
        double full = reservoir.Volume.Max, peak = machine.Curve.At(new(full, full, 0)).Output.Peak(machine.MaxFlow);
        return new OperatingPoint(full, full, Math.Max(machine.MinFlow, peak));
    });

    /// <summary>The start volumes, and each turbine at its best efficiency.</summary>
    public static OperatingPoint[][] AtBestEfficiency(CaseData hydroCase) => Steady(hydroCase, (machine, reservoir) =>
    {
        double volume = reservoir.StartVolume;
        var idle = new OperatingPoint(volume, volume, 0);
        return idle with { Flow = machine.Curve.At(idle).Output.BestChordEnd(machine.MinFlow, machine.MaxFlow) };
    });

    /// <summary>Option a: any flows that balance the water network alone. It prefers turbines to spills.</summary>
    public static OperatingPoint[][] AtFeasibleFlow(CaseData hydroCase)
    {
        var draft = new Draft(hydroCase, Leeway.None);
        var water = new WaterNetwork(hydroCase, draft);
        foreach (int arc in water.Spills.SelectMany(arcs => arcs)) draft.AddCost(arc, 1);
        var result = Solver.Solve(draft.ToBuilder().Build());
        if (result.Status != SolveStatus.Optimal) return AtCapacity(hydroCase);
        var flows = result.Flows.ToArray();
        var count = hydroCase.Intervals.Length;
        return At(
            hydroCase,
            Series.Of(
                water.Storage.Length, count,
                (k, t) => WaterNetwork.ToVolume(hydroCase.Reservoirs[k], flows[water.Storage[k][t]])),
            Series.Of(
                water.Machines.Length, count, (k, t) => flows[water.Machines[k][t]] / hydroCase.Intervals[t].Hours));
    }

    /// <summary>Option c: the volumes and flows of an earlier schedule, brought within this case's bounds.</summary>
    public static OperatingPoint[][] From(Operation earlier, CaseData hydroCase)
    {
        var fresh = AtBestEfficiency(hydroCase);
        var volumes = Series.Of(hydroCase.Reservoirs.Length, earlier.Intervals, (k, t) =>
        {
            var reservoir = hydroCase.Reservoirs[k];
            return earlier.Volume.TryGetValue(reservoir.Name, out var series)
                ? Math.Clamp(series[t], reservoir.Volume.Min, reservoir.Volume.Max)
                : reservoir.StartVolume;
        });
        var flows = Series.Of(hydroCase.Machines.Length, earlier.Intervals, (k, t) =>
        {
            var machine = hydroCase.Machines[k];
            return (machine.IsPump ? earlier.Pumping : earlier.Discharge).TryGetValue(machine.Name, out var series)
                ? Math.Clamp(series[t], machine.MinFlow, machine.MaxFlow)
                : fresh[k][t].Flow;
        });
        return At(hydroCase, volumes, flows);
    }

    private static OperatingPoint[][] At(CaseData hydroCase, double[][] volumes, double[][] flows) =>
        Series.Of(
            flows.Length, hydroCase.Intervals.Length, (k, t) => hydroCase.PointOf(volumes, flows, spills: null, k, t));

    private static OperatingPoint[][] Steady(CaseData hydroCase, Func<Machine, ReservoirData, OperatingPoint> choose) =>
        Array.ConvertAll(hydroCase.Machines, machine =>
            Enumerable.Repeat(choose(machine, hydroCase.Reservoirs[machine.Reservoir]), hydroCase.Intervals.Length)
                .ToArray());
}
