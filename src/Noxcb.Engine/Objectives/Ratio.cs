using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Objectives;

/// <summary>The linear-fractional cost (c·x + β) / (d·x + γ). Its Hessian is dense, so it gives none.</summary>
internal sealed class Ratio(Model model) : ObjectiveTerm
{
    public override bool HasHessian => false;

    public override double Add(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        double below = model.DenominatorAt(flows);
        double ratio = (Dense.Dot(model.Costs, flows) + model.Family.First) / below;
        Dense.AddScaled(model.Costs, 1 / below, gradient);
        Dense.AddScaled(model.Denominator, -ratio / below, gradient);
        return ratio;
    }

    public override void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings) =>
        throw new NotSupportedException();
}
