namespace Noxcb.Engine.Barrier;

/// <summary>A direction for every unknown of the barrier method.</summary>
internal sealed class NewtonStep(BarrierForm form)
{
    public double[] Primal { get; } = form.NewVector();

    public double[] Prices { get; } = form.NewPrices();

    public SideStep Lower { get; } = new(form.NewVector(), form.NewVector());

    public SideStep Upper { get; } = new(form.NewVector(), form.NewVector());

    /// <summary>The lengths at which a gap or a dual reaches zero.</summary>
    public StepLengths Reach { get; set; }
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
