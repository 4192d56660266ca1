using Noxcb.Engine.Basis;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Simplex;
using Noxcb.Engine.Solving;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Phase 2: the reduced-gradient method, with a return to phase 1 whenever rounding costs it feasibility.
/// </summary>
internal static class NonlinearPhase
{
    private const int MostRounds = 50;

    public static Candidate Optimize(
        BasicSolution solution, WorkingModel working, SolverOptions options, SolveControl control)
    {
        var start = solution.ToCandidate(SolveStatus.Unbounded, solution.Problem.NewVector());
        var ray = new Lazy<double[]?>(
            () => RaySearch.Find(working.Model, working.Objective, start.Point.Flows, control));
        var end = Descend(solution, working.Objective, () => ray.Value is not null, options, control);
        return end.Status is SolveStatus.Optimal or SolveStatus.Limit || ray.Value is null
            ? end
            : start with { Ray = ray.Value };
    }

    private static Candidate Descend(
        BasicSolution solution, WorkingObjective objective, Func<bool> hasRay, SolverOptions options,
        SolveControl control)
    {
        var method = new ReducedGradientMethod(solution, objective, options, control);
        for (int round = 0; round < MostRounds; round++)
        {
            control.Begin(SolvePhase.Phase2, method);
            var status = method.Run(hasRay);
            control.End();
            if (status != SolveStatus.Optimal && !method.LostFeasibility) return method.Snapshot(status);

            // The optimum counts only if it holds on exact bounds and a fresh factorisation, as a warm start will see
            // it.
            if (status == SolveStatus.Optimal && !method.HasMoved) return method.Snapshot(status);
            solution.Refactor();
            solution.SettleOnBounds();
            var costs = method.Gradient.AsSpan(0, solution.Problem.ArcCount);
            if (new LinearPhase(solution, costs, options, control).MakeFeasible() is { } failure) return failure;
        }

        return method.Snapshot(SolveStatus.Optimal);
    }
}
