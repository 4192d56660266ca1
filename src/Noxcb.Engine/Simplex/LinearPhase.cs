using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// Phase 1: alternates the dual and the primal simplex until neither has anything left to do. It can be run again after
/// the problem or the costs have changed, and then goes on with the same factors and edge weights.
/// </summary>
internal sealed class LinearPhase(BasicSolution solution) : IRunningPhase
{
    private const int MostRounds = 30;

    private readonly ReducedCosts reducedCosts = new(solution);
    private readonly double[] costs = solution.Problem.NewVector();
    private DualSimplex? dual;
    private PrimalSimplex? primal;
    private DualBound? bound;
    private bool wantsInfeasibilitySum;
    private Ending lastDualEnding;

    public BasicSolution Solution => solution;

    /// <summary>
    /// Set this if nothing has changed since the dual simplex gave way, and it keeps its perturbed costs.
    /// </summary>
    public bool ResumesDual { private get; set; }

    /// <summary>Set this if the costs have no ties, so that the dual simplex need not break any.</summary>
    public bool HasPerturbedCosts { private get; init; }

    private bool IsFeasible => solution.MeasureViolations().Largest <= solution.Problem.PrimalTolerance;

    private DualSimplex Dual => dual ??= new DualSimplex(solution, reducedCosts);

    /// <summary>Takes over the edge weights from a run on the problem as it was before it grew.</summary>
    public void Inherit(LinearPhase earlier)
    {
        if (earlier.dual is not null) Dual.Pricing.Inherit(earlier.dual.Pricing);
    }

    public Outcome Optimize(ReadOnlySpan<double> arcCosts, Budget budget, SolvePhase phase = SolvePhase.Phase1)
    {
        Begin(arcCosts, budget, phase);
        var outcome = Alternate(budget);
        budget.End();
        return outcome;
    }

    /// <summary>Optimises from a point that may lie inside a face, and ends on a vertex.</summary>
    public Outcome OptimizeToVertex(ReadOnlySpan<double> arcCosts, Budget budget)
    {
        Begin(arcCosts, budget, SolvePhase.Phase1);
        costs.CopyTo(reducedCosts.Costs, 0);
        new PrimalSimplex(solution, reducedCosts).PushSuperbasics(budget);
        solution.RestoreBounds();
        solution.SettleOnBounds();
        var outcome = budget.IsSpent ? EndAs(Ending.Stopped) : Alternate(budget);
        budget.End();
        return outcome;
    }

    /// <summary>Finds a feasible point, guided by the costs. Returns what stood in the way, or null.</summary>
    public Outcome? MakeFeasible(ReadOnlySpan<double> arcCosts, Budget budget)
    {
        if (IsFeasible) return null;
        Begin(arcCosts, budget, SolvePhase.Phase1);
        var failure = RunDual(budget);
        budget.End();
        return failure;
    }

    public SolveProgress Describe() => solution.Describe(Dense.Dot(costs, solution.Values));

    public Outcome Snapshot() => EndAs(Ending.Stopped);

    private Outcome EndAs(Ending ending) => solution.ToOutcome(ending, costs);

    private void Begin(ReadOnlySpan<double> arcCosts, Budget budget, SolvePhase phase)
    {
        arcCosts.CopyTo(costs);
        reducedCosts.SetScale(Tolerances.CostScale(arcCosts));
        wantsInfeasibilitySum = solution.Problem.Options.Phase1 == Phase1Rule.Infeasibilities;
        budget.Begin(phase, this);
    }

    private Outcome Alternate(Budget budget)
    {
        primal ??= new PrimalSimplex(solution, reducedCosts);
        for (int round = 0; round < MostRounds; round++)
        {
            bool wasFeasible = IsFeasible;
            long iterationsBefore = budget.Iterations;
            if (!wasFeasible && RunDual(budget) is { } failure) return failure;
            costs.CopyTo(reducedCosts.Costs, 0);
            var ending = primal.Run(budget);
            if (primal.HasShiftedBounds) solution.RestoreBounds();
            if (ending == Ending.Unbounded) return EndAs(ending) with { Ray = primal.Ray };
            if (ending is Ending.Stopped or Ending.GaveWay) return EndAs(ending);
            bool hasMoved = !wasFeasible || budget.Iterations > iterationsBefore || ending != Ending.Optimal;
            if (hasMoved) solution.SettleOnBounds();
            if (ending == Ending.Optimal && IsFeasible) return EndAs(ending);
        }

        return EndAs(Ending.Stalled);
    }

    private Outcome? RunDual(Budget budget)
    {
        if (wantsInfeasibilitySum) InfeasibilitySum.Minimize(solution, budget);
        wantsInfeasibilitySum = false;
        bool goesOn = ResumesDual && lastDualEnding == Ending.GaveWay;
        ResumesDual = false;
        if (!goesOn) costs.CopyTo(reducedCosts.Costs, 0);
        bound ??= new DualBound(solution, costs);
        lastDualEnding = Dual.Run(bound, budget, isPerturbed: goesOn || HasPerturbedCosts);
        return lastDualEnding switch
        {
            Ending.Partial => null,
            Ending.Infeasible => Dual.Proof,
            var ending => EndAs(ending),
        };
    }
}
