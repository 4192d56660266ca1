namespace Noxcb.Engine.Barrier;

/// <summary>
/// The barrier's linear solver, for (H + Σ)·Δx − Aᵀ·Δy = forces and A·Δx = residual. H is the objective's Hessian and Σ
/// the barrier's curvature.
/// </summary>
internal interface INewtonSystem
{
    /// <summary>
    /// Whether each digit of a solve costs more work, so that no more should be asked than is needed.
    /// </summary>
    bool IsIterative => false;

    /// <summary>Factorises with a diagonal D in place of H + Σ, for <see cref="Project"/>.</summary>
    void Factor(double[] inverseDiagonal);

    /// <summary>Solves the system with that D.</summary>
    void Project(double[] forces, ReadOnlySpan<double> primalResidual, double[] primal, double[] prices);

    /// <summary>Factorises at a point, whose Hessian has been evaluated.</summary>
    void Factor(InteriorPoint point);

    /// <param name="forces">The right side by variable.</param>
    /// <param name="primalResidual">The right side by constraint.</param>
    /// <param name="step">Receives the primal and price steps.</param>
    /// <param name="accuracy">The share of the step that an iterative solver may leave in error.</param>
    void Solve(double[] forces, double[] primalResidual, NewtonStep step, double accuracy);

    /// <summary>Restores A·Δx = residual where rounding has lost more than the tolerance.</summary>
    /// <returns>The largest error that is left.</returns>
    double Refine(double[] primalResidual, NewtonStep step, double tolerance);

    /// <summary>Makes the next factorisation more stable. Returns false once more would spoil the steps.</summary>
    bool TryRegularise();
}
