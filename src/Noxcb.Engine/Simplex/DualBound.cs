using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// The lower bound that a basis proves under the true costs, whatever shifts the dual simplex has made. At its prices
/// the Lagrangian is c·x, less what each nonbasic variable with a reduced cost of the wrong sign could still gain.
/// </summary>
internal sealed class DualBound(BasicSolution solution, double[] costs)
{
    /// <summary>
    /// The share by which to pass a cutoff, so that the verifier's own rounding cannot undo the proof.
    /// </summary>
    private const double Margin = 1e-9;

    private ReducedCosts? reducedCosts;

    public bool Reaches(double cutoff)
    {
        if (double.IsPositiveInfinity(cutoff)) return false;
        double value = Dense.Dot(costs, solution.Values);
        double surplus = value - cutoff - (Margin * Math.Abs(value));
        return surplus > 0 && surplus > PossibleGain();
    }

    private double PossibleGain()
    {
        reducedCosts ??= new ReducedCosts(solution);
        costs.CopyTo(reducedCosts.Costs, 0);
        reducedCosts.Recompute();
        var problem = solution.Problem;
        double gain = 0;
        for (int variable = 0; variable < problem.FirstRoot; variable++)
        {
            double slope = reducedCosts.Values[variable];
            if (solution.States[variable] == VariableState.Basic || Math.Abs(slope) <= reducedCosts.Noise) continue;
            gain += slope * (solution.Values[variable] - (slope > 0 ? problem.Lower : problem.Upper)[variable]);
        }

        return gain;
    }
}
