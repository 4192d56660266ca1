using Maphli.Cases;
using Maphli.Scheduling;
using Noxcb.Engine;

namespace Maphli;

/// <summary>Schedules hydrothermal cases. It keeps no state, so several may run at once.</summary>
public static class Scheduler
{
    /// <summary>Finds the cheapest schedule it can, or the requirements that none meets.</summary>
    /// <param name="hydroCase">The case.</param>
    /// <param name="options">How to schedule it; by default, <see cref="ScheduleOptions"/> as constructed.</param>
    /// <param name="cancellation">Stops the work with <see cref="SolveStatus.Limit"/>.</param>
    /// <exception cref="ArgumentException">The start is a schedule of another number of intervals.</exception>
    public static Schedule Solve(
        HydroCase hydroCase, ScheduleOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(hydroCase);
        options ??= new ScheduleOptions();
        int intervals = hydroCase.Data.Intervals.Length;
        if (options.Start?.Earlier is { } earlier && earlier.Intervals != intervals)
        {
            throw new ArgumentException(
                $"The start has {earlier.Intervals} intervals, and the case has {intervals}.", nameof(options));
        }

        return new Schedule(Run(hydroCase.Data, options, cancellation), hydroCase.ReadSeconds);
    }

    private static ScheduleData Run(CaseData hydroCase, ScheduleOptions options, CancellationToken cancellation)
    {
        string[] blocked =
        [
            .. hydroCase.Lines.Where(line => !line.AllowsSomeFlow(options.DcModel))
                .Select(line => $"line {line.Name} cannot meet both its rating and its angle limits"),
        ];
        if (blocked.Length > 0) return new ScheduleData(hydroCase, SolveStatus.Infeasible, null) { Reasons = blocked };

        bool isExact = options.Linearisation == Linearisation.Exact;
        var start = options.Start ?? (isExact ? StartingPoint.BestEfficiency : StartingPoint.Feasible);
        ILinearisation method = isExact
            ? new ExactLinearisation(hydroCase, startsFromSchedule: start.Earlier is not null)
            : new ThesisLinearisation(hydroCase);
        var points = start.PointsOf(hydroCase);
        return new Rounds(hydroCase, options.DcModel, options.Solver, options.Progress, cancellation)
            .Run(method, points);
    }
}
