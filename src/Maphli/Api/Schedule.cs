using Maphli.Scheduling;
using Noxcb.Engine;
using NamedSeries =
    System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<double>>;

namespace Maphli;

/// <summary>
/// The outcome of scheduling. Each table maps a name to one value per interval. For an infeasible case they hold the
/// schedule that comes nearest, and they are empty if no linearisation was solved.
/// </summary>
public sealed class Schedule
{
    internal Schedule(ScheduleData data) => Data = data;

    /// <summary>The curves are not convex, so an optimum is a local one.</summary>
    public SolveStatus Status => Data.Status;

    /// <summary>What stood in the way, in a planner's terms, for any status but optimal.</summary>
    public IReadOnlyList<string> Reasons => Data.Reasons;

    /// <summary>The whole cost under the true curves, with constants and losses; NaN without a schedule.</summary>
    public double Cost => Data.Cost;

    /// <summary>The number of linearisations solved.</summary>
    public int Linearisations => Data.Linearisations;

    /// <summary>The wall time.</summary>
    public double Seconds => Data.Seconds;

    /// <summary>Each reservoir's volume at the end of the interval, in Hm³.</summary>
    public NamedSeries Volume => Data.Volume;

    /// <summary>Each reservoir's spill, in m³/s.</summary>
    public NamedSeries Spill => Data.Spill;

    /// <summary>Each turbine's discharge, in m³/s.</summary>
    public NamedSeries Discharge => Data.Discharge;

    /// <summary>Each pump's flow, in m³/s.</summary>
    public NamedSeries Pumping => Data.Pumping;

    /// <summary>Each thermal unit's output, in MW.</summary>
    public NamedSeries Thermal => Data.Thermal;

    /// <summary>Each line's flow, in MW.</summary>
    public NamedSeries LineFlow => Data.LineFlow;

    /// <summary>The cost of one more MWh at each bus.</summary>
    public NamedSeries NodalPrice => Data.NodalPrice;

    /// <summary>The cost of one more MW of each reserve for an hour.</summary>
    public NamedSeries ReservePrice => Data.ReservePrice;

    /// <summary>The saving from one more Hm³ in each reservoir.</summary>
    public NamedSeries WaterValue => Data.WaterValue;

    internal ScheduleData Data { get; }
}
