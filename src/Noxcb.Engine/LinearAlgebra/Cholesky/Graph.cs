namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>The pattern of a symmetric matrix without its diagonal.</summary>
internal sealed class Graph(int[] starts, int[] neighbours)
{
    public int Size => starts.Length - 1;

    public int[] Starts => starts;

    public int[] Neighbours => neighbours;

    /// <summary>The pattern of A·Aᵀ, or null if it has more entries than the limit.</summary>
    public static Graph? OfProduct(SparseMatrix rows, SparseMatrix columns, int mostEntries)
    {
        var starts = new int[rows.LineCount + 1];
        var seenBy = Buffers.Filled(rows.LineCount, -1);
        var neighbours = new int[rows.EntryCount];
        for (int row = 0, count = 0; row < rows.LineCount; starts[++row] = count)
        {
            if (count > mostEntries) return null;
            Buffers.Grow(ref neighbours, count + rows.LineCount);
            seenBy[row] = row;
            foreach (int column in rows.IndicesOf(row))
            {
                foreach (int other in columns.IndicesOf(column))
                {
                    neighbours.At(count) = other;
                    count += seenBy.At(other) == row ? 0 : 1;
                    seenBy.At(other) = row;
                }
            }
        }

        return new Graph(starts, neighbours);
    }

    public ReadOnlySpan<int> NeighboursOf(int vertex) => neighbours.AsSpan(starts[vertex]..starts[vertex + 1]);
}
