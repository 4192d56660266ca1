using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// The Namur function, (6.1) in the thesis, less its sum of squares:
/// (Σ √(1 + x[j]² + (x[j] − x[j+1])²) + (10 − x[0] + x[1] − …)⁴ / c₃) / c₂.
/// </summary>
internal sealed class NamurCouplings : ObjectiveTerm
{
    private const double Offset = 10;

    private readonly int count;
    private readonly double quarticWeight;
    private readonly double[] weights;
    private readonly double[] padded;
    private readonly double[] ownSlopes;
    private readonly double[] nextSlopes;

    public NamurCouplings(int arcCount, double c2, double c3)
    {
        count = arcCount;
        quarticWeight = 1 / (c2 * c3);
        int length = Lanes.Padded(count) + 1;
        weights = new double[length];
        padded = new double[length];
        ownSlopes = new double[length];
        nextSlopes = new double[length];
        weights.AsSpan(0, count - 1).Fill(1 / c2);
        Signs = [.. Enumerable.Range(0, count).Select(arc => arc % 2 == 0 ? -1.0 : 1.0)];
        Pairs = [.. Enumerable.Range(0, count - 1).Select(arc => (arc, arc + 1))];
    }

    /// <summary>The signs in the quartic's sum: the vector of the Hessian's rank-one part.</summary>
    public double[] Signs { get; }

    public override double Add(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        flows.CopyTo(padded);
        var total = Vector256<double>.Zero;
        for (int j = 0; j < count; j += Lanes.Width)
        {
            var flow = padded.Load(j);
            var difference = flow - padded.Load(j + 1);
            var root = Vector256.Sqrt(Vector256<double>.One + (flow * flow) + (difference * difference));
            var factor = weights.Load(j) / root;
            total += weights.Load(j) * root;
            ownSlopes.Store(j, factor * (flow + difference));
            nextSlopes.Store(j + 1, factor * difference);
        }

        double sum = Offset + TensorPrimitives.Dot(Signs, flows), cube = sum * sum * sum;
        TensorPrimitives.Add(gradient, ownSlopes.AsSpan(0, count), gradient);
        TensorPrimitives.Subtract(gradient, nextSlopes.AsSpan(0, count), gradient);
        TensorPrimitives.MultiplyAdd(Signs, 4 * quarticWeight * cube, gradient, gradient);
        return Vector256.Sum(total) + (quarticWeight * cube * sum);
    }

    public override void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings)
    {
        for (int j = 0; j < count - 1; j++)
        {
            double flow = flows[j], difference = flow - flows[j + 1];
            double inverseRoot = 1 / Math.Sqrt(1 + (flow * flow) + (difference * difference));
            double own = (flow + difference) * inverseRoot, next = -difference * inverseRoot;
            double factor = weights[j] * inverseRoot;
            hessian.Diagonal[j] += factor * (2 - (own * own));
            hessian.Diagonal[j + 1] += factor * (1 - (next * next));
            couplings[j] = factor * (-1 - (own * next));
        }

        double sum = Offset + TensorPrimitives.Dot(Signs, flows);
        hessian.RankOneWeight += 12 * quarticWeight * sum * sum;
    }
}
