using Noxcb.Engine.Basis;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Simplex;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Phase 2: the reduced-gradient method, with a return to phase 1 whenever rounding costs it feasibility. It ends as
/// <see cref="Ending.Diverging"/> at most once, and goes on from there if it is run again.
/// </summary>
internal sealed class NonlinearPhase(BasicSolution solution, WorkingObjective objective)
{
    private const int MostRounds = 50;

    private readonly ReducedGradientMethod method = new(solution, objective);
    private Ending ending;

    public Outcome Optimize(Budget budget)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            budget.Begin(SolvePhase.Phase2, method);
            if (ending != Ending.Diverging) method.Restart();
            ending = method.Run(budget);
            budget.End();

            // An optimum counts only if it holds on exact bounds and recomputed values, as a warm start will see it.
            bool mustRecompute = ending == Ending.Optimal
                ? method.HasMoved
                : ending == Ending.Stalled && method.LostFeasibility;
            if (!mustRecompute) return method.EndAs(ending);
            solution.Confirm();
            solution.SettleOnBounds();
            var costs = method.Gradient.AsSpan(0, solution.Problem.ArcCount);
            if (new LinearPhase(solution).MakeFeasible(costs, budget) is { } failure) return failure;
        }

        return method.EndAs(Ending.Optimal);
    }
}
