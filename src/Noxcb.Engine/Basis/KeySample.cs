using System.Numerics;
using System.Runtime.CompilerServices;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Basis;

/// <summary>
/// Single entries of K⁻¹·v, without the solve. A forest arc carries the sum of v over its subtree, which in preorder is
/// the difference of two prefix sums. That difference rounds as the whole sum does, which is good enough for pricing.
/// </summary>
internal sealed class KeySample(KeyBasis key)
{
    private readonly int[] ends = key.Forest.Ends;
    private readonly double[] signs = key.Forest.Signs;
    private readonly int firstSlack = key.PositionOfRow(0);

    /// <summary>The sum of the first k marked entries.</summary>
    private readonly double[] sums = new double[key.End + WorkVector.WordSize];

    /// <summary>The number of marks before each word.</summary>
    private readonly int[] ranks = new int[(key.End / WorkVector.WordSize) + 1];

    private double[] values = [];
    private ulong[] marks = [];

    /// <summary>Takes the right side, which must not change while it is sampled.</summary>
    public void Load(WorkVector vector)
    {
        var entries = values = vector.Values;
        var prefixes = sums;
        marks = vector.Marks;
        var scales = key.Forest.Scales;
        double sum = 0;
        int count = 0;
        for (int word = 0; word < ranks.Length; word++)
        {
            ranks[word] = count;
            int first = word * WorkVector.WordSize;
            ulong bits = marks.At(word);
            if (bits == 0 || first >= firstSlack) continue;
            if (firstSlack - first < WorkVector.WordSize) bits &= (1UL << firstSlack) - 1;
            foreach (int position in new SetBits(word, bits))
            {
                sum += scales.Length == 0 ? entries.At(position) : entries.At(position) * scales.At(position);
                prefixes.At(++count) = sum;
            }
        }
    }

    public double At(int position)
    {
        if (position < firstSlack) return OfForestArc(position);
        var lines = key.ByRow;
        double slack = -values.At(position);
        for (int k = lines.Starts.At(position), end = lines.Starts.At(position + 1); k < end; k++)
        {
            slack += lines.Values.At(k) * OfForestArc(lines.Indices.At(k));
        }

        return slack;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OfForestArc(int position) =>
        signs.At(position) * (SumBefore(ends.At(position)) - SumBefore(position));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumBefore(int position)
    {
        int word = position >> 6;
        return sums.At(ranks.At(word) + BitOperations.PopCount(marks.At(word) & ((1UL << position) - 1)));
    }
}
