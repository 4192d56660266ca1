using System.Numerics.Tensors;

namespace Noxcb.Engine.Objectives;

/// <summary>An objective supplied through the public interface.</summary>
internal sealed class UserTerm : ObjectiveTerm
{
    private readonly IObjective objective;
    private readonly (int First, int Second)[] pattern;
    private readonly double[] slopes;
    private readonly double[] values;

    public UserTerm(IObjective objective, int arcCount)
    {
        this.objective = objective;
        pattern = objective is IObjectiveWithHessian curved ? [.. curved.HessianPattern] : [];
        foreach (var (first, second) in pattern)
        {
            if ((uint)first < arcCount && (uint)second < arcCount) continue;
            throw new ArgumentException(
                $"The Hessian pattern names the pair ({first}, {second}), but the arcs are 0 to {arcCount - 1}.");
        }

        Pairs = Array.FindAll(pattern, pair => pair.First != pair.Second);
        slopes = new double[arcCount];
        values = new double[pattern.Length];
    }

    public override bool HasHessian => objective is IObjectiveWithHessian;

    public override double Add(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        Array.Clear(slopes);
        double value = objective.Evaluate(flows, slopes);
        TensorPrimitives.Add(gradient, slopes, gradient);
        return value;
    }

    public override void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings)
    {
        Array.Clear(values);
        ((IObjectiveWithHessian)objective).EvaluateHessian(flows, values);
        int next = 0;
        for (int k = 0; k < pattern.Length; k++)
        {
            if (pattern[k].First == pattern[k].Second) hessian.Diagonal[pattern[k].First] += values[k];
            else couplings[next++] = values[k];
        }
    }
}
