using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>The costs that are not quadratic, each a smooth function of one arc's flow.</summary>
internal sealed class ArcFunctions : IObjectiveWithHessian
{
    private readonly List<(int First, int Second)> pattern = [];
    private readonly List<Func<double, (double Value, double Slope, double Curvature)>> functions = [];

    public IReadOnlyList<(int First, int Second)> HessianPattern => pattern;

    public void Add(int arc, Func<double, (double Value, double Slope, double Curvature)> function)
    {
        pattern.Add((arc, arc));
        functions.Add(function);
    }

    public double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        double total = 0;
        for (int k = 0; k < pattern.Count; k++)
        {
            var (value, slope, _) = functions[k](flows[pattern[k].First]);
            total += value;
            gradient[pattern[k].First] += slope;
        }

        return total;
    }

    public void EvaluateHessian(ReadOnlySpan<double> flows, Span<double> values)
    {
        for (int k = 0; k < pattern.Count; k++) values[k] = functions[k](flows[pattern[k].First]).Curvature;
    }
}
