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

        var rounds = new Rounds(hydroCase, options, cancellation);
        var descent = options.Linearisation == Linearisation.Exact
            ? DescendExactly(hydroCase, rounds, options.Start ?? StartingPoint.BestEfficiency)
            : rounds.Descend(
                new ThesisLinearisation(hydroCase), (options.Start ?? StartingPoint.Feasible).PointsOf(hydroCase),
                Scrutiny.Reported);
        return new ScheduleData(hydroCase, descent.Status, descent.Replay)
        {
            Reasons = descent.ListReasons(hydroCase),
            Linearisations = rounds.Count,
            Seconds = rounds.Seconds,
        };
    }

    private static Descent DescendExactly(CaseData hydroCase, Rounds rounds, StartingPoint start)
    {
        // Without curves, the engine has verified the one round as it stands.
        if (hydroCase.Machines.Length == 0) return Descend(usesHulls: false, [], Scrutiny.Reported);
        var first = Descend(usesHulls: start.Earlier is null, start.PointsOf(hydroCase), Scrutiny.Verified);
        if (new LoadingSearch(hydroCase, rounds).Improve(first) is not { } better) return first;
        var second = Descend(usesHulls: false, better.Replay!.Points, Scrutiny.Verified);
        return first.IsBetterThan(second) ? first : second;

        Descent Descend(bool usesHulls, OperatingPoint[][] points, Scrutiny scrutiny) => rounds.Descend(
            new ExactLinearisation(hydroCase, usesHulls, ExactLinearisation.FullAccuracy), points, scrutiny);
    }
}
