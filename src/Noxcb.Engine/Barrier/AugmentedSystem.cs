using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// Solves the Newton system through a regularised LDLᵀ factor of the augmented matrix. With W = (H + Σ)⁻¹ on the
/// eliminated variables, and B the kept columns, that is
/// <code>
/// [ A·W·Aᵀ + δ     B          ] [ Δy ]
/// [ Bᵀ             −(H + Σ + ρ) ] [ Δx ]
/// </code>
/// </summary>
/// <remarks>
/// δ and ρ make the matrix quasi-definite, so any order of pivots will do (Vanderbei), and iterative refinement removes
/// their effect. The signs of the pivots tell whether H + Σ is convex on the constraints. If it is not, its diagonal is
/// shifted until it is (Wächter and Biegler), so every step leads downhill.
/// </remarks>
internal sealed class AugmentedSystem : INewtonSystem
{
    /// <summary>
    /// ρ as a share of a typical curvature, and δ as a share of the pivot that the kept columns give.
    /// </summary>
    private const double PrimalShare = 1e-9, DualShare = 1e-9;

    /// <summary>
    /// δ also has this share of A·W·Aᵀ's diagonal, so that rounding cannot turn a dependent row's sign.
    /// </summary>
    private const double DiagonalShare = 1e-14;

    private const double MostStiffening = 1e4, StiffeningStep = 100;

    /// <summary>
    /// The first shift, in units of <see cref="ShiftUnit"/>, and its growth on the first occasion and on later ones.
    /// </summary>
    private const double FirstShift = 1e-4, FirstGrowth = 100, Growth = 8;

    /// <summary>Each later occasion starts from this share of the last shift.</summary>
    private const double Decay = 1.0 / 3;

    private const int MostShifts = 60, MostRefinements = 20;

    /// <summary>Refinement ends once a correction is this share of the step, or fails to shrink by a tenth.</summary>
    private const double Refined = 1e-10, LeastContraction = 0.9;

    private readonly BarrierForm form;
    private readonly AugmentedPattern pattern;
    private readonly Hessian? hessian;
    private readonly Brake brake;
    private readonly SparseMatrix border;
    private readonly NormalCholesky factor;
    private readonly double[] diagonal, weights, freeMask, forcesLeft, correction, work;
    private readonly double[] unknowns, rest, priceCorrection;
    private bool hasCouplings;
    private double lastShift;
    private double stiffening = 1;

    public AugmentedSystem(BarrierForm form, AugmentedPattern pattern, Hessian? hessian, Brake brake)
    {
        this.form = form;
        this.pattern = pattern;
        this.hessian = hessian;
        this.brake = brake;
        border = pattern.Border.WithValues([.. pattern.Border.Values]);
        factor = new NormalCholesky(pattern.Rows, pattern.Supernodes, form.Threads, border);
        diagonal = form.NewVector();
        weights = form.NewVector();
        freeMask = form.NewFreeMask();
        forcesLeft = form.NewVector();
        correction = form.NewVector();
        work = form.NewVector();
        unknowns = new double[border.LineCount];
        rest = form.NewPrices();
        priceCorrection = form.NewPrices();
    }

    /// <summary>
    /// The unit of the first shift; by default, <see cref="FirstShift"/> times the point's typical curvature.
    /// </summary>
    public double? ShiftUnit { get; set; }

    public void Factor(double[] inverseDiagonal)
    {
        for (int variable = 0; variable < form.Problem.FirstRoot; variable++)
        {
            diagonal[variable] = inverseDiagonal[variable] > 0 ? 1 / inverseDiagonal[variable] : 1;
        }

        hasCouplings = false;
        RenewRows();
        TryFactor(typical: 1 / form.Problem.FlowScale);
    }

    public void Project(double[] forces, ReadOnlySpan<double> primalResidual, double[] primal, double[] prices) =>
        SolveRefined(forces, primalResidual, primal, prices);

    public void Factor(InteriorPoint point)
    {
        point.Curvatures.CopyTo(diagonal, 0);
        if (hessian is not null) Dense.AddScaled(hessian.Diagonal, 1, diagonal.AsSpan(0, hessian.Diagonal.Length));
        double pull = point.Pull, typical = point.Scales.Cost / point.Scales.Flow;
        for (int variable = 0; variable < form.Problem.FirstRoot; variable++)
        {
            double size = Math.Abs(point.Values[variable]) + form.Problem.FlowScale, least = pull / (size * size);
            if (Math.Abs(diagonal[variable]) < least) diagonal[variable] = least;
        }

        hasCouplings = hessian?.Pairs.Length > 0;
        RenewRows();
        if (!TryFactor(typical) && hessian is not null) ShiftUntilConvex(typical);
    }

    public void Solve(double[] forces, double[] primalResidual, NewtonStep step, double accuracy)
    {
        SolveRefined(forces, primalResidual, step.Primal, step.Prices);
        if (form.Tangents is not null) ConjugateResiduals.Finish(form, this, primalResidual, step, brake);
    }

    /// <summary>Every solve is refined already.</summary>
    public double Refine(double[] primalResidual, NewtonStep step, double tolerance)
    {
        form.ComputePrimalResidual(step.Primal, primalResidual, rest);
        return Dense.LargestMagnitude(rest);
    }

