using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// A dense array with one bit per entry that may be nonzero. Sparse work costs what it touches, visits entries in
/// order without sorting, and turns into dense work when every bit is set.
/// </summary>
internal sealed class WorkVector
{
    public const int WordSize = 64;

    public WorkVector(int length)
    {
        Marks = new ulong[(length / WordSize) + 1];
        Values = new double[Marks.Length * WordSize];
    }

    public double[] Values { get; }

    public ulong[] Marks { get; }

    public ref double this[int index] => ref Values.At(index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(int index) => Marks.At(index >> 6) |= 1UL << index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        Values.At(index) += value;
        Mark(index);
    }

    public void MarkRange(int start, int end)
    {
        if (start >= end) return;
        int first = start >> 6, last = (end - 1) >> 6;
        ulong fromStart = ulong.MaxValue << start, toEnd = ulong.MaxValue >> (63 - ((end - 1) & 63));
        if (first == last)
        {
            Marks[first] |= fromStart & toEnd;
            return;
        }

        Marks[first] |= fromStart;
        Marks.AsSpan(first + 1, last - first - 1).Fill(ulong.MaxValue);
        Marks[last] |= toEnd;
    }

    public int CountMarks()
    {
        int count = 0;
        foreach (ulong word in Marks) count += BitOperations.PopCount(word);
        return count;
    }

    public void Clear()
    {
        var marks = Marks;
        var values = Values;
        for (int word = 0; word < marks.Length; word++)
        {
            if (marks[word] == 0) continue;
            marks[word] = 0;
            for (int k = 0; k < WordSize; k += Lanes.Width) values.Store((word * WordSize) + k, Vector256<double>.Zero);
        }
    }

    /// <summary>Copies this vector to one that is clear.</summary>
    public void CopyTo(WorkVector target)
    {
        var marks = Marks;
        var values = Values;
        var copies = target.Values;
        for (int word = 0; word < marks.Length; word++)
        {
            if (marks[word] == 0) continue;
            target.Marks[word] = marks[word];
            for (int k = word * WordSize; k < (word + 1) * WordSize; k += Lanes.Width) copies.Store(k, values.Load(k));
        }
    }

    /// <summary>Sets entries no larger than the tolerance to zero, and leaves only the others marked.</summary>
    public void DropBelow(double tolerance)
    {
        var marks = Marks;
        var values = Values;
        var limit = Vector256.Create(tolerance);
        for (int word = 0; word < marks.Length; word++)
        {
            if (marks[word] == 0) continue;
            ulong kept = 0;
            for (int k = 0; k < WordSize; k += Lanes.Width)
            {
                var entries = values.Load((word * WordSize) + k);
                var large = Vector256.GreaterThan(Vector256.Abs(entries), limit);
                values.Store((word * WordSize) + k, entries & large);
                kept |= (ulong)large.ExtractMostSignificantBits() << k;
            }

            marks[word] = kept;
        }
    }

    public double SquaredNorm()
    {
        var marks = Marks;
        var values = Values;
        var total = Vector256<double>.Zero;
        for (int word = 0; word < marks.Length; word++)
        {
            if (marks[word] == 0) continue;
            var part = Vector256<double>.Zero;
            for (int k = word * WordSize; k < (word + 1) * WordSize; k += Lanes.Width)
            {
                part = Lanes.MultiplyAdd(values.Load(k), values.Load(k), part);
            }

            total += part;
        }

        return Vector256.Sum(total);
    }

    /// <summary>The marked indices, ascending.</summary>
    public Enumerator GetEnumerator() => new(Marks);

    public struct Enumerator(ulong[] marks)
    {
        private int word = -1;
        private ulong bits;

        public int Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (bits == 0)
            {
                if (++word >= marks.Length) return false;
                bits = marks.At(word);
            }

            Current = (word * WordSize) + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            return true;
        }
    }
}
