using System.Numerics.Tensors;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>Directions from preconditioned conjugate gradients on ZᵀHZ·p = −g (thesis A5.3).</summary>
internal sealed class TruncatedNewton(BasicSolution solution, NullSpace space, LocalModel model)
{
    private const int Probes = 6;

    private readonly double[] residual = space.NewVector();
    private readonly double[] scaled = space.NewVector();
    private readonly double[] search = space.NewVector();
    private readonly double[] product = space.NewVector();
    private readonly double[] probe = solution.Problem.NewVector();
    private readonly Jitter jitter = new();
    private readonly FactorPreconditioner factor = new(solution, model);

    /// <param name="gradient">The reduced gradient.</param>
    /// <param name="direction">Receives a direction of descent.</param>
    /// <param name="diagonal">Receives an estimate of the diagonal of ZᵀHZ.</param>
    /// <param name="effort">When to stop.</param>
    public void ComputeDirection(
        ReadOnlySpan<double> gradient, Span<double> direction, Span<double> diagonal, Effort effort)
    {
        int size = gradient.Length;
        Span<double> residuals = residual.AsSpan(0, size), preconditioned = scaled.AsSpan(0, size);
        Span<double> searches = search.AsSpan(0, size), products = product.AsSpan(0, size);
        EstimateDiagonal(diagonal);
        direction.Clear();
        TensorPrimitives.Negate(gradient, residuals);
        bool usesFactor = effort.AllowsFactor && factor.TryFactor();
        Precondition(residuals, diagonal, searches, usesFactor);
        double norm = Dense.Dot(residuals, searches), target = effort.Reduction * effort.Reduction * norm;
        for (int iteration = 0; iteration < effort.Iterations && norm > target; iteration++)
        {
            solution.Tally[Counted.ConjugateGradientSteps]++;
            space.Expand(searches);
            double curvature = space.MeasureCurvature();
            if (usesFactor) curvature += factor.Stiffen(space.Step, space.CurvedStep);
            if (!(curvature > 1e-12 * norm))
            {
                // The objective falls ever faster this way, so the path should follow it to a bound.
                if (iteration == 0 || model.IsExact) searches.CopyTo(direction);
                return;
            }

            space.Reduce(space.CurvedStep, products);
            Dense.AddScaled(searches, norm / curvature, direction);
            Dense.AddScaled(products, -norm / curvature, residuals);
            Precondition(residuals, diagonal, preconditioned, usesFactor);
            double previous = norm;
            norm = Dense.Dot(residuals, preconditioned);
            TensorPrimitives.MultiplyAdd(searches, norm / previous, preconditioned, searches);
        }
    }

    private void Precondition(Span<double> residuals, Span<double> diagonal, Span<double> result, bool usesFactor)
    {
        if (usesFactor) factor.Solve(residuals, result);
        else TensorPrimitives.Divide(residuals, diagonal, result);
    }

    /// <summary>
    /// With random signs ξ on the basic variables, the mean square of Zᵀ·√h·ξ is their share of the diagonal.
    /// </summary>
    private void EstimateDiagonal(Span<double> diagonal)
    {
        var basics = solution.Basis.Variables.AsSpan(0, solution.Basis.End);
        var superbasics = solution.Superbasics;
        var size = diagonal.Length;
        var sample = product.AsSpan(0, size);
        for (int k = 0; k < size; k++) diagonal[k] = model.DiagonalOf(superbasics[k]);
        Array.Clear(probe);
        foreach (int variable in basics)
        {
            if (variable >= 0) probe[variable] = Math.Sqrt(model.DiagonalOf(variable) / Probes);
        }

        for (int round = 0; round < Probes; round++)
        {
            foreach (int variable in basics)
            {
                if (variable >= 0) probe[variable] = double.CopySign(probe[variable], jitter.Next() - 0.5);
            }

            space.Reduce(probe, sample);
            TensorPrimitives.MultiplyAdd(sample, sample, diagonal, diagonal);
        }

        double mean = TensorPrimitives.Sum<double>(diagonal) / size;
        TensorPrimitives.Max(diagonal, mean > 0 ? 1e-8 * mean : 1, diagonal);
    }

    /// <summary>The most iterations, and the share of the residual at which to stop sooner.</summary>
    public readonly record struct Effort(int Iterations, double Reduction, bool AllowsFactor)
    {
        private const int FirstIterations = 20;

        /// <summary>
        /// Each step that meets no bound allows four times the iterations, up to this many times over.
        /// </summary>
        private const int MostQuadruplings = 4;

        private const double RoughReduction = 0.1, FineReduction = 0.01;

        /// <summary>Past this many superbasics, a Cholesky factor pays a step sooner.</summary>
        private const int LargeSubspace = 200;

        /// <summary>
        /// Accuracy pays only once the active set has stopped changing, so it grows with the free steps.
        /// </summary>
        public static Effort For(int superbasics, int freeSteps, bool isCrawling)
        {
            int iterations = FirstIterations * (int)Math.Pow(4, Math.Min(freeSteps, MostQuadruplings));
            bool allowsFactor = superbasics > LargeSubspace ? freeSteps >= 1 || isCrawling : freeSteps >= 2;
            return new Effort(iterations, freeSteps > 0 ? FineReduction : RoughReduction, allowsFactor);
        }
    }
}
