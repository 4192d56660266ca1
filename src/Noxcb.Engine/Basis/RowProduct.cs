using System.Runtime.CompilerServices;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Basis;

/// <summary>
/// Multiplies every arc's and slack's column by multipliers of the constraints, as pricing and pivot rows need.
/// </summary>
internal sealed class RowProduct(Problem problem, KeyBasis key)
{
    /// <summary>Past this share of the nodes, one vector sweep over the arcs beats visiting each node's.</summary>
    private const int SparseDivisor = 10;

    private readonly double[] nodeValues = new double[problem.NodeCount];

    /// <summary>The latest product, by variable.</summary>
    public WorkVector Entries { get; } = new(problem.VariableCount);

    public void Compute(WorkVector multipliers)
    {
        Entries.Clear();
        if (multipliers.CountMarks() * SparseDivisor > problem.NodeCount) SweepArcs(multipliers);
        else VisitConstraints(multipliers);
    }

    private void SweepArcs(WorkVector multipliers)
    {
        var byNode = nodeValues;
        var byPosition = multipliers.Values;
        var entries = Entries.Values;
        var positions = key.Forest.Positions;
        for (int node = 0; node < byNode.Length; node++) byNode[node] = byPosition.At(positions.At(node));
        problem.PriceArcs(byNode, Entries);

        // Long rows fill the product anyway, and are added faster without marks.
        bool isFull = CountSideEntries(multipliers) * SparseDivisor > problem.ArcCount;
        foreach (int position in multipliers.From(key.PositionOfRow(0)))
        {
            int row = position - key.PositionOfRow(0);
            double multiplier = byPosition[position];
            if (multiplier == 0) continue;
            if (isFull) problem.SideRows.AddLineTo(row, multiplier, entries);
            else AddLine(problem.SideRows, row, multiplier);
            Entries.Add(problem.ArcCount + row, -multiplier);
        }

        if (isFull) Entries.MarkRange(0, problem.ArcCount);
    }

    private long CountSideEntries(WorkVector multipliers)
    {
        long count = 0;
        foreach (int position in multipliers.From(key.PositionOfRow(0)))
        {
            count += multipliers[position] == 0 ? 0 : problem.SideRows.CountOf(position - key.PositionOfRow(0));
        }

        return count;
    }

    private void VisitConstraints(WorkVector multipliers)
    {
        foreach (int position in multipliers)
        {
            double multiplier = multipliers[position];
            if (multiplier == 0) continue;
            int row = position - key.PositionOfRow(0);
            if (row >= 0) Entries.Add(problem.ArcCount + row, -multiplier);
            var (matrix, line) = key.RowAt(position);
            AddLine(matrix, line, multiplier);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLine(SparseMatrix matrix, int line, double multiplier)
    {
        var entries = Entries;
        for (int k = matrix.Starts[line], end = matrix.Starts[line + 1]; k < end; k++)
        {
            entries.Add(matrix.Indices.At(k), multiplier * matrix.Values.At(k));
        }
    }
}
