using Noxcb.Engine.Basis;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Simplex;

namespace Noxcb.Engine.Solving;

/// <summary>
/// What one solve leaves to the next: the scaled problem, the basis with its factors, and the edge weights. It serves
/// any model with the same coefficients, and is never presolved, since a change could undo any reduction.
/// </summary>
internal sealed class WarmState
{
    private readonly Model structure;

    public WarmState(Model model, Checkpoint start, SolverOptions options, Tally tally)
    {
        structure = model;
        Scaling = RowScaling.Of(model);
        Problem = new Problem(Scaling.Model, options);
        Simplex = new LinearPhase(new BasicSolution(Problem, start, tally));
    }

    public RowScaling Scaling { get; private set; }

    public Problem Problem { get; }

    /// <summary>A crossover replaces it, with a new basis of the same problem.</summary>
    public LinearPhase Simplex { get; set; }

    public bool Fits(Model model, SolverOptions options) =>
        model.HasSameMatrixAs(structure)
        && (options.WorkingMatrix, options.Cycles) == (Problem.Options.WorkingMatrix, Problem.Options.Cycles);

    /// <summary>
    /// Takes the bounds and supplies of a model that fits, and moves to another basis if one is given.
    /// </summary>
    public void Revise(Model model, SolverOptions options, Checkpoint? start)
    {
        Scaling = Scaling.Revise(model);
        Problem.Revise(Scaling.Model, options);
        var solution = Simplex.Solution;
        solution.TrustsUpdates = true;
        solution.RestoreBounds();
        if (start is null) solution.SettleOnBounds();
        else solution.Load(start);
    }
}
