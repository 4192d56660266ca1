using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Simplex;

/// <summary>Phase 1: alternates the dual and the primal simplex until neither has anything left to do.</summary>
internal sealed class LinearPhase : IRunningPhase
{
    private const int MostRounds = 30;

    private readonly BasicSolution solution;
    private readonly SolveControl control;
    private readonly ReducedCosts reducedCosts;
    private readonly double[] costs;
    private readonly double costScale;
    private readonly double tolerance;
    private bool wantsInfeasibilitySum;

    public LinearPhase(
        BasicSolution solution, ReadOnlySpan<double> arcCosts, SolverOptions options, SolveControl control)
    {
        this.solution = solution;
        this.control = control;
        reducedCosts = new ReducedCosts(solution);
        costs = solution.Problem.NewVector();
        arcCosts.CopyTo(costs);
        wantsInfeasibilitySum = options.Phase1 == Phase1Rule.Infeasibilities;
        costScale = Tolerances.CostScale(arcCosts);
        tolerance = options.OptimalityTolerance * costScale;
    }

    private bool IsFeasible => solution.MeasureViolations().Largest <= solution.Problem.PrimalTolerance;

    public Candidate Optimize(SolvePhase phase = SolvePhase.Phase1)
    {
        control.Begin(phase, this);
        var candidate = Alternate();
        control.End();
        return candidate;
    }

    /// <summary>Optimises from a point that may lie inside a face, and ends on a vertex.</summary>
    public Candidate OptimizeToVertex()
    {
        control.Begin(SolvePhase.Phase1, this);
        costs.CopyTo(reducedCosts.Costs, 0);
        new PrimalSimplex(solution, reducedCosts, control, tolerance).PushSuperbasics();
        solution.RestoreBounds();
        solution.SettleOnBounds();
        return control.StopReason is null ? Optimize() : Snapshot(SolveStatus.Limit);
    }

    /// <summary>Finds a feasible point, guided by the costs. Returns what stood in the way, or null.</summary>
    public Candidate? MakeFeasible()
    {
        if (IsFeasible) return null;
        control.Begin(SolvePhase.Phase1, this);
        var failure = RunDual();
        control.End();
        return failure;
    }

    public SolveProgress Describe() => solution.Describe(Dense.Dot(costs, solution.Values));

    public Candidate Snapshot(SolveStatus status) => solution.ToCandidate(status, costs);

    private Candidate Alternate()
    {
        var primal = new PrimalSimplex(solution, reducedCosts, control, tolerance);
        for (int round = 0; round < MostRounds; round++)
        {
            if (!IsFeasible && RunDual() is { } failure) return failure;
            costs.CopyTo(reducedCosts.Costs, 0);
            var status = primal.Run();
            if (primal.HasWidenedBounds) solution.RestoreBounds();
            if (status is SolveStatus.Limit or SolveStatus.Unbounded) return Snapshot(status) with { Ray = primal.Ray };
            solution.SettleOnBounds();
            if (status == SolveStatus.Optimal && IsFeasible) return Snapshot(status);
        }

        return Snapshot(SolveStatus.Numerical);
    }

    private Candidate? RunDual()
    {
        if (wantsInfeasibilitySum) InfeasibilitySum.Minimize(solution, reducedCosts, control);
        wantsInfeasibilitySum = false;
        costs.CopyTo(reducedCosts.Costs, 0);
        var dual = new DualSimplex(solution, reducedCosts, control, costScale, tolerance);
        return dual.Run() switch
        {
            SolveStatus.Optimal => null,
            SolveStatus.Infeasible => dual.Proof,
            var status => Snapshot(status),
        };
    }
}
