using Noxcb.Engine.Barrier;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Solving;

namespace Noxcb.Engine.Paths;

/// <summary>
/// Solves each round's <see cref="PathModel"/>. While many paths are new, a rough interior point costs far less than
/// the pivots would, and its central prices find better paths. After that the primal simplex goes on from basis to
/// basis.
/// </summary>
internal sealed class PathSolver(
    SolverOptions options, SolveControl control, Candidate fallback, Func<Candidate, Candidate> restore)
{
    private const double RoughGap = 1e-4;

    /// <summary>The new paths times the rows, past which the pivots cost more than an interior point.</summary>
    private const double MostForPivots = 20_000;

    /// <summary>At an interior point, a path with less than this share of its demand counts as unused.</summary>
    private const double LeastShare = 0.01;

    private bool isRough, hasBeenExact;

    /// <summary>Whether the last solution was a basic optimum.</summary>
    public bool IsExact => !isRough;

    public Candidate Solve(Model model, Checkpoint last, int newPaths)
    {
        bool isMany = (double)newPaths * model.RowCount > MostForPivots;
        if (isMany && !hasBeenExact && SolveRoughly(model) is { } rough)
        {
            isRough = true;
            return rough;
        }

        var plain = options with
        {
            Method = isRough ? SolveMethod.Barrier : SolveMethod.ActiveSet,
            Presolve = false,
            FindNetwork = false,
            Crossover = true,
        };
        var optimum = new Pipeline(model, plain, control)
        {
            Restore = _ => restore(fallback),
        }.Run(isRough ? null : last);
        hasBeenExact = hasBeenExact || isRough;
        isRough = false;
        return optimum;
    }

    private Candidate? SolveRoughly(Model model)
    {
        var problem = new Problem(model, options, control.Tally);
        if (BarrierForm.Analyse(problem) is not { } form) return null;
        control.Restore = restore;
        var barrier = new BarrierMethod(
            form, new WorkingModel(model, presolve: false).Objective, fallback, options,
            control)
        { Tolerance = RoughGap };
        if (!barrier.Run()) return null;
        double[] flows = barrier.Point.Values[..model.ArcCount];
        VariableState[] states =
        [
            .. flows.Select(
                (flow, arc) => flow > LeastShare * model.Supplies[model.Tails[arc]]
                    ? VariableState.Superbasic
                    : VariableState.AtLower),
        ];
        var point = new Checkpoint(
            flows, states, new VariableState[model.NodeCount], new VariableState[model.RowCount]);
        return Crossover.Skip(barrier.Point, problem) with { Point = point };
    }
}
