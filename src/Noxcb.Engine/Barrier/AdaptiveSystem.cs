using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// Begins with the normal equations, and changes to the augmented system once the Hessian's couplings have cost more
/// conjugate gradients than factorising them would.
/// </summary>
internal sealed class AdaptiveSystem(BarrierForm form, Hessian hessian, Brake brake) : INewtonSystem
{
    /// <summary>The augmented system is not even analysed while one step takes fewer conjugate gradients.</summary>
    private const int ManyIterations = 100;

    /// <summary>
    /// The work of one of them, per entry of the factor and per variable, in operations of the dense kernel.
    /// </summary>
    private const double WorkPerEntry = 30, WorkPerVariable = 200;

    private INewtonSystem system = new NormalEquations(form, hessian, brake);

    public bool IsIterative => system.IsIterative;

    public void Factor(double[] inverseDiagonal) => system.Factor(inverseDiagonal);

    public void Project(double[] forces, ReadOnlySpan<double> primalResidual, double[] primal, double[] prices) =>
        system.Project(forces, primalResidual, primal, prices);

    public void Factor(InteriorPoint point)
    {
        if (system is NormalEquations { Iterations: > ManyIterations and var iterations }
            && form.AnalyseAugmented(hessian, brake) is { } pattern
            && pattern.Supernodes.Work < WorkOfNormalStep(iterations))
        {
            system = new AugmentedSystem(form, pattern, hessian, brake);
        }

        system.Factor(point);
    }

    public void Solve(double[] forces, double[] primalResidual, NewtonStep step, double accuracy) =>
        system.Solve(forces, primalResidual, step, accuracy);

    public double Refine(double[] primalResidual, NewtonStep step, double tolerance) =>
        system.Refine(primalResidual, step, tolerance);

    public bool TryRegularise() => system.TryRegularise();

    private double WorkOfNormalStep(int iterations) => form.Supernodes is { } normal
        ? normal.Work + (iterations * ((WorkPerEntry * normal.EntryCount) + (WorkPerVariable * form.Length)))
        : double.PositiveInfinity;
}
