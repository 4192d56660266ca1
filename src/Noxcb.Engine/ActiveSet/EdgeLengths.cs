using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Estimates how far the basic variables move per unit of each other variable, for steepest-edge pricing. For a
/// random ξ of unit variance, the mean of (ξᵀB⁻¹a)² is ‖B⁻¹a‖². So a few solves serve all variables, and
/// pivots need update nothing.
/// </summary>
internal sealed class EdgeLengths(BasicSolution solution)
{
    private const int SamplesPerRound = 3;

    /// <summary>The weight left to the earlier samples, which came from earlier bases, at each new one.</summary>
    private const double Memory = 0.8;

    private readonly RowProduct row = new(solution.Problem, solution.Basis.Key);
    private readonly WorkVector multipliers = solution.Basis.NewVector();
    private readonly double[] squares = solution.Problem.NewVector();
    private readonly Jitter jitter = new();

    public double Of(int variable) => Math.Sqrt(1 + squares[variable]);

    public void Refresh()
    {
        for (int sample = 0; sample < SamplesPerRound; sample++) Sample();
    }

    private void Sample()
    {
        var basis = solution.Basis;
        var spread = Math.Sqrt(12 * (1 - Memory));
        multipliers.Clear();
        for (int position = 1; position < basis.End; position++)
        {
            if (basis.Variables[position] >= 0) multipliers[position] = spread * (jitter.Next() - 0.5);
        }

        multipliers.MarkRange(1, basis.End);
        basis.SolveTransposed(multipliers);
        row.Compute(multipliers);
        var entries = row.Entries.Values;
        var means = squares;
        for (int k = 0; k < solution.Problem.FirstRoot; k += Lanes.Width)
        {
            means.Store(k, Lanes.MultiplyAdd(entries.Load(k), entries.Load(k), means.Load(k) * Memory));
        }
    }
}
