using Maphli.Cases;
using Maphli.Reading;
using Maphli.Scheduling;
using Noxcb.Engine;

namespace Maphli;

/// <summary>
/// Where the turbine curves are first linearised. They are not convex, so the start can decide which optimum is found.
/// </summary>
public sealed class StartingPoint
{
    private StartingPoint(Func<CaseData, OperatingPoint[][]> pointsOf) => PointsOf = pointsOf;

    private StartingPoint(Operation earlier)
        : this(hydroCase => StartingPoints.From(earlier, hydroCase)) => Earlier = earlier;

    /// <summary>Full reservoirs, and each turbine at its greatest output.</summary>
    public static StartingPoint Capacity { get; } = new(StartingPoints.AtCapacity);

    /// <summary>Flows of water that keep every reservoir within its limits.</summary>
    public static StartingPoint Feasible { get; } = new(StartingPoints.AtFeasibleFlow);

    internal Func<CaseData, OperatingPoint[][]> PointsOf { get; }

    internal Operation? Earlier { get; }

    /// <summary>
    /// The volumes and flows of an earlier schedule, for a case with as many intervals. Items are matched by name, and
    /// one that is new starts at its start volume or its best efficiency.
    /// </summary>
    /// <exception cref="ArgumentException">No linearisation of the schedule was solved.</exception>
    public static StartingPoint From(Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        if (schedule.Linearisations == 0)
        {
            throw new ArgumentException("The schedule has no volumes or flows to start from.", nameof(schedule));
        }

        int intervals = schedule.Data.Case.Intervals.Length;
        return new StartingPoint(new Operation(intervals, schedule.Volume, schedule.Discharge, schedule.Pumping));
    }

    /// <summary>The volumes and flows of a case, from the JSON of an earlier schedule.</summary>
    /// <exception cref="InputException">The file cannot be read, or lacks an item or interval of the case.</exception>
    public static StartingPoint Read(string path, HydroCase hydroCase)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(hydroCase);
        return new StartingPoint(EarlierSchedule.Read(path, hydroCase.Data));
    }
}