    public bool TryRegularise()
    {
        if (stiffening >= MostStiffening) return false;
        stiffening *= StiffeningStep;
        return true;
    }

    private void RenewRows()
    {
        if (form.Tangents is null) return;
        pattern.Renew(form.Rows, border);
        factor.RenewRows();
    }

    private void ShiftUntilConvex(double typical)
    {
        double growth = lastShift > 0 ? Growth : FirstGrowth;
        double shift = lastShift > 0 ? Decay * lastShift : FirstShift * (ShiftUnit ?? FirstShift * typical);
        double applied = 0;
        for (int attempt = 0; attempt < MostShifts; attempt++, shift *= growth)
        {
            TensorPrimitives.Add(diagonal, shift - applied, diagonal);
            applied = shift;
            if (TryFactor(typical)) break;
        }

        lastShift = applied;
    }

    /// <summary>
    /// Returns whether the inertia is that of a convex problem: one sign for each unknown, by its kind.
    /// </summary>
    private bool TryFactor(double typical)
    {
        int negativeWeights = 0;
        for (int variable = 0; variable < form.Problem.FirstRoot; variable++)
        {
            weights[variable] = pattern.Vertices[variable] < 0 ? freeMask[variable] / diagonal[variable] : 0;
            if (weights[variable] < 0) negativeWeights++;
        }

        // The eliminated variables' signs count too, and each negative one needs a constraint to hold it.
        if (negativeWeights > form.Rows.LineCount) return false;
        SetDiagonal(typical);
        SetCouplings();
        factor.Factor(weights, brake);
        return factor.NegativePivots == pattern.Kept.Length + negativeWeights;
    }

    private void SetDiagonal(double typical)
    {
        var rows = form.Rows;
        for (int row = 0; row < rows.LineCount; row++)
        {
            double delta = 0;
            for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                int variable = rows.Indices[k];
                delta += rows.Values[k] * rows.Values[k] * (pattern.Vertices[variable] < 0
                    ? DiagonalShare * Math.Abs(weights[variable])
                    : DualShare / Math.Max(Math.Abs(diagonal[variable]), typical));
            }

            border.Values[border.Starts[row]] = delta;
        }

        double rho = rows.EntryCount > 0 ? stiffening * PrimalShare * typical : 0;
        foreach (int variable in pattern.Kept)
        {
            border.Values[border.Starts[pattern.Vertices[variable]]] = -(diagonal[variable] + rho);
        }
    }

    private void SetCouplings()
    {
        if (hessian is null) return;
        int[] ends = border.Starts[1..];
        for (int k = hessian.Pairs.Length - 1; k >= 0; k--)
        {
            var pair = hessian.Pairs[k];
            if (!AugmentedPattern.CanMove(form.Problem, pair)) continue;
            double value = hasCouplings ? -hessian.Couplings[k] : 0;
            border.Values[--ends[pattern.Vertices[pair.First]]] = value;
            border.Values[--ends[pattern.Vertices[pair.Second]]] = value;
        }
    }

    private void SolveRefined(double[] forces, ReadOnlySpan<double> primalResidual, double[] primal, double[] prices)
    {
        SolveRegularised(forces, primalResidual, primal, prices);
        double last = double.PositiveInfinity;
        for (int round = 0; round < MostRefinements; round++)
        {
            MeasureResiduals(forces, primalResidual, primal, prices);
            SolveRegularised(forcesLeft, rest, correction, priceCorrection);
            double size = Dense.LargestMagnitude(correction);
            if (!(size < LeastContraction * last)) break;
            Dense.AddScaled(correction, 1, primal);
            Dense.AddScaled(priceCorrection, 1, prices);
            if (size <= Refined * Dense.LargestMagnitude(primal)) break;
            last = size;
        }
    }

    private void MeasureResiduals(
        double[] forces, ReadOnlySpan<double> primalResidual, double[] primal, double[] prices)
    {
        TensorPrimitives.Multiply(diagonal, primal, work);
        if (hasCouplings) hessian!.AddCouplings(primal, work);
        form.MultiplyTransposed(prices, forcesLeft);
        TensorPrimitives.Add(forcesLeft, forces, forcesLeft);
        TensorPrimitives.Subtract(forcesLeft, work, forcesLeft);
        form.ComputePrimalResidual(primal, primalResidual, rest);
    }

    public void SolveRegularised(
        double[] forces, ReadOnlySpan<double> primalResidual, double[] primal, double[] prices)
    {
        TensorPrimitives.Multiply(weights, forces, primal);
        form.ComputePrimalResidual(primal, primalResidual, prices);
        prices.CopyTo(unknowns, 0);
        foreach (int variable in pattern.Kept) unknowns[pattern.Vertices[variable]] = -forces[variable];
        factor.Solve(unknowns, brake);
        Array.Copy(unknowns, prices, prices.Length);
        form.MultiplyTransposed(prices, work);
        TensorPrimitives.MultiplyAdd(weights, work, primal, primal);
        foreach (int variable in pattern.Kept) primal[variable] = unknowns[pattern.Vertices[variable]];
    }
}
