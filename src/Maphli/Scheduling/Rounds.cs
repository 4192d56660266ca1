using System.Diagnostics;
using Maphli.Networks;
using Noxcb.Engine;
using static System.FormattableString;

namespace Maphli.Scheduling;

/// <summary>Solves one linearisation after another, each from the basis of the last.</summary>
internal sealed class Rounds(
    HydroCase hydroCase, ScheduleOptions options, Action<RoundReport>? report, CancellationToken cancellation)
{
    /// <summary>A slack first costs this many times the dearest energy.</summary>
    private const double FirstPenalty = 30;

    /// <summary>
    /// If slacks are still used at the end, the penalty rises once by this factor, to tell dear from impossible.
    /// </summary>
    private const double PenaltyRise = 300;

    /// <summary>Past this, a basis costs more to find and to update than a whole barrier solve does.</summary>
    private const int MostRowsForWarmStart = 4000;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private AugmentedNetwork network = new(hydroCase, options.DcModel, Leeway.Linearised);
    private bool relaxesEverything;
    private Checkpoint? basis;
    private Replay? latest;
    private int count;

    public Schedule Run(ILinearisation method, OperatingPoint[][] start)
    {
        double price = TypicalPrice(), penalty = FirstPenalty * price;
        var tangents = method.First(start, price);
        while (count < method.MostRounds)
        {
            var result = Solve(tangents, penalty);
            if (result.Status != SolveStatus.Optimal) return End(result.Status, Explain(result));
            latest = new Replay(hydroCase, network.Read(result), tangents);
            count++;
            report?.Invoke(
                new RoundReport(count, latest.Cost, latest.Mismatch, result.Iterations, clock.Elapsed.TotalSeconds));
            if (method.Next(latest) is { } next) tangents = next;
            else if (latest.Dispatch.Breaches.Length == 0) return End(SolveStatus.Optimal);
            else if (penalty > FirstPenalty * price)
            {
                return End(SolveStatus.Infeasible, DescribeBreaches(latest.Dispatch));
            }
            else penalty *= PenaltyRise;
        }

        return End(
            SolveStatus.Limit,
            Invariant(
                $"the curves were still missed by {latest!.Mismatch:P2} of the load after {count} linearisations"));
    }

    /// <summary>No tangent is to blame for an infeasible network, so then every requirement gets a slack.</summary>
    private SolveResult Solve(Tangent[][] tangents, double penalty)
    {
        var limits = options.Solver with
        {
            TimeLimitSeconds = Math.Max(0, options.Solver.TimeLimitSeconds - clock.Elapsed.TotalSeconds),
        };
        var model = network.Linearise(tangents, penalty);
        bool isAfresh = limits.Method == SolveMethod.Auto && model.RowCount > MostRowsForWarmStart;
        if (isAfresh) limits = limits with { Method = SolveMethod.Barrier, Crossover = false };
        var result = Solver.Solve(model, limits, isAfresh ? null : basis, cancellation: cancellation);
        basis = result.Checkpoint;
        if (result.Status != SolveStatus.Infeasible || relaxesEverything) return result;
        network = new AugmentedNetwork(hydroCase, options.DcModel, Leeway.Everything);
        relaxesEverything = true;
        basis = null;
        return Solve(tangents, penalty);
    }

    private double TypicalPrice()
    {
        var slopes = hydroCase.Units.Select(
            unit => unit.Cost.At(Math.Min(unit.Max, unit.Min + 1e3) + 1)
                - unit.Cost.At(Math.Min(unit.Max, unit.Min + 1e3)));
        return slopes.Concat(hydroCase.Intervals.Select(interval => interval.Price)).Select(Math.Abs)
            .Where(price => price > 0).DefaultIfEmpty(1).Max();
    }

    private static string Explain(SolveResult result) => result.Status switch
    {
        SolveStatus.Infeasible => "the phase shifts drive more power round a loop than its lines can carry",
        SolveStatus.Unbounded => "the cost falls without end, since an output with no limit has a negative cost",
        _ => result.Reason,
    };

    private string[] DescribeBreaches(Dispatch dispatch) =>
        [
            .. dispatch.Breaches.OrderBy(breach => breach.Slack.Interval)
                .Select(breach => breach.Slack.Describe(hydroCase, breach.Flow)),
        ];

    private Schedule End(SolveStatus status, params string[] reasons) =>
        new(hydroCase, latest)
        {
            Status = status,
            Reasons = reasons,
            Linearisations = count,
            Seconds = clock.Elapsed.TotalSeconds,
        };
}

/// <summary>What one linearisation gave.</summary>
internal readonly record struct RoundReport(
    int Number, double Cost, double Mismatch, IterationCounts Iterations, double Seconds);
