using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Solving;

namespace Noxcb.Engine;

/// <summary>Solves models. It keeps no state, so several solves may run at once.</summary>
public static class Solver
{
    /// <summary>
    /// Solves a model, and checks the result against it before calling it optimal, infeasible or unbounded.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="options">How to solve it; by default, <see cref="SolverOptions"/> as constructed.</param>
    /// <param name="warmStart">A point and basis from an earlier solve of a model of the same size.</param>
    /// <param name="observer">Hears of progress and checkpoints.</param>
    /// <param name="cancellation">Stops the solve with <see cref="SolveStatus.Limit"/> and a checkpoint.</param>
    public static SolveResult Solve(
        Model model, SolverOptions? options = null, Checkpoint? warmStart = null, ISolveObserver? observer = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (warmStart?.Fits(model) == false)
        {
            throw new ArgumentException(
                "The checkpoint is of a model with other numbers of nodes, arcs or rows.", nameof(warmStart));
        }

        options ??= new SolverOptions();
        var control = new SolveControl(options, observer, cancellation) { Sense = model.Maximizes ? -1 : 1 };
        var first = new Pipeline(model, options, control);
        var claim = new Claim(model, first.Run(warmStart ?? StartFromGuess(model)));

        // A claim that fails is usually close, so the unreduced model is solved on from there, and only then afresh.
        var careful = options with { Presolve = false, Method = SolveMethod.ActiveSet, OptimalityTolerance = 1e-11 };
        if (claim.Fails) claim = new Claim(model, new Pipeline(model, careful, control).Run(claim.Point));
        if (claim.Fails) claim = new Claim(model, new Pipeline(model, careful, control).Run(null));
        return claim.ToResult(control, first.Method, first.NetworkPoint);
    }

    /// <summary>A file's own starting point matters only where it can choose between local optima.</summary>
    private static Checkpoint? StartFromGuess(Model model) => model.Source.Guess.Length == 0 || Convexity.IsKnown(model)
        ? null
        : new Checkpoint(
            model.Source.Guess,
            Buffers.Filled(model.ArcCount, VariableState.Superbasic),
            Buffers.Filled(model.NodeCount, VariableState.Basic),
            Buffers.Filled(model.RowCount, VariableState.Basic));
}
