using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Barrier;

/// <summary>A direction for every unknown of the barrier method.</summary>
internal sealed class NewtonStep(BarrierForm form)
{
    public double[] Primal { get; } = form.NewVector();

    public double[] Prices { get; } = form.NewPrices();

    public SideStep Lower { get; } = new(form.NewVector(), form.NewVector());

    public SideStep Upper { get; } = new(form.NewVector(), form.NewVector());

    /// <summary>The lengths at which a gap or a dual reaches zero.</summary>
    public StepLengths Reach { get; private set; }

    public bool IsFinite => double.IsFinite(Dense.LargestMagnitude(Primal) + Dense.LargestMagnitude(Prices));

    /// <summary>Solves for the step that meets its targets. The forces are work space.</summary>
    /// <remarks>It removes the point's primal residual, unless it is given another.</remarks>
    public void Solve(
        InteriorPoint point, INewtonSystem system, double[] forces, double accuracy, double[]? residual = null)
    {
        TensorPrimitives.Negate<double>(point.ReducedCosts, forces);
        point.Lower.AddPush(Lower, forces);
        point.Upper.AddPush(Upper, forces);
        system.Solve(forces, residual ?? point.PrimalResidual, this, accuracy);
        Measure(point);
    }

    /// <summary>Finds the duals' steps and the reach that go with the primal step.</summary>
    public void Measure(InteriorPoint point)
    {
        const double leastUse = 1e-3;
        var lower = point.Lower.Complete(Lower, Primal);
        var upper = point.Upper.Complete(Upper, Primal);
        double primal = 1 / Math.Max(leastUse, Math.Max(lower.Primal, upper.Primal));
        double dual = 1 / Math.Max(leastUse, Math.Max(lower.Dual, upper.Dual));
        Reach = new StepLengths(primal, dual);
    }
}

/// <summary>The products gap × dual that a step aims at, and the change in the duals.</summary>
internal readonly record struct SideStep(double[] Targets, double[] Duals);

internal readonly record struct StepLengths(double Primal, double Dual)
{
    public double Shorter => Math.Min(Primal, Dual);

    /// <summary>A share of each length plus an offset, and at most a whole step.</summary>
    public StepLengths Scaled(double share, double offset = 0) =>
        new(Math.Min(1, (share * Primal) + offset), Math.Min(1, (share * Dual) + offset));
}
