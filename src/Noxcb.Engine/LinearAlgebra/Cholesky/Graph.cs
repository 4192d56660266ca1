namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>The pattern of a symmetric matrix without its diagonal.</summary>
internal sealed class Graph(int[] starts, int[] neighbours)
{
    public int Size => starts.Length - 1;

    public int[] Starts => starts;

    public int[] Neighbours => neighbours;

    /// <summary>The pattern of A·Aᵀ plus any border, or null if it has more entries than the limit.</summary>
    public static Graph? OfProduct(
        SparseMatrix rows, SparseMatrix columns, SparseMatrix? border, int mostEntries, Brake brake)
    {
        var starts = new int[rows.LineCount + 1];
        var seenBy = Buffers.Filled(rows.LineCount, -1);
        var neighbours = new int[rows.EntryCount];
        for (int row = 0, count = 0; row < rows.LineCount; starts[++row] = count)
        {
            if (count > mostEntries) return null;
            Buffers.Grow(ref neighbours, count + rows.LineCount + 1);
            seenBy[row] = row;
            foreach (int column in rows.IndicesOf(row)) count = Include(columns.IndicesOf(column), row, count);
            if (border is not null) count = Include(border.IndicesOf(row), row, count);
            brake.Charge(count - starts[row]);
        }

        return new Graph(starts, neighbours);

        int Include(ReadOnlySpan<int> others, int row, int count)
        {
            foreach (int other in others)
            {
                neighbours.At(count) = other;
                count += seenBy.At(other) == row ? 0 : 1;
                seenBy.At(other) = row;
            }

            return count;
        }
    }

    /// <summary>The graph among some vertices, numbered in their order.</summary>
    public Graph Restrict(int[] vertices)
    {
        var newNumbers = Buffers.Filled(Size, -1);
        for (int k = 0; k < vertices.Length; k++) newNumbers[vertices[k]] = k;
        var keptStarts = new int[vertices.Length + 1];
        var kept = new int[vertices.Sum(vertex => NeighboursOf(vertex).Length)];
        for (int k = 0, count = 0; k < vertices.Length; keptStarts[++k] = count)
        {
            foreach (int other in NeighboursOf(vertices[k]))
            {
                if (newNumbers[other] >= 0) kept[count++] = newNumbers[other];
            }
        }

        return new Graph(keptStarts, kept);
    }

    public ReadOnlySpan<int> NeighboursOf(int vertex) => neighbours.AsSpan(starts[vertex]..starts[vertex + 1]);
}
