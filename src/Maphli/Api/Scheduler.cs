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
    public static Schedule Solve(
        HydroCase hydroCase, ScheduleOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(hydroCase);
        return new(Solve(hydroCase.Data, options ?? new ScheduleOptions(), earlier: null, cancellation));
    }

    internal static ScheduleData Solve(
        CaseData hydroCase, ScheduleOptions options, OperatingPoint[][]? earlier, CancellationToken cancellation)
    {
        string[] blocked =
        [
            .. hydroCase.Lines.Where(line => line.FlowRange(options.DcModel) is var (least, most) && least > most)
                .Select(line => $"line {line.Name} cannot meet both its rating and its angle limits"),
        ];
        if (blocked.Length > 0)
        {
            return new ScheduleData(hydroCase, SolveStatus.Infeasible, null) { Reasons = blocked };
        }

        bool isExact = options.Linearisation == Linearisation.Exact;
        ILinearisation method = isExact
            ? new ExactLinearisation(hydroCase, earlier is not null)
            : new ThesisLinearisation(hydroCase);
        var start = earlier ?? options.Start switch
        {
            FirstPoint.Capacity => StartingPoints.AtCapacity(hydroCase),
            FirstPoint.Default when isExact => StartingPoints.AtBestEfficiency(hydroCase),
            _ => StartingPoints.AtFeasibleFlow(hydroCase),
        };
        return new Rounds(hydroCase, options.DcModel, options.Solver, options.Progress, cancellation)
            .Run(method, start);
    }
}
