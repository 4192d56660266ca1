namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// Hellerman and Rarick's P³ (thesis 4.3.2): an order of the columns that is lower triangular but for a few spikes,
/// with a row for each to pivot on. Only the spikes then fill.
/// </summary>
internal sealed class PreassignedPivots
{
    private readonly SparseLines rows = new();
    private readonly List<(int Column, int Row)> order = [], tail = [];
    private readonly Stack<int> spikes = new(), singletons = new();
    private SparseLines columns = new();

    /// <summary>The entries left in each row and column, or −1 once it is taken.</summary>
    private int[] rowCounts = [], columnCounts = [];
    private int[] tallies = [];

    /// <summary>Every column, with its row or, if none was left for it, −1.</summary>
    public List<(int Column, int Row)> Find(SparseLines matrix, int rowCount)
    {
        Count(matrix, rowCount);
        TakeColumnSingletons();
        for (int row = 0; row < rowCount; row++) singletons.Push(row);
        while (true)
        {
            if (singletons.TryPop(out int row)) Settle(row);
            else if (ChooseSpike() is >= 0 and int spike) spikes.Push(RemoveColumn(spike));
            else break;
        }

        while (spikes.TryPop(out int spike)) order.Add((spike, -1));
        tail.Reverse();
        order.AddRange(tail);
        return order;
    }

    private static ReadOnlySpan<int> Line(SparseLines lines, int line) =>
        lines.Indices.AsSpan(lines.Starts[line]..lines.Starts[line + 1]);

    private static int FirstLeft(ReadOnlySpan<int> line, int[] counts)
    {
        int place = 0;
        while (counts[line[place]] < 0) place++;
        return line[place];
    }

    private void Count(SparseLines matrix, int rowCount)
    {
        columns = matrix;
        rows.SetToTranspose(matrix, rowCount);
        order.Clear();
        tail.Clear();
        Buffers.Grow(ref rowCounts, rowCount);
        Buffers.Grow(ref columnCounts, matrix.LineCount);
        Buffers.Grow(ref tallies, matrix.LineCount);
        for (int row = 0; row < rowCount; row++) rowCounts[row] = Line(rows, row).Length;
        for (int column = 0; column < matrix.LineCount; column++) columnCounts[column] = Line(columns, column).Length;
    }

    private void TakeColumnSingletons()
    {
        for (int column = 0; column < columns.LineCount; column++) singletons.Push(column);
        while (singletons.TryPop(out int column))
        {
            if (columnCounts[column] != 1) continue;
            int row = FirstLeft(Line(columns, column), rowCounts);
            tail.Add((column, row));
            rowCounts[row] = columnCounts[column] = -1;
            foreach (int other in Line(rows, row))
            {
                if (columnCounts[other] > 0 && --columnCounts[other] == 1) singletons.Push(other);
            }
        }
    }

    /// <summary>A row with one entry left pivots on it. One with none takes the latest spike.</summary>
    private void Settle(int row)
    {
        int count = rowCounts[row];
        if (count is < 0 or > 1) return;
        rowCounts[row] = -1;
        if (count == 1) order.Add((RemoveColumn(FirstLeft(Line(rows, row), columnCounts)), row));
        else if (spikes.TryPop(out int spike)) order.Add((spike, row));
    }

    private int RemoveColumn(int column)
    {
        columnCounts[column] = -1;
        foreach (int row in Line(columns, column))
        {
            if (rowCounts[row] > 0 && --rowCounts[row] <= 1) singletons.Push(row);
        }

        return column;
    }

    /// <summary>The tally rule: the column in most of the shortest rows, and then the longest.</summary>
    private int ChooseSpike()
    {
        int shortest = int.MaxValue, best = -1;
        foreach (int count in rowCounts.AsSpan(0, rows.LineCount))
        {
            shortest = count > 0 ? Math.Min(shortest, count) : shortest;
        }

        Array.Clear(tallies, 0, columns.LineCount);
        for (int row = 0; row < rows.LineCount; row++)
        {
            if (rowCounts[row] != shortest) continue;
            foreach (int column in Line(rows, row)) tallies[column]++;
        }

        for (int column = 0; column < columns.LineCount; column++)
        {
            if (columnCounts[column] < 0) continue;
            if (best < 0 || (tallies[column], columnCounts[column]).CompareTo((tallies[best], columnCounts[best])) > 0)
            {
                best = column;
            }
        }

        return best;
    }
}
