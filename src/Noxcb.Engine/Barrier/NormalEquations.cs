using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Barrier;

/// <summary>Solves the Newton system through its normal equations.</summary>
/// <remarks>
/// Only the diagonal D of H + Σ enters the factor, of A·D⁻¹·Aᵀ. Couplings and the rank-one term would fill it, so
/// conjugate gradients add them, with that factor as a constraint preconditioner (Gould, Hribar and Nocedal). Where
/// they meet negative curvature the couplings are damped, which leads back to the convex diagonal model.
/// </remarks>
internal sealed class NormalEquations : INewtonSystem
{
    private const int MostIterations = 100;

    /// <summary>The accuracy of an iterative solve: for a starting point, and the most that is ever of use.</summary>
    private const double RoughShare = 1e-2, FineShare = 1e-9;

    /// <summary>The last conjugate gradient gains about this share of the error that is left.</summary>
    private const double LastGainShare = 0.1;

    /// <summary>
    /// The share of a negative curvature that is kept, with its sign turned, where nothing outweighs it.
    /// </summary>
    private const double MirroredShare = 0.01;

    private readonly BarrierForm form;
    private readonly NormalSolver solver;
    private readonly Hessian? hessian;
    private readonly double[] diagonal, weights, residual, projected, search, product, work;
    private readonly double[] priceChange, rest;
    private readonly bool isDiagonal;
    private double gap;
    private double damping;
    private double regularisation;

    public NormalEquations(BarrierForm form, Hessian? hessian, Brake brake)
    {
        this.form = form;
        this.hessian = hessian;
        isDiagonal = hessian is null || hessian.Pairs.Length + hessian.RankOneVector.Length == 0;
        solver = new NormalSolver(form, needsExactSolves: !isDiagonal, brake);
        diagonal = form.NewVector();
        weights = form.NewVector();
        residual = form.NewVector();
        projected = form.NewVector();
        search = form.NewVector();
        product = form.NewVector();
        work = form.NewVector();
        priceChange = form.NewPrices();
        rest = form.NewPrices();
    }

    /// <summary>The conjugate gradients since the last factorisation.</summary>
    public int Iterations { get; private set; }

    public bool IsIterative => solver.IsIterative;

    public void Factor(double[] inverseDiagonal)
    {
        inverseDiagonal.CopyTo(weights, 0);
        solver.Factor(weights);
    }

    public void Factor(InteriorPoint point)
    {
        Iterations = 0;
        gap = point.Gap;
        Array.Clear(diagonal);
        if (hessian is not null)
        {
            TensorPrimitives.Abs<double>(hessian.Diagonal, diagonal);
            damping /= 3;
            if (form.Tangents is not null) KeepConcavity(point);
        }

        var floor = Vector256.Create(regularisation * point.Scales.Cost / point.Scales.Flow);
        double pull = point.Pull;
        for (int k = 0; k < weights.Length; k += Lanes.Width)
        {
            var size = Vector256.Abs(point.Values.Load(k)) + Vector256.Create(form.Problem.FlowScale);
            var least = Vector256.MaxNative(Vector256.Create(pull) / (size * size), floor);
            diagonal.Store(k, Vector256.MaxNative(diagonal.Load(k) + point.Curvatures.Load(k), least));
            weights.Store(k, point.FreeMask.Load(k) / diagonal.Load(k));
        }

        solver.Factor(weights);
    }

    /// <summary>
    /// Gives flat variables some curvature from the next factorisation on. Without it, nodes that flat arcs join look
    /// dependent beside the curved arcs that tie them down. Returns false once more would spoil the steps.
    /// </summary>
    public bool TryRegularise()
    {
        if (regularisation > 1e-7) return false;
        regularisation = Math.Max(1e-10, 30 * regularisation);
        return true;
    }

