using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Basis;

/// <summary>
/// The columns C of the complementary variables, by position. Every solve multiplies by them, and in the problem's own
/// arrays each would take half a dozen distant reads.
/// </summary>
internal sealed class ComplementaryColumns(KeyBasis key, int largestSize)
{
    /// <summary>Columns with more entries than this share of the positions will fill a vector.</summary>
    private const int SparseDivisor = 8;

    private readonly SparseLines lines = new();
    private readonly int[] lineOfColumn = new int[largestSize];

    public void Clear() => lines.Clear();

    public void Set(int column, int variable)
    {
        lineOfColumn[column] = lines.LineCount;
        key.AppendColumn(variable, lines);
    }

    /// <summary>Subtracts C·weights. A product that will fill the vector marks it at once.</summary>
    public void Subtract(ReadOnlySpan<double> weights, WorkVector vector)
    {
        double nonzeroShare = 1 - ((double)weights.Count(0.0) / Math.Max(1, weights.Length));
        bool fills = nonzeroShare * lines.EntryCount * SparseDivisor > key.End;
        for (int k = 0; k < weights.Length; k++)
        {
            if (weights[k] == 0) continue;
            if (fills) lines.AddLineTo(lineOfColumn.At(k), -weights[k], vector.Values);
            else lines.AddLineTo(lineOfColumn.At(k), -weights[k], vector);
        }

        if (fills) vector.MarkRange(1, key.End);
    }

    /// <summary>Subtracts Cᵀ·prices.</summary>
    public void SubtractCharges(WorkVector prices, Span<double> costs)
    {
        for (int k = 0; k < costs.Length; k++) costs[k] -= lines.Dot(lineOfColumn.At(k), prices.Values);
    }
}
