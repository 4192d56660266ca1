using System.Runtime.InteropServices;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// García's orders for a matrix with at most two entries in a column, found in linear time. Its blocks are cycles, so
/// each has one spike. The matrix need not be square: spare columns are left out, and so are rows that run out of them.
/// </summary>
internal sealed class BlockTriangularForm(int rowCount)
{
    private readonly ListPool<int> columnsOf = new();
    private readonly List<(int First, int Second)> columns = [];
    private readonly List<Pivot> pivots = [];
    private readonly Queue<int> singletons = new();
    private readonly int[] counts = new int[rowCount];
    private bool[] isUsed = [];

    public void Clear() => columns.Clear();

    /// <summary>Adds a column with entries in two rows, which are the same if it has one.</summary>
    public void Add(int first, int second) => columns.Add((first, second));

    /// <summary>Algorithm 2.1: the triangular columns, then the blocks.</summary>
    public ReadOnlySpan<Pivot> ByColumns()
    {
        Count();
        PeelSingletons(block: 0);
        for (int spike = 0, block = 0; spike < columns.Count; spike++)
        {
            if (isUsed[spike]) continue;

            // The spike's second row is held back, so the chain runs from its first row round to it.
            var (first, last) = columns[spike];
            isUsed[spike] = true;
            counts[last] = -1;
            Release(first);
            PeelSingletons(++block);
            Assign(last, spike, block);
        }

        return CollectionsMarshal.AsSpan(pivots);
    }

    /// <summary>
    /// Algorithm 2.2, for the transpose: the blocks, then the triangular part. Each step is the mirror of one in 2.1,
    /// so that order is turned round.
    /// </summary>
    public ReadOnlySpan<Pivot> ByRows()
    {
        ByColumns();
        pivots.Reverse();
        return CollectionsMarshal.AsSpan(pivots);
    }

    private void Count()
    {
        Buffers.Grow(ref isUsed, columns.Count);
        Array.Clear(isUsed);
        pivots.Clear();
        columnsOf.Reset(rowCount);
        for (int column = 0; column < columns.Count; column++)
        {
            columnsOf.Add(columns[column].First, column);
            if (columns[column].Second != columns[column].First) columnsOf.Add(columns[column].Second, column);
        }

        for (int row = 0; row < rowCount; row++)
        {
            counts[row] = columnsOf[row].Length;
            if (counts[row] == 1) singletons.Enqueue(row);
        }
    }

    private void PeelSingletons(int block)
    {
        while (singletons.TryDequeue(out int row))
        {
            if (counts[row] == 1) Assign(row, FirstUnused(row), block);
        }
    }

    private int FirstUnused(int row)
    {
        int place = 0;
        while (isUsed[columnsOf[row][place]]) place++;
        return columnsOf[row][place];
    }

    /// <summary>An assigned row leaves the matrix, and takes any spare columns with it.</summary>
    private void Assign(int row, int column, int block)
    {
        pivots.Add(new Pivot(row, column, block));
        counts[row] = -1;
        foreach (int other in columnsOf[row])
        {
            if (!isUsed[other]) Release(columns[other].First + columns[other].Second - row);
            isUsed[other] = true;
        }
    }

    private void Release(int row)
    {
        if (--counts[row] == 1) singletons.Enqueue(row);
    }

    /// <summary>A place on the diagonal. The block is 0 for the triangular part.</summary>
    public readonly record struct Pivot(int Row, int Column, int Block);
}
