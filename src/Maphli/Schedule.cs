using Maphli.Scheduling;
using NamedSeries =
    System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<double>>;
using Noxcb.Engine;

namespace Maphli;

/// <summary>
/// The outcome of scheduling. Each table maps a name to one value per interval. For an infeasible case they hold the
/// schedule that comes nearest, and they are empty if no linearisation was solved.
/// </summary>
public sealed class Schedule
{
    internal Schedule(HydroCase hydroCase, Replay? replay) => (Case, Replay) = (hydroCase, replay);

    /// <summary>The curves are not convex, so an optimum is a local one.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>What stood in the way, in a planner's terms, for any status but optimal.</summary>
    public IReadOnlyList<string> Reasons { get; internal init; } = [];

    /// <summary>The whole cost under the true curves, with constants and losses; NaN without a schedule.</summary>
    public double Cost => Replay?.Cost ?? double.NaN;

    /// <summary>The number of linearisations solved.</summary>
    public int Linearisations { get; internal init; }

    /// <summary>The wall time.</summary>
    public double Seconds { get; internal init; }

    /// <summary>Each reservoir's volume at the end of the interval, in Hm³.</summary>
    public NamedSeries Volume => Name(Case.Reservoirs, item => item.Name, Replay?.Dispatch.Volumes);

    /// <summary>Each reservoir's spill, in m³/s.</summary>
    public NamedSeries Spill => Name(Case.Reservoirs, item => item.Name, Replay?.Dispatch.Spills);

    /// <summary>Each turbine's discharge, in m³/s.</summary>
    public NamedSeries Discharge => Name(Case.Machines, item => item.IsPump ? null : item.Name, Replay?.Dispatch.Flows);

    /// <summary>Each pump's flow, in m³/s.</summary>
    public NamedSeries Pumping => Name(Case.Machines, item => item.IsPump ? item.Name : null, Replay?.Dispatch.Flows);

    /// <summary>Each thermal unit's output, in MW.</summary>
    public NamedSeries Thermal => Name(Case.Units, item => item.Name, Replay?.Dispatch.Thermal);

    /// <summary>Each line's flow, in MW.</summary>
    public NamedSeries LineFlow => Name(Case.Lines, item => item.Name, Replay?.Dispatch.LineFlows);

    /// <summary>The cost of one more MWh at each bus.</summary>
    public NamedSeries NodalPrice => Name(Case.Buses, item => item.Name, Replay?.Dispatch.BusPrices);

    /// <summary>The cost of one more MW of each reserve for an hour.</summary>
    public NamedSeries ReservePrice => Name(Case.Reserves, item => item.Name, Replay?.Dispatch.ReservePrices);

    /// <summary>The saving from one more Hm³ in each reservoir.</summary>
    public NamedSeries WaterValue => Name(Case.Reservoirs, item => item.Name, Replay?.Dispatch.WaterValues);

    internal HydroCase Case { get; }

    internal Replay? Replay { get; }

    private static OrderedDictionary<string, IReadOnlyList<double>> Name<T>(
        T[] items, Func<T, string?> nameOf, double[][]? values)
    {
        var table = new OrderedDictionary<string, IReadOnlyList<double>>();
        foreach (var (item, series) in items.Zip(values ?? []))
        {
            if (nameOf(item) is { } name) table.Add(name, series.AsReadOnly());
        }

        return table;
    }
}
