using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// Second derivatives as a diagonal, plus symmetric couplings between pairs of arcs, plus weight × v v'.
/// The last part would be dense if written out.
/// </summary>
internal sealed class Hessian(int size, (int First, int Second)[] pairs, double[] rankOneVector)
{
    private readonly (int Start, int Length)[] runs = FindRuns(pairs);

    public double[] Diagonal { get; } = new double[size];

    /// <summary>The coupled arcs, which always differ. A pair may come more than once.</summary>
    public (int First, int Second)[] Pairs { get; } = pairs;

    public double[] Couplings { get; } = new double[pairs.Length];

    /// <summary>The vector v, or empty.</summary>
    public double[] RankOneVector { get; } = rankOneVector;

    public double RankOneWeight { get; set; }

    public bool IsFinite =>
        double.IsFinite(Dense.LargestMagnitude(Diagonal) + Dense.LargestMagnitude(Couplings) + RankOneWeight);

    public void ClearNonFinite()
    {
        if (!double.IsFinite(RankOneWeight)) RankOneWeight = 0;
        foreach (double[] entries in (double[][])[Diagonal, Couplings])
        {
            for (int k = 0; k < entries.Length; k++) entries[k] = double.IsFinite(entries[k]) ? entries[k] : 0;
        }
    }

    /// <summary>
    /// What is left of this multiple of each diagonal entry once the sizes of its couplings are taken off. The rank-one
    /// part does not count.
    /// </summary>
    public double[] MeasureDominance(double factor)
    {
        double[] left = Array.ConvertAll(Diagonal, entry => factor * entry);
        foreach (var ((first, second), coupling) in Pairs.Zip(Couplings))
        {
            left[first] -= Math.Abs(coupling);
            left[second] -= Math.Abs(coupling);
        }

        return left;
    }

    /// <summary>Sets the first entries of the product, one per arc.</summary>
    public void Multiply(double[] vector, double[] product)
    {
        TensorPrimitives.Multiply(Diagonal, vector.AsSpan(0, Diagonal.Length), product);
        AddCouplings(vector, product);
    }

    /// <summary>Adds the product with everything but <see cref="Diagonal"/>.</summary>
    public void AddCouplings(double[] vector, double[] product)
    {
        int count = Diagonal.Length;
        foreach (var (start, length) in runs)
        {
            var (first, second) = Pairs.At(start);
            AddProducts(start, length, vector, second, product, first);
            AddProducts(start, length, vector, first, product, second);
        }

        if (RankOneVector.Length == 0) return;
        double factor = RankOneWeight * TensorPrimitives.Dot(RankOneVector, vector.AsSpan(0, count));
        TensorPrimitives.MultiplyAdd(RankOneVector, factor, product.AsSpan(0, count), product);
    }

    /// <summary>Stretches of pairs in which both arcs count up by one, as along a band.</summary>
    private static (int Start, int Length)[] FindRuns((int First, int Second)[] pairs)
    {
        var runs = new List<(int, int)>();
        for (int start = 0, end = 1; start < pairs.Length; start = end++)
        {
            while (end < pairs.Length && pairs[end] == (pairs[end - 1].First + 1, pairs[end - 1].Second + 1)) end++;
            runs.Add((start, end - start));
        }

        return [.. runs];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddProducts(int start, int length, double[] vector, int from, double[] product, int to)
    {
        var couplings = Couplings;
        int k = 0;
        for (; k + Lanes.Width <= length; k += Lanes.Width)
        {
            product.Store(
                to + k, Lanes.MultiplyAdd(couplings.Load(start + k), vector.Load(from + k), product.Load(to + k)));
        }

        for (; k < length; k++) product.At(to + k) += couplings.At(start + k) * vector.At(from + k);
    }
}
