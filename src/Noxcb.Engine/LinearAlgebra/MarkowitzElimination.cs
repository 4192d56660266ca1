namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// The sparse stage of an LU factorisation. Each pivot has a low Markowitz count (r − 1)(c − 1) and passes a
/// threshold test within its column. It stops once the rest of the matrix is dense enough for dense kernels.
/// </summary>
internal sealed class MarkowitzElimination
{
    private const double Threshold = 0.1;
    private const double ShortnessBonus = 0.2;
    private const double DenseShare = 0.2;
    private const int SmallestDenseSize = 12;
    private const int LinesToSearch = 4;
    private const int WorkPerCharge = 10_000;
    private const int TimePerVisit = 5, TimePerFill = 100;
    private const int Gone = -2;
    private const int Waiting = -1;

    private readonly ListPool<Entry> columns = new();
    private readonly ListPool<int> rows = new();
    private readonly CountBuckets columnsByCount = new();
    private readonly CountBuckets rowsByCount = new();
    private double[] multipliers = [];
    private int[] visits = [];
    private int visit;
    private int[] rowSteps = [];
    private int[] columnSteps = [];
    private double[] pivots = [];
    private int rowCount, columnCount, rowsLeft, columnsLeft, entriesLeft;
    private double smallestPivot;
    private bool hasSpareColumns;

    /// <summary>
    /// The time that <see cref="Work"/> leaves out: searches along long lines, and memory for the fill.
    /// </summary>
    private long otherTime;

    /// <summary>The multipliers of each step, indexed by row.</summary>
    public SparseLines Lower { get; } = new();

    /// <summary>The pivot row of each step without its pivot, indexed by column.</summary>
    public SparseLines Upper { get; } = new();

    public double[] Pivots => pivots;

    /// <summary>The step that eliminated each row, or a negative number.</summary>
    public int[] RowSteps => rowSteps;

    /// <summary>The step that eliminated each column, or a negative number.</summary>
    public int[] ColumnSteps => columnSteps;

    /// <summary>The number of entries visited, as a measure of the time taken.</summary>
    public long Work { get; private set; }

    /// <summary>Eliminates what is worth eliminating sparsely, and returns the number of steps.</summary>
    public int Run(SparseLines matrixColumns, int matrixRows, double smallestAcceptedPivot, Brake brake)
    {
        hasSpareColumns = matrixColumns.LineCount > matrixRows;
        smallestPivot = smallestAcceptedPivot;
        Load(matrixColumns, matrixRows);
        for (long charged = 0; ChoosePivot() is { } pivot;)
        {
            Eliminate(pivot.Row, pivot.Column);
            long spent = (TimePerVisit * Work) + otherTime;
            if (spent - charged < WorkPerCharge) continue;
            brake.Charge(spent - charged);
            charged = spent;
        }

        return Lower.LineCount;
    }

    public bool IsRowLeft(int row) => rowSteps[row] == Waiting && rows.CountOf(row) > 0;

    public bool IsColumnLeft(int column) => columnSteps[column] == Waiting && columns.CountOf(column) > 0;

    /// <summary>What elimination has left of a column.</summary>
    public ReadOnlySpan<Entry> RestOf(int column) => columns[column];

    private void Load(SparseLines source, int sourceRows)
    {
        rowCount = sourceRows;
        columnCount = source.LineCount;
        rowsLeft = rowCount;
        columnsLeft = columnCount;
        entriesLeft = source.EntryCount;
        Work = 4L * source.EntryCount;
        otherTime = 0;
        Buffers.Grow(ref multipliers, rowCount);
        Buffers.Grow(ref visits, rowCount);
        Buffers.Grow(ref rowSteps, rowCount);
        Buffers.Grow(ref pivots, rowCount);
        Buffers.Grow(ref columnSteps, columnCount);
        Array.Clear(visits);
        Array.Clear(multipliers);
        visit = 0;
        Array.Fill(rowSteps, Waiting);
        Array.Fill(columnSteps, Waiting);
        Lower.Clear();
        Upper.Clear();
        columns.Reset(columnCount);
        rows.Reset(rowCount);
        columnsByCount.Reset(columnCount, Math.Max(rowCount, columnCount));
        rowsByCount.Reset(rowCount, Math.Max(rowCount, columnCount));
        for (int column = 0; column < columnCount; column++)
        {
            columns.Reserve(column, 2 * (source.Starts[column + 1] - source.Starts[column]));
            for (int k = source.Starts[column]; k < source.Starts[column + 1]; k++)
            {
                columns.Add(column, new Entry(source.Indices[k], source.Values[k]));
                rows.Add(source.Indices[k], column);
            }

            columnsByCount.Insert(column, columns.CountOf(column));
        }

        for (int row = 0; row < rowCount; row++) rowsByCount.Insert(row, rows.CountOf(row));
    }

    private (int Row, int Column)? ChoosePivot()
    {
        var best = new Choice(-1, -1, long.MaxValue);
        bool isDense = Math.Min(rowsLeft, columnsLeft) >= SmallestDenseSize
            && entriesLeft > DenseShare * rowsLeft * columnsLeft;
        if (hasSpareColumns && !isDense && ChooseByRow() is { } chosen) return chosen;
        int searched = 0, largestCount = isDense ? 1 : Math.Max(rowsLeft, columnsLeft);
        for (int count = 1; count <= largestCount && entriesLeft > 0; count++)
        {
            long unbeatable = (long)(count - 1) * (count - 1);
            for (int column = columnsByCount.First(count), next; column >= 0; column = next)
            {
                next = columnsByCount.Next(column);
                if (!Consider(column, onlyRow: -1, ref best)) Discard(column);
                else if (best.Cost <= unbeatable || ++searched >= LinesToSearch) return (best.Row, best.Column);
            }

            for (int row = rowsByCount.First(count); row >= 0; row = rowsByCount.Next(row))
            {
                foreach (int column in rows[row]) Consider(column, row, ref best);
                if (best.Row >= 0 && (best.Cost <= unbeatable || ++searched >= LinesToSearch))
                {
                    return (best.Row, best.Column);
                }
            }
        }

        return best.Row >= 0 ? (best.Row, best.Column) : null;
    }

