using System.Diagnostics;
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

    /// <summary>Up to this many marks in a word, visiting each beats a vector loop over the word.</summary>
    private const int FewMarks = 6;

    public WorkVector(int length)
    {
        Marks = new ulong[((length / WordSize / MarkedWords.Stride) + 1) * MarkedWords.Stride];
        Values = new double[((length / WordSize) + 1) * WordSize];
    }

    public double[] Values { get; }

    public ulong[] Marks { get; }

    /// <summary>The words that have a mark.</summary>
    public MarkedWords Words => new(Marks);

    public ref double this[int index] => ref Values.At(index);

    public bool HasFewIn(int word) => BitOperations.PopCount(Marks.At(word)) <= FewMarks;

    public SetBits IndicesIn(int word) => new(word, Marks.At(word));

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
        foreach (int word in Words) count += BitOperations.PopCount(Marks.At(word));
        return count;
    }

    public void Clear()
    {
        var values = Values;
        foreach (int word in Words)
        {
            if (HasFewIn(word))
            {
                foreach (int index in IndicesIn(word)) values.At(index) = 0;
            }
            else
            {
                for (int k = 0; k < WordSize; k += Lanes.Width) values.Store((word * WordSize) + k, default);
            }

            Marks.At(word) = 0;
        }

        Debug.Assert(Array.TrueForAll(values, value => value == 0), "An entry was set without its mark.");
    }

    /// <summary>Copies this vector to one that is clear.</summary>
    public void CopyTo(WorkVector target)
    {
        var values = Values;
        var copies = target.Values;
        foreach (int word in Words)
        {
            target.Marks[word] = Marks.At(word);
            if (HasFewIn(word))
            {
                foreach (int index in IndicesIn(word)) copies.At(index) = values.At(index);
                continue;
            }

            for (int k = word * WordSize; k < (word + 1) * WordSize; k += Lanes.Width) copies.Store(k, values.Load(k));
        }
    }

    /// <summary>Adds a multiple of this vector to an array that is padded in the same way.</summary>
    public void AddTo(double[] target, double factor)
    {
        var values = Values;
        foreach (int word in Words)
        {
            if (HasFewIn(word))
            {
                foreach (int index in IndicesIn(word)) target.At(index) += factor * values.At(index);
            }
            else Dense.AddScaled(ref values.At(word * WordSize), factor, ref target.At(word * WordSize), WordSize);
        }
    }

    public void AddTo(WorkVector target, double factor)
    {
        AddTo(target.Values, factor);
        foreach (int word in Words) target.Marks[word] |= Marks.At(word);
    }

    public double LargestMagnitude()
    {
        var largest = Vector256<double>.Zero;
        foreach (int word in Words)
        {
            for (int k = word * WordSize; k < (word + 1) * WordSize; k += Lanes.Width)
            {
                largest = Vector256.MaxNative(largest, Vector256.Abs(Values.Load(k)));
            }
        }

        return Lanes.Largest(largest);
    }

    /// <summary>Sets entries no larger than the tolerance to zero, and leaves only the others marked.</summary>
    public void DropBelow(double tolerance)
    {
        foreach (int word in Words)
        {
            Marks.At(word) = HasFewIn(word) ? DropMarked(word, tolerance) : DropInWord(word, tolerance);
        }
    }

    public double SquaredNorm()
    {
        var values = Values;
        var total = Vector256<double>.Zero;
        foreach (int word in Words)
        {
            var part = Vector256<double>.Zero;
            for (int k = word * WordSize; k < (word + 1) * WordSize; k += Lanes.Width)
            {
                part = Lanes.MultiplyAdd(values.Load(k), values.Load(k), part);
            }

            total += part;
        }

        return Vector256.Sum(total);
    }

    /// <summary>The marked indices, ascending. Those marked meanwhile may or may not come.</summary>
    public Enumerator GetEnumerator() => new(Marks);

    /// <summary>The same from an index on.</summary>
    public Tail From(int start) => new(Marks, start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong DropMarked(int word, double tolerance)
    {
        ulong kept = 0;
        foreach (int index in IndicesIn(word))
        {
            if (Math.Abs(this[index]) > tolerance) kept |= 1UL << index;
            else this[index] = 0;
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong DropInWord(int word, double tolerance)
    {
        var values = Values;
        var limit = Vector256.Create(tolerance);
        ulong kept = 0;
        for (int k = 0; k < WordSize; k += Lanes.Width)
        {
            var entries = values.Load((word * WordSize) + k);
            var large = Vector256.GreaterThan(Vector256.Abs(entries), limit);
            values.Store((word * WordSize) + k, entries & large);
            kept |= (ulong)large.ExtractMostSignificantBits() << k;
        }

        return kept;
    }

    public struct Tail(ulong[] marks, int start)
    {
        private int word = start >> 6;
        private ulong bits = marks[start >> 6] & (ulong.MaxValue << start);

        public int Current { get; private set; }

        public readonly Tail GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (bits == 0)
            {
                if (++word == marks.Length) return false;
                bits = marks.At(word);
            }

            Current = (word * WordSize) + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            return true;
        }
    }

    public struct Enumerator(ulong[] marks)
    {
        private MarkedWords words = new(marks);
        private ulong bits;

        public int Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (bits == 0)
            {
                if (!words.MoveNext()) return false;
                bits = marks.At(words.Current);
            }

            Current = (words.Current * WordSize) + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            return true;
        }
    }
}
