using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// The sextic part of EIO1, (6.2) in the thesis: Σ w[j]·(x[j]·x[j+1]·x[j+2])² over all arcs but the last,
/// with 1 for the flow past the end.
/// </summary>
internal sealed class Eio1Products : ObjectiveTerm
{
    // Arc j is at j + Margin in the padded arrays, so that the loops need no special first or last step.
    private const int Margin = 2;

    private readonly int count;
    private readonly double[] weights;
    private readonly double[] padded;
    private readonly double[] multipliers;
    private readonly double[] slopes;

    public Eio1Products(double[] costs, double factor)
    {
        count = costs.Length;
        int length = Lanes.Padded(count) + (2 * Margin);
        weights = new double[length];
        padded = new double[length];
        multipliers = new double[length];
        slopes = new double[length];
        for (int arc = 0; arc < count - 1; arc++) weights[arc + Margin] = factor * costs[arc];
        padded[count + Margin] = 1;
        Pairs = [.. PairsAtDistance(1), .. PairsAtDistance(2)];
    }

    public override double Add(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        flows.CopyTo(padded.AsSpan(Margin));
        var total = Vector256<double>.Zero;
        for (int j = Margin; j < count + Margin; j += Lanes.Width)
        {
            var product = padded.Load(j) * padded.Load(j + 1) * padded.Load(j + 2);
            var weighted = weights.Load(j) * product;
            total += weighted * product;
            multipliers.Store(j, weighted + weighted);
        }

        for (int j = Margin; j < count + Margin; j += Lanes.Width)
        {
            var before = padded.Load(j - 1);
            var after = padded.Load(j + 1);
            var asFirst = multipliers.Load(j) * after * padded.Load(j + 2);
            var asSecond = multipliers.Load(j - 1) * before * after;
            var asThird = multipliers.Load(j - 2) * padded.Load(j - 2) * before;
            slopes.Store(j, asFirst + asSecond + asThird);
        }

        TensorPrimitives.Add(gradient, slopes.AsSpan(Margin, count), gradient);
        return Vector256.Sum(total);
    }

    public override void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings)
    {
        couplings.Clear();
        var diagonal = hessian.Diagonal;
        for (int j = 0; j < count - 1; j++)
        {
            double first = flows[j], second = flows[j + 1], third = j + 2 < count ? flows[j + 2] : 1;
            double twice = 2 * weights[j + Margin], mixed = 2 * twice * first * second * third;
            diagonal[j] += twice * second * second * third * third;
            diagonal[j + 1] += twice * first * first * third * third;
            couplings[j] += mixed * third;
            if (j + 2 == count) continue;
            diagonal[j + 2] += twice * first * first * second * second;
            couplings[j + 1] += mixed * first;
            couplings[count - 1 + j] = mixed * second;
        }
    }

    private IEnumerable<(int, int)> PairsAtDistance(int distance) =>
        Enumerable.Range(0, Math.Max(0, count - distance)).Select(arc => (arc, arc + distance));
}
