using Maphli.Cases;
using Maphli.Networks;
using Noxcb.Engine;
using static System.FormattableString;

namespace Maphli.Scheduling;

/// <summary>Solves one linearisation after another, each from the basis of the last.</summary>
internal sealed class Rounds(
    CaseData hydroCase, GridStudy study, Budget budget, IProgress<LinearisationReport>? progress)
{
    /// <summary>A slack first costs this many times the dearest energy.</summary>
    private const double FirstPenalty = 30;

    /// <summary>
    /// If slacks are still used at the end, the penalty rises once by this factor, to tell dear from impossible.
    /// </summary>
    private const double PenaltyRise = 300;

    /// <summary>Past this, a basis costs more to find and to update than a whole barrier solve does.</summary>
    private const int MostRowsForWarmStart = 4000;

    /// <summary>
    /// Until the tangents err by less than this share of the load, a round is rough: it moves too far for the last
    /// basis to help in any but a small network, and its last digits do not matter.
    /// </summary>
    private const double RoughMismatch = 1e-5, RoughTolerance = 1e-6;

    private const int MostRowsForRoughWarmStart = 200;

    /// <summary>
    /// As in an inexact Newton method, a large network's rough round stops at a gap of this share of the last mismatch.
    /// </summary>
    private const double GapPerMismatch = 0.3, WidestGap = 3e-3;

    /// <summary>
    /// After the verifier has rejected this many settled schedules, the engine takes the true curves itself. It is much
    /// the slower from afar, but needs no damping.
    /// </summary>
    private const int MostRejections = 4;

    private readonly double price = hydroCase.FindTypicalPrice();
    private AugmentedNetwork network = new(hydroCase, study, Leeway.Linearised);
    private bool hasBasis, wasAfresh;
    private IncrementalSolver? solver;

    /// <summary>The rounds that have been reported.</summary>
    public int Count { get; set; }

    /// <summary>The rounds of trials, which are not reported.</summary>
    public int TrialCount { get; private set; }

    /// <summary>Whether the requirements that rest on no curve have been proved to conflict.</summary>
    public bool IsProvedInfeasible { get; private set; }

    public bool IsStopped => budget.IsSpent;

    /// <summary>Goes from a start to a local optimum, or to the least shortfall near it.</summary>
    public Descent Descend(ILinearisation method, OperatingPoint[][] start, Scrutiny scrutiny)
    {
        double penalty = FirstPenalty * price, leastCost = double.PositiveInfinity;
        var tangents = method.First(start, price);
        Replay? latest = null;
        bool isRough = method.BeginsRoughly;
        for (int round = 0, rejections = 0; round < method.MostRounds; round++)
        {
            double gap = isRough ? Math.Min(WidestGap, GapPerMismatch * (latest?.Mismatch ?? 1)) : 0;
            var result = Solve(tangents, penalty, gap);
            bool isAtGap = isRough && HasStoppedAtGap(result);
            if (result.Status != SolveStatus.Optimal && !isAtGap)
            {
                return new Descent(result.Status, latest, Explain(result));
            }

            latest = Record(result, tangents, scrutiny);
            isRough &= latest.Mismatch > RoughMismatch;

            // No slack is quite idle at an interior point, but together the idle ones cost less than its gap.
            double excused = isAtGap ? gap * Math.Abs(latest.Cost) / penalty : 0;
            if (latest.Dispatch.Shortfall <= excused) leastCost = Math.Min(leastCost, latest.Cost);
            var next = method.Next(latest);
            if (network.Extend(result, penalty) || !method.IsSettled || isAtGap) tangents = next;
            else if (latest.Dispatch.Breaches.Length > 0)
            {
                bool isLastTry = penalty > FirstPenalty * price || scrutiny == Scrutiny.Trial;
                if (isLastTry) return new Descent(SolveStatus.Infeasible, latest);
                penalty *= PenaltyRise;
            }
            else
            {
                var optimum = new Descent(SolveStatus.Optimal, latest) { LeastCost = leastCost };
                if (scrutiny != Scrutiny.Verified) return optimum;
                var exact = network.BuildExact(penalty);
                var verdict =
                    Verifier.CheckPoint(exact, result.Flows.Span, result.NodePrices.Span, result.RowPrices.Span);
                if (verdict.Holds) return optimum;
                if (++rejections == MostRejections) return SolveExactly(exact, result, optimum, penalty);
                tangents = verdict.BetterFlows.IsEmpty
                    ? next
                    : method.Next(new Replay(hydroCase, network.Read(result, verdict.BetterFlows), tangents: null));
            }
        }

        return new Descent(
            SolveStatus.Limit, latest,
            Invariant(
                $"the curves were still missed by {latest!.Mismatch:P2} of the load after {Count} linearisations"));
    }

    /// <summary>Under linear rows, no other limit ends on an interior point.</summary>
    private bool HasStoppedAtGap(SolveResult result) =>
        result is { Status: SolveStatus.Limit, HasBasis: false, Model.HasNonlinearRows: false } && !budget.IsSpent;

    private Replay Record(SolveResult result, Tangent[][]? tangents, Scrutiny scrutiny)
    {
        var replay = new Replay(hydroCase, network.Read(result, result.Flows), tangents);
        if (scrutiny == Scrutiny.Trial)
        {
            TrialCount++;
            return replay;
        }

        Count++;
        progress?.Report(new LinearisationReport
        {
            Number = Count,
            Cost = replay.Cost,
            Mismatch = replay.Mismatch,
            Iterations = result.Iterations,
            Seconds = budget.Seconds,
        });
        return replay;
    }

    private Descent SolveExactly(Model exact, SolveResult last, Descent settled, double penalty)
    {
        var result = Solver.Solve(exact, budget.Limits, last.Checkpoint, cancellation: budget.Cancellation);
        if (result.Status != SolveStatus.Optimal) return new Descent(result.Status, settled.Replay, result.Reason);
        var replay = Record(result, tangents: null, Scrutiny.Verified);
        if (network.Extend(result, penalty))
        {
            return new Descent(SolveStatus.Numerical, replay, "the last step overloads a line");
        }

        return replay.Dispatch.Breaches.Length == 0
            ? settled with { Replay = replay }
            : new Descent(SolveStatus.Infeasible, replay);
    }

    /// <summary>No tangent is to blame for an infeasible network, so then every requirement gets a slack.</summary>
    /// <param name="tangents">By machine and interval.</param>
    /// <param name="penalty">The cost of a slack.</param>
    /// <param name="gap">The gap that is good enough for a rough round; 0 for any other.</param>
    private SolveResult Solve(Tangent[][] tangents, double penalty, double gap)
    {
        bool isRough = gap > 0;
        var limits = budget.Limits;
        network.Linearise(tangents, penalty);
        solver ??= new IncrementalSolver(network.Builder);
        int mostRows = isRough ? MostRowsForRoughWarmStart : MostRowsForWarmStart;
        int rows = network.Builder.Build().RowCount;
        bool isAfresh = limits.Method == SolveMethod.Auto && rows > mostRows;
        if (isAfresh && isRough && rows > MostRowsForWarmStart) limits = limits with { GapLimit = gap };
        if (isAfresh) limits = limits with { Method = SolveMethod.Barrier, Crossover = false };

        // An interior point leads the barrier to a basis sooner than it does the active set.
        else if (limits.Method == SolveMethod.Auto && wasAfresh) limits = limits with { Method = SolveMethod.Barrier };
        solver.Options = isRough ? limits with { OptimalityTolerance = RoughTolerance } : limits;
        if (isAfresh && hasBasis) solver.Basis = null;
        wasAfresh = isAfresh;
        var result = solver.Solve(cancellation: budget.Cancellation);
        hasBasis = result.HasBasis;
        if (result.Status != SolveStatus.Infeasible || IsProvedInfeasible) return result;
        network = new AugmentedNetwork(hydroCase, study, Leeway.Everything);
        IsProvedInfeasible = true;
        solver = null;
        return Solve(tangents, penalty, gap);
    }

    private static string Explain(SolveResult result) => result.Status switch
    {
        SolveStatus.Infeasible => "the phase shifts drive more power round a loop than its lines can carry",
        SolveStatus.Unbounded => "the cost falls without end, since an output with no limit has a negative cost",
        _ => result.Reason,
    };
}

/// <summary>How much is made of a descent.</summary>
internal enum Scrutiny
{
    /// <summary>It only tries a start out, and is not reported.</summary>
    Trial,

    Reported,

    /// <summary>It is reported, and its optimum must pass the verifier under the true curves.</summary>
    Verified,
}
