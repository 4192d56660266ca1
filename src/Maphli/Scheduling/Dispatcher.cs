using Maphli.Cases;
using Maphli.Networks;
using Noxcb.Engine;
using static System.FormattableString;

namespace Maphli.Scheduling;

/// <summary>Schedules a case whose units' states are all given.</summary>
internal sealed class Dispatcher(GridStudy study, Budget budget)
{
    /// <summary>
    /// A balance that is out by less than this share of the load was only rounded in the case's tables.
    /// </summary>
    private const double RoundingShare = 5e-6;

    /// <summary>The load is moved a little further than it must be, so that some plant can set its price.</summary>
    private const double Overshoot = 1.01;

    public bool FollowsThesis { get; init; }

    /// <summary>Where to start. By default each method has its own.</summary>
    public Func<CaseData, OperatingPoint[][]>? Start { get; init; }

    /// <summary>Whether the start is a schedule, whose choice of turbines is kept.</summary>
    public bool IsWarm { get; init; }

    public IProgress<LinearisationReport>? Progress { get; init; }

    /// <param name="hydroCase">The case.</param>
    /// <param name="searchesTurbines">Whether a poor choice of turbines is worth a search.</param>
    public ScheduleData Run(CaseData hydroCase, bool searchesTurbines = true)
    {
        var rounds = new Rounds(hydroCase, study, budget, Progress);
        var descent = Descend(hydroCase, rounds, searchesTurbines);
        string[] warnings = [];
        if (descent is { Status: SolveStatus.Infeasible, Replay.Dispatch.Breaches: var breaches }
            && MoveLoads(hydroCase, breaches) is { } moved)
        {
            double most = breaches.Max(breach => breach.Flow);
            rounds = new Rounds(moved, study.For(moved), budget, Progress) { Count = rounds.Count };
            descent = Descend(moved, rounds, searchesTurbines);
            warnings = [Invariant($"The load is missed by up to {most:G2} MW, which is taken for rounding.")];
        }

        bool holds = descent.Status == SolveStatus.Optimal;
        return new ScheduleData(hydroCase, descent.Status, descent.Replay)
        {
            Holds = holds,
            Reasons = descent.ListReasons(hydroCase),
            Warnings = holds ? [.. warnings, .. ScheduleWarnings.List(hydroCase, descent.Replay!)] : [],
            Linearisations = rounds.Count,
        };
    }

    /// <summary>The case without these breaches of its balances, or null if any is more than rounding.</summary>
    private static CaseData? MoveLoads(CaseData hydroCase, (Slack Slack, double Flow)[] breaches)
    {
        if (breaches.Length == 0 || Array.Exists(breaches, breach => breach.Slack.Bus < 0)) return null;
        foreach (var interval in breaches.GroupBy(breach => breach.Slack.Interval))
        {
            if (interval.Sum(breach => breach.Flow) > RoundingShare * Math.Abs(hydroCase.LoadAt(interval.Key)))
            {
                return null;
            }
        }

        var buses = Array.ConvertAll(hydroCase.Buses, bus => bus with { Load = [.. bus.Load] });
        foreach (var (slack, flow) in breaches)
        {
            buses[slack.Bus].Load[slack.Interval] += Overshoot * (slack.Breach == Breach.Surplus ? flow : -flow);
        }

        return hydroCase with { Buses = buses };
    }

    private Descent Descend(CaseData hydroCase, Rounds rounds, bool searchesTurbines)
    {
        var start =
            (Start ?? (FollowsThesis ? StartingPoints.AtFeasibleFlow : StartingPoints.AtBestEfficiency))(hydroCase);
        if (FollowsThesis) return rounds.Descend(new ThesisLinearisation(hydroCase), start, Scrutiny.Reported);

        // Without curves, the engine has verified the last round as it stands.
        if (!hydroCase.HasCurves) return rounds.Descend(new PlainTangents(hydroCase), start, Scrutiny.Reported);
        var first = DescendExactly(usesHulls: !IsWarm, start);
        if (!searchesTurbines || new LoadingSearch(hydroCase, rounds).Improve(first) is not { } better) return first;
        var second = DescendExactly(usesHulls: false, better.Replay!.Points);
        return first.IsBetterThan(second) ? first : second;

        Descent DescendExactly(bool usesHulls, OperatingPoint[][] points) => rounds.Descend(
            new ExactLinearisation(hydroCase, usesHulls, ExactLinearisation.FullAccuracy), points, Scrutiny.Verified);
    }
}
