using System.Numerics.Tensors;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Bertsekas's line search, A5.2: it projects a step on the superbasics' bounds, and halves it until the basic
/// variables allow it and the objective falls enough.
/// </summary>
internal sealed class ProjectedSearch(
    BasicSolution solution, NullSpace space, LocalModel model, WorkingObjective objective)
{
    /// <summary>α¹ and μ_ELB, at the thesis's defaults.</summary>
    private const double FirstLength = 2, SufficientDecrease = 0.1;

    private const int MostTrials = 4;

    private readonly double[] projected = space.NewVector();
    private readonly double[] trial = solution.Problem.NewVector();
    private readonly double[] gradient = solution.Problem.NewVector();

    /// <summary>Returns false, with nothing changed, where an ordinary search should take over.</summary>
    public bool TryStep(ReadOnlySpan<double> direction, QuasiNewton quasiNewton)
    {
        double length = FirstLength;
        for (int trials = 0; trials < MostTrials && Project(direction, length); trials++, length /= 2)
        {
            var step = projected.AsSpan(0, direction.Length);
            space.Expand(step);
            if (PrimalRatioTest.FindBlocking(solution, space.BasicStep, 1, 1, 0) is not null) continue;
            double slope = Dense.Dot(space.Step, model.Gradient);
            TensorPrimitives.Add(solution.Values, space.Step, trial);
            if (!(slope < 0 && objective.Evaluate(trial, gradient) <= model.Value + (SufficientDecrease * slope)))
            {
                continue;
            }

            Accept(direction, length, quasiNewton);
            return true;
        }

        return false;
    }

    /// <summary>Returns whether any bound was in the way.</summary>
    private bool Project(ReadOnlySpan<double> direction, double length)
    {
        bool isCut = false;
        for (int k = 0; k < direction.Length; k++)
        {
            int variable = solution.Superbasics[k];
            double value = solution.Values[variable];
            projected[k] = Math.Clamp(
                length * direction[k], solution.Lower[variable] - value, solution.Upper[variable] - value);
            isCut |= projected[k] != length * direction[k];
        }

        return isCut;
    }

    private void Accept(ReadOnlySpan<double> direction, double length, QuasiNewton quasiNewton)
    {
        trial.CopyTo(solution.Values, 0);
        for (int k = direction.Length - 1; k >= 0; k--)
        {
            if (projected[k] == length * direction[k]) continue;
            quasiNewton.Remove(k);
            solution.SetState(
                solution.Superbasics[k],
                projected[k] < length * direction[k] ? VariableState.AtUpper : VariableState.AtLower);
        }

        solution.Tally[Counted.ProjectedSteps]++;
    }
}
