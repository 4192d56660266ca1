using System.Runtime.CompilerServices;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>A sparse matrix that is written line by line and keeps its memory when cleared.</summary>
internal sealed class SparseLines
{
    private int[] starts = new int[16];
    private int[] indices = new int[64];
    private double[] values = new double[64];

    public int LineCount { get; private set; }

    public int EntryCount { get; private set; }

    public int[] Starts => starts;

    public int[] Indices => indices;

    public double[] Values => values;

    /// <summary>Takes over a matrix's arrays.</summary>
    public static SparseLines Of(SparseMatrix matrix) => new()
    {
        starts = matrix.Starts,
        indices = matrix.Indices,
        values = matrix.Values,
        LineCount = matrix.LineCount,
        EntryCount = matrix.EntryCount,
    };

    public LineEntries EntriesOf(int line) => new(this, line);

    /// <summary>Each index in either of two ascending lines, with its value in both.</summary>
    public LinePair Zip(int first, int second) => new(this, first, second);

    public void Clear() => (LineCount, EntryCount) = (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        if (EntryCount == indices.Length) Reserve(LineCount, EntryCount + 1);
        indices.At(EntryCount) = index;
        values.At(EntryCount++) = value;
    }

    /// <summary>A view that lasts until the lines next change.</summary>
    public SparseMatrix ToMatrix(int lineLength) => new(lineLength, starts[..(LineCount + 1)], indices, values);

    public void EndLine()
    {
        if (LineCount + 2 > starts.Length) Reserve(LineCount + 1, EntryCount);
        starts[++LineCount] = EntryCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int line, double[] vector) =>
        SparseMatrix.Dot(indices, values, starts.At(line), starts.At(line + 1), vector);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLineTo(int line, double factor, double[] vector)
    {
        var places = indices;
        var entries = values;
        for (int k = starts.At(line), end = starts.At(line + 1); k < end; k++)
        {
            vector.At(places.At(k)) += factor * entries.At(k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLineTo(int line, double factor, WorkVector vector)
    {
        for (int k = starts.At(line), end = starts.At(line + 1); k < end; k++)
        {
            vector.Add(indices.At(k), factor * values.At(k));
        }
    }

    /// <summary>Replaces each index by its image, and drops the entries whose image is negative.</summary>
    public void Renumber(int[] images)
    {
        int kept = 0;
        for (int line = 0, k = 0; line < LineCount; line++)
        {
            for (int end = starts[line + 1]; k < end; k++)
            {
                indices[kept] = images[indices[k]];
                values[kept] = values[k];
                if (indices[kept] >= 0) kept++;
            }

            starts[line + 1] = kept;
        }

        EntryCount = kept;
    }

    /// <summary>Becomes the transpose of a matrix whose indices lie below <paramref name="lineCount"/>.</summary>
    public void SetToTranspose(SparseLines source, int lineCount)
    {
        Reserve(lineCount, source.EntryCount);
        LineCount = lineCount;
        EntryCount = source.EntryCount;
        Array.Clear(starts, 0, lineCount + 1);
        for (int k = 0; k < EntryCount; k++) starts[source.indices[k]]++;
        for (int line = 0; line < lineCount; line++) starts[line + 1] += starts[line];
        for (int line = source.LineCount - 1; line >= 0; line--)
        {
            for (int k = source.starts[line]; k < source.starts[line + 1]; k++)
            {
                int place = --starts[source.indices[k]];
                indices[place] = line;
                values[place] = source.values[k];
            }
        }
    }

    private void Reserve(int lineCount, int entryCount)
    {
        Buffers.Grow(ref starts, lineCount + 1);
        Buffers.Grow(ref indices, entryCount);
        Buffers.Grow(ref values, indices.Length);
    }

    public struct LineEntries(SparseLines lines, int line)
    {
        private readonly int end = lines.starts[line + 1];
        private int place = lines.starts[line] - 1;

        public readonly (int Index, double Value) Current => (lines.indices[place], lines.values[place]);

        public readonly LineEntries GetEnumerator() => this;

        public bool MoveNext() => ++place < end;
    }

    public struct LinePair(SparseLines lines, int first, int second)
    {
        private readonly int firstEnd = lines.starts[first + 1];
        private readonly int secondEnd = lines.starts[second + 1];
        private int inFirst = lines.starts[first];
        private int inSecond = lines.starts[second];

        public (int Index, double First, double Second) Current { get; private set; }

        public readonly LinePair GetEnumerator() => this;

        public bool MoveNext()
        {
            int left = inFirst < firstEnd ? lines.indices[inFirst] : int.MaxValue;
            int right = inSecond < secondEnd ? lines.indices[inSecond] : int.MaxValue;
            int index = Math.Min(left, right);
            if (index == int.MaxValue) return false;
            double firstValue = left == index ? lines.values[inFirst++] : 0;
            double secondValue = right == index ? lines.values[inSecond++] : 0;
            Current = (index, firstValue, secondValue);
            return true;
        }
    }
}
