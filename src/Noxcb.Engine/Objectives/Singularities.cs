using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// Finds points next to one at which a derivative is not finite, as that of √x is at 0. The derivative there stands in
/// for the one that is missing.
/// </summary>
internal sealed class Singularities(Model model)
{
    /// <summary>
    /// A fixed arc at zero moves by this, which turns 0/0 into its limit and changes no other number.
    /// </summary>
    private const double Trace = 1e-100;

    private const double RelativeMargin = 1e-12;

    /// <summary>A flow that is on no bound may lie at either edge of a function's domain.</summary>
    public static ReadOnlySpan<int> Sides => [1, -1];

    public static bool AreFinite(ReadOnlySpan<double> values) => double.IsFinite(Dense.LargestMagnitude(values));

    /// <summary>How far an arc's flow moves from a singular value.</summary>
    public double MarginAt(int arc, double flow) =>
        Math.Min((model.Upper[arc] - model.Lower[arc]) / 4, RelativeMargin * (1 + Math.Abs(flow)));

    /// <summary>The flows, with each arc whose derivative is not finite moved off its bound, or to one side.</summary>
    public double[] StepAside(ReadOnlySpan<double> flows, ReadOnlySpan<double> derivatives, int side)
    {
        double[] moved = [.. flows];
        for (int arc = 0; arc < moved.Length; arc++)
        {
            double flow = flows[arc];
            if (IsFixed(arc) && flow == 0 && model.UserObjectives.Length == 0) moved[arc] = Trace;
            if (IsFixed(arc) || double.IsFinite(derivatives[arc])) continue;
            double step = side * MarginAt(arc, flow);
            bool isWithin = flow + step >= model.Lower[arc] && flow + step <= model.Upper[arc];
            moved[arc] = isWithin ? flow + step : flow - step;
        }

        return moved;
    }

    /// <summary>A fixed arc cannot move, so a slope that it lacks is put at zero.</summary>
    public void ClearFixed(Span<double> gradient)
    {
        for (int arc = 0; arc < gradient.Length; arc++)
        {
            if (IsFixed(arc) && !double.IsFinite(gradient[arc])) gradient[arc] = 0;
        }
    }

    public void ClearFixed(Hessian hessian)
    {
        for (int arc = 0; arc < hessian.Diagonal.Length; arc++)
        {
            if (IsFixed(arc)) hessian.Diagonal[arc] = 0;
        }

        for (int k = 0; k < hessian.Pairs.Length; k++)
        {
            if (IsFixed(hessian.Pairs[k].First) || IsFixed(hessian.Pairs[k].Second)) hessian.Couplings[k] = 0;
        }
    }

    /// <summary>
    /// Drops the huge curvature of a concave function, such as √x, next to its singularity. It holds over no step that
    /// can be taken, yet would shrink every step through the arc to nothing.
    /// </summary>
    public void ClearConcave(Hessian hessian, ReadOnlySpan<double> flows, double[] nearby)
    {
        double sense = model.Maximizes ? -1 : 1;
        for (int arc = 0; arc < nearby.Length; arc++)
        {
            if (nearby[arc] != flows[arc] && sense * hessian.Diagonal[arc] < 0) hessian.Diagonal[arc] = 0;
        }
    }

    private bool IsFixed(int arc) => model.Lower[arc] == model.Upper[arc];
}
