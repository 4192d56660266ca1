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

        var driver = new SplittingDriver(keepsWarm: false) { Start = warmStart };
        return driver.Solve(model, options ?? new SolverOptions(), cutoff: null, observer, cancellation);
    }
}
