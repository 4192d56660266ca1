using System.Numerics.Tensors;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// Blocked Gaussian elimination with partial pivoting. It sets dependent columns aside, so any shape will do.
/// </summary>
internal sealed unsafe class DenseLu(Brake brake)
{
    private const int PanelWidth = 32;

    private readonly double[] ones = Buffers.Filled(PanelWidth, 1.0);
    private readonly int[] pivotRows = new int[PanelWidth];

    /// <summary>
    /// Overwrites the leading square with L and U and returns its size, the rank. The labels follow the exchanges of
    /// rows and columns.
    /// </summary>
    public int Factor(double[] entries, int stride, Span<int> rowLabels, Span<int> columnLabels, double smallestPivot)
    {
        int rows = rowLabels.Length, columns = columnLabels.Length, rank = 0;
        fixed (double* start = entries)
        {
            var matrix = new Block(start, stride);
            while (rank < Math.Min(rows, columns))
            {
                int first = rank;
                while (rank < Math.Min(Math.Min(rows, columns), first + PanelWidth))
                {
                    if (TryPivot(matrix, first, rank, rowLabels, smallestPivot))
                    {
                        rank++;
                        continue;
                    }

                    columns--;
                    new Span<double>(matrix.From(0, columns).Start, rows)
                        .CopyTo(new Span<double>(matrix.From(0, rank).Start, rows));
                    (columnLabels[rank], columnLabels[columns]) = (columnLabels[columns], columnLabels[rank]);
                }

                UpdateRest(matrix, first, rank, rows, columns);
                brake.Charge((double)(rows - rank) * (columns - rank));
            }
        }

        return rank;
    }

    /// <summary>
    /// Brings a column up to date with its panel, and pivots on its largest entry if that is large enough.
    /// </summary>
    private bool TryPivot(Block matrix, int first, int column, Span<int> rowLabels, double smallestPivot)
    {
        int rows = rowLabels.Length;
        ExchangeRows(matrix, column, first, column);
        Triangular.SolveLower(
            ref matrix[first, first], matrix.Stride, rows - first, column - first, ref ones[0],
            ref matrix[first, column]);
        var below = new Span<double>(matrix.From(column, column).Start, rows - column);
        int row = column + TensorPrimitives.IndexOfMaxMagnitude(below);
        if (!(Math.Abs(matrix[row, column]) > smallestPivot)) return false;

        pivotRows[column - first] = row;
        (rowLabels[column], rowLabels[row]) = (rowLabels[row], rowLabels[column]);
        for (int j = first; j <= column; j++) ExchangeRows(matrix, j, first, column + 1, from: column);
        TensorPrimitives.Multiply(below[1..], 1 / below[0], below[1..]);
        return true;
    }

    private void UpdateRest(Block matrix, int first, int end, int rows, int columns)
    {
        int width = end - first;
        for (int j = 0; j < first; j++) ExchangeRows(matrix, j, first, end);
        for (int j = end; j < columns; j++)
        {
            ExchangeRows(matrix, j, first, end);
            Triangular.SolveLower(
                ref matrix[first, first], matrix.Stride, width, width, ref ones[0], ref matrix[first, j]);
        }

        if (end >= Math.Min(rows, columns)) return;
        BlockProduct.Subtract(
            new Shape(rows - end, columns - end, width), matrix.From(end, first), matrix.From(first, end).Start, 1,
            matrix.Stride, matrix.From(end, end));
    }

    /// <summary>Applies to one column the row exchanges of the panel that starts at <paramref name="first"/>.</summary>
    private void ExchangeRows(Block matrix, int column, int first, int end, int from = 0)
    {
        double* entries = matrix.From(0, column).Start;
        for (int row = Math.Max(first, from); row < end; row++)
        {
            int other = pivotRows[row - first];
            (entries[row], entries[other]) = (entries[other], entries[row]);
        }
    }
}