    /// <summary>
    /// Where the pivots also choose which columns to keep, each must be about the largest in its row. Otherwise the
    /// columns left out could be huge multiples of those kept. Null if the shortest row has no such pivot.
    /// </summary>
    private (int Row, int Column)? ChooseByRow()
    {
        int row = -1;
        for (int count = 1; row < 0 && count <= columnsLeft; count++) row = rowsByCount.First(count);
        if (row < 0) return null;
        var best = -1;
        var bestScore = 0.0;
        foreach (int column in rows[row])
        {
            double size = 0, largest = 0;
            otherTime += 2 * columns.CountOf(column);
            foreach (var entry in columns[column])
            {
                size = entry.Row == row ? Math.Abs(entry.Value) : size;
                largest = Math.Max(largest, Math.Abs(entry.Value));
            }

            double score = size * (1 + (ShortnessBonus / columns.CountOf(column)));
            if (score > bestScore && size > smallestPivot && size >= 0.1 * Threshold * largest)
            {
                best = column;
                bestScore = score;
            }
        }

        return best < 0 ? null : (row, best);
    }

    /// <summary>Offers a column's stable entries as pivots, and returns whether it has any.</summary>
    private bool Consider(int column, int onlyRow, ref Choice best)
    {
        var entries = columns[column];
        otherTime += TimePerVisit;
        if (onlyRow >= 0 && (long)(entries.Length - 1) * (rows.CountOf(onlyRow) - 1) >= best.Cost) return true;
        double largest = 0;
        foreach (var entry in entries) largest = double.MaxNative(largest, Math.Abs(entry.Value));
        if (!(largest > smallestPivot)) return false;
        foreach (var (row, value) in entries)
        {
            if ((onlyRow >= 0 && row != onlyRow) || Math.Abs(value) < Threshold * largest) continue;
            long cost = (long)(entries.Length - 1) * (rows.CountOf(row) - 1);
            if (cost < best.Cost) best = new Choice(row, column, cost);
        }

        Work += entries.Length;
        return true;
    }

    /// <summary>Sets aside a column that depends on those already eliminated.</summary>
    private void Discard(int column)
    {
        Detach(column);
        foreach (var (row, _) in columns[column]) rowsByCount.Insert(row, rows.CountOf(row));
        columnSteps[column] = Gone;
    }

    private void Detach(int column)
    {
        columnsByCount.Remove(column);
        foreach (var (row, _) in columns[column])
        {
            rowsByCount.Remove(row);
            otherTime += rows.CountOf(row) / 8;
            rows.RemoveAt(row, rows[row].IndexOf(column));
        }

        entriesLeft -= columns.CountOf(column);
        columnsLeft--;
    }

    private void Eliminate(int pivotRow, int pivotColumn)
    {
        int step = Lower.LineCount, first = Lower.EntryCount;
        Detach(pivotColumn);
        double pivot = pivots[step] = TakeEntry(pivotColumn, pivotRow);
        rowSteps[pivotRow] = step;
        columnSteps[pivotColumn] = step;
        rowsLeft--;
        foreach (var (row, value) in columns[pivotColumn]) Lower.Add(row, multipliers[row] = value / pivot);
        Lower.EndLine();

        var changedRows = Lower.Indices.AsSpan(first, Lower.EntryCount - first);
        for (int k = 0; k < rows.CountOf(pivotRow); k++)
        {
            int column = rows[pivotRow][k];
            columnsByCount.Remove(column);
            double factor = TakeEntry(column, pivotRow);
            entriesLeft--;
            Upper.Add(column, factor);
            if (!changedRows.IsEmpty) SubtractMultiple(column, factor, changedRows);
            columnsByCount.Insert(column, columns.CountOf(column));
        }

        Upper.EndLine();
        foreach (int row in changedRows)
        {
            multipliers[row] = 0;
            rowsByCount.Insert(row, rows.CountOf(row));
        }
    }

    private double TakeEntry(int column, int row)
    {
        var entries = columns[column];
        int k = 0;
        while (entries[k].Row != row) k++;
        otherTime += k;
        double value = entries[k].Value;
        columns.RemoveAt(column, k);
        return value;
    }

    private void SubtractMultiple(int column, double factor, ReadOnlySpan<int> changedRows)
    {
        var (seen, scaled, stamp) = (visits, multipliers, ++visit);
        foreach (ref var entry in columns[column])
        {
            entry.Value -= factor * scaled.At(entry.Row);
            seen.At(entry.Row) = stamp;
        }

        foreach (int row in changedRows)
        {
            if (seen.At(row) == stamp) continue;
            columns.Add(column, new Entry(row, -factor * scaled.At(row)));
            rows.Add(row, column);
            entriesLeft++;
            otherTime += TimePerFill;
        }

        Work += columns.CountOf(column) + changedRows.Length;
    }

    public record struct Entry(int Row, double Value);

    private readonly record struct Choice(int Row, int Column, long Cost);
}
