using System.Diagnostics;
using Maphli.Cases;
using Maphli.Networks;
using Noxcb.Engine;
using static System.FormattableString;

namespace Maphli.Scheduling;

/// <summary>Solves one linearisation after another, each from the basis of the last.</summary>
internal sealed class Rounds(
    CaseData hydroCase, DcModel dcModel, SolverOptions options, IProgress<LinearisationReport>? progress,
    CancellationToken cancellation)
{
    /// <summary>A slack first costs this many times the dearest energy.</summary>
    private const double FirstPenalty = 30;

    /// <summary>
    /// If slacks are still used at the end, the penalty rises once by this factor, to tell dear from impossible.
    /// </summary>
    private const double PenaltyRise = 300;

    /// <summary>Past this, a basis costs more to find and to update than a whole barrier solve does.</summary>
    private const int MostRowsForWarmStart = 4000;

    /// <summary>In MW. A unit may have no greatest output, and is then priced this far above its least.</summary>
    private const double WidestRange = 1e3;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private AugmentedNetwork network = new(hydroCase, dcModel, Leeway.Linearised);
    private bool relaxesEverything;
    private bool hasBasis;
    private IncrementalSolver? solver;
    private Replay? latest;
    private int count;

    public ScheduleData Run(ILinearisation method, OperatingPoint[][] start)
    {
        double price = TypicalPrice(), penalty = FirstPenalty * price;
        var tangents = method.First(start, price);
        while (count < method.MostRounds)
        {
            var result = Solve(tangents, penalty);
            if (result.Status != SolveStatus.Optimal) return End(result.Status, Explain(result));
            latest = new Replay(hydroCase, network.Read(result), tangents);
            count++;
            progress?.Report(new LinearisationReport
            {
                Number = count,
                Cost = latest.Cost,
                Mismatch = latest.Mismatch,
                Iterations = result.Iterations,
                Seconds = clock.Elapsed.TotalSeconds,
            });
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
        var limits = options with
        {
            TimeLimitSeconds = Math.Max(0, options.TimeLimitSeconds - clock.Elapsed.TotalSeconds),
        };
        network.Linearise(tangents, penalty);
        solver ??= new IncrementalSolver(network.Builder);
        bool isAfresh = limits.Method == SolveMethod.Auto && network.Builder.Build().RowCount > MostRowsForWarmStart;
        solver.Options = isAfresh ? limits with { Method = SolveMethod.Barrier, Crossover = false } : limits;
        if (isAfresh && hasBasis) solver.Basis = null;
        var result = solver.Solve(cancellation: cancellation);
        hasBasis = result.HasBasis;
        if (result.Status != SolveStatus.Infeasible || relaxesEverything) return result;
        network = new AugmentedNetwork(hydroCase, dcModel, Leeway.Everything);
        relaxesEverything = true;
        solver = null;
        return Solve(tangents, penalty);
    }

    private double TypicalPrice()
    {
        var slopes = hydroCase.Units.Select(MarginalCostAtFullOutput);
        return slopes.Concat(hydroCase.Intervals.Select(interval => interval.Price)).Select(Math.Abs)
            .Where(price => price > 0).DefaultIfEmpty(1).Max();
    }

    private static double MarginalCostAtFullOutput(ThermalUnitData unit)
    {
        double output = Math.Min(unit.Max, unit.Min + WidestRange);
        return unit.Cost.At(output + 1) - unit.Cost.At(output);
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

    private ScheduleData End(SolveStatus status, params string[] reasons) =>
        new(hydroCase, status, latest)
        {
            Reasons = reasons,
            Linearisations = count,
            Seconds = clock.Elapsed.TotalSeconds,
        };
}
