namespace Noxcb.Engine.Tests.Solving;

/// <summary>A user's objective that sums a function of each arc and its flow.</summary>
internal class Separable(Func<int, double, double> value, Func<int, double, double> slope) : IObjective
{
    public static Separable Quartic(double[] weights, bool withHessian) => Create(
        weights.Length,
        (arc, flow) => weights[arc] * Math.Pow(flow, 4),
        (arc, flow) => 4 * weights[arc] * Math.Pow(flow, 3),
        withHessian ? (arc, flow) => 12 * weights[arc] * flow * flow : null);

    public static Separable Create(
        int arcCount, Func<int, double, double> value, Func<int, double, double> slope,
        Func<int, double, double> curvature) =>
        curvature is null ? new Separable(value, slope) : new Curved(arcCount, value, slope, curvature);

    public double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        double total = 0;
        for (int arc = 0; arc < flows.Length; arc++)
        {
            total += value(arc, flows[arc]);
            gradient[arc] = slope(arc, flows[arc]);
        }

        return total;
    }

    private sealed class Curved(
        int arcCount, Func<int, double, double> value, Func<int, double, double> slope, Func<int, double,
        double> curvature)
        : Separable(value, slope), IObjectiveWithHessian
    {
        public IReadOnlyList<(int First, int Second)> HessianPattern =>
            [.. Enumerable.Range(0, arcCount).Select(arc => (arc, arc))];

        public void EvaluateHessian(ReadOnlySpan<double> flows, Span<double> values)
        {
            for (int arc = 0; arc < flows.Length; arc++) values[arc] = curvature(arc, flows[arc]);
        }
    }
}