    public void Solve(double[] forces, double[] primalResidual, NewtonStep step, double accuracy)
    {
        // A step's own energy is about the gap.
        var goal = new IterativeSolver.Goal(Energy: LastGainShare * accuracy * accuracy * gap, Share: FineShare);
        do
        {
            Project(forces, primalResidual, step.Primal, step.Prices, goal);
        }
        while (!isDiagonal && damping < 1 && !TryAddCouplings(step, accuracy));
    }

    public double Refine(double[] primalResidual, NewtonStep step, double tolerance)
    {
        for (int round = 0; ; round++)
        {
            form.ComputePrimalResidual(step.Primal, primalResidual, rest);
            double error = Dense.LargestMagnitude(rest);
            if (!(error > tolerance) || round == 2) return error;
            Array.Clear(residual);
            Project(residual, rest, projected, priceChange, new(Residual: tolerance / 2, Share: FineShare));
            Dense.AddScaled(projected, 1, step.Primal);
            Dense.AddScaled(priceChange, 1, step.Prices);
        }
    }

    public void Project(double[] forces, ReadOnlySpan<double> primalResidual, double[] primal, double[] prices) =>
        Project(forces, primalResidual, primal, prices, new(Share: RoughShare));

    private void Project(
        double[] forces, ReadOnlySpan<double> primalResidual, double[] primal, double[] prices,
        IterativeSolver.Goal goal)
    {
        TensorPrimitives.Multiply(weights, forces, primal);
        form.ComputePrimalResidual(primal, primalResidual, prices);
        solver.Solve(prices, goal);
        form.MultiplyTransposed(prices, work);
        TensorPrimitives.MultiplyAdd(weights, work, primal, primal);
    }

    /// <summary>
    /// Nonlinear equations make many arcs concave even at an optimum, where a mirrored curvature would leave Newton's
    /// method only linear convergence. So it stays as it is wherever the barrier's own outweighs it.
    /// </summary>
    private void KeepConcavity(InteriorPoint point)
    {
        double[] own = hessian!.Diagonal;
        for (int arc = 0; arc < own.Length; arc++)
        {
            if (own[arc] < 0) diagonal[arc] = Math.Max(own[arc], (-MirroredShare * own[arc]) - point.Curvatures[arc]);
        }
    }

    private bool TryAddCouplings(NewtonStep step, double accuracy)
    {
        TensorPrimitives.Multiply(diagonal, step.Primal, work);
        double target = accuracy * accuracy * Dense.Dot(work, step.Primal), norm = 1;
        MultiplyCouplings(step.Primal, residual);
        TensorPrimitives.Negate<double>(residual, residual);
        Array.Clear(search);
        for (int iteration = 0; iteration < MostIterations && Measure(residual) > target; iteration++)
        {
            Iterations++;
            Project(residual, [], projected, priceChange, new(Share: FineShare));
            Dense.AddScaled(priceChange, 1, step.Prices);
            TensorPrimitives.Multiply(diagonal, projected, residual);
            (double previous, norm) = (norm, Dense.Dot(residual, projected));
            if (!(norm > 0)) break;
            TensorPrimitives.MultiplyAdd(search, norm / previous, projected, search);
            MultiplyCouplings(search, product);
            TensorPrimitives.MultiplyAdd(diagonal, search, product, product);
            double curvature = Dense.Dot(search, product);
            if (!(curvature > 0))
            {
                damping = Math.Min(1, (3 * damping) + 0.1);
                return false;
            }

            Dense.AddScaled(search, norm / curvature, step.Primal);
            Dense.AddScaled(product, -norm / curvature, residual);
        }

        return true;
    }

    private double Measure(double[] forces)
    {
        TensorPrimitives.Multiply(weights, forces, work);
        return Dense.Dot(work, forces);
    }

    private void MultiplyCouplings(double[] vector, double[] result)
    {
        Array.Clear(result);
        hessian!.AddCouplings(vector, result);
        if (damping > 0) TensorPrimitives.Multiply(result, 1 - damping, result);
    }
}
