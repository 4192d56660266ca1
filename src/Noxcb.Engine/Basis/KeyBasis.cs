using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Basis;

/// <summary>
/// The basis K of a spanning forest and every slack, whose solves need no factorisation. Constraints and key
/// variables share their positions: the forest's first, then one per side row.
/// </summary>
internal sealed class KeyBasis(Problem problem)
{
    /// <summary>A right side with more than this share of nonzeros will reach most of the forest.</summary>
    private const int SparseDivisor = 16;

    /// <summary>With more entries than this on the forest, a row is faster gathered than scattered to.</summary>
    private const int LongRow = 12;

    /// <summary>The side coefficients of the forest's arcs, one line per node position.</summary>
    private readonly SparseLines byArc = new();

    /// <summary>The same, one line per position; only the side rows' are filled.</summary>
    private readonly SparseLines byRow = new();

    private readonly int firstSlack = problem.NodeCount + 1;
    private int[] arcOfEntry = [];

    private interface IColumnTarget
    {
        void Add(int position, double value);
    }

    public SpanningForest Forest { get; } = new(problem);

    /// <summary>The side coefficients of the forest's arcs, in the line of each side row's position.</summary>
    public SparseLines ByRow => byRow;

    /// <summary>One past the last position.</summary>
    public int End { get; } = problem.NodeCount + 1 + problem.RowCount;

    public int PositionOfRow(int row) => firstSlack + row;

    /// <summary>The arcs' coefficients in the constraint at a position.</summary>
    public (SparseMatrix Matrix, int Line) RowAt(int position) =>
        position < firstSlack ? (problem.Incidence, Forest.Nodes[position]) : (problem.SideRows, position - firstSlack);

    public int VariableAt(int position) =>
        position < firstSlack ? Forest.Variables[position] : problem.ArcCount + position - firstSlack;

    public void Build(ReadOnlySpan<int> basicArcs, VariableState[] states)
    {
        Forest.Build(basicArcs, states);
        var columns = problem.SideColumns;
        byArc.Clear();
        byArc.EndLine();
        for (int position = 1; position < firstSlack; position++)
        {
            int arc = Forest.Variables[position];
            if (arc < problem.ArcCount)
            {
                for (int k = columns.Starts[arc]; k < columns.Starts[arc + 1]; k++)
                {
                    byArc.Add(firstSlack + columns.Indices[k], columns.Values[k]);
                }
            }

            byArc.EndLine();
        }

        byRow.SetToTranspose(byArc, End);
        Buffers.Grow(ref arcOfEntry, byArc.EntryCount);
        for (int position = 1; position < firstSlack; position++)
        {
            for (int k = byArc.Starts[position]; k < byArc.Starts[position + 1]; k++) arcOfEntry[k] = position;
        }
    }

    /// <summary>
    /// Subtracts a combination of columns. Many of them will fill the vector, so it is marked at once.
    /// </summary>
    public void SubtractColumns(ReadOnlySpan<int> variables, ReadOnlySpan<double> factors, WorkVector vector)
    {
        bool dense = variables.Length * SparseDivisor > firstSlack && factors.Count(0.0) < factors.Length / 2;
        var values = vector.Values;
        var positions = Forest.Positions;
        var tails = problem.Tails;
        var heads = problem.Heads;
        var starts = problem.SideColumns.Starts;
        var rows = problem.SideColumns.Indices;
        var entries = problem.SideColumns.Values;
        for (int j = 0, arcCount = problem.ArcCount; j < variables.Length; j++)
        {
            var variable = variables[j];
            var factor = factors[j];
            if (!dense || variable >= arcCount || tails.At(variable) == heads.At(variable))
            {
                if (factor != 0) AddColumn(variable, -factor, vector);
                continue;
            }

            values.At(positions.At(tails.At(variable))) -= factor;
            values.At(positions.At(heads.At(variable))) += factor * problem.GainOf(variable);
            for (int k = starts.At(variable), end = starts.At(variable + 1); k < end; k++)
            {
                values.At(firstSlack + rows.At(k)) -= factor * entries.At(k);
            }
        }

        if (dense) vector.MarkRange(1, End);
    }

    /// <summary>Adds a multiple of a variable's column to a vector over the constraints.</summary>
    public void AddColumn(int variable, double factor, WorkVector vector) =>
        WriteColumn(variable, new IntoVector(vector, factor));

    public void AppendColumn(int variable, SparseLines lines)
    {
        WriteColumn(variable, new IntoLine(lines));
        lines.EndLine();
    }

    /// <summary>The product of a variable's column with multipliers of the constraints.</summary>
    public double DotColumn(int variable, WorkVector vector)
    {
        var values = vector.Values;
        if (variable >= problem.ArcCount)
        {
            return variable >= problem.FirstRoot
                ? values[Forest.Positions[variable - problem.FirstRoot]]
                : -values[PositionOfRow(variable - problem.ArcCount)];
        }

        var columns = problem.SideColumns;
        var positions = Forest.Positions;
        double sum = values.At(positions.At(problem.Tails.At(variable)))
            - (problem.GainOf(variable) * values.At(positions.At(problem.Heads.At(variable))));
        for (int k = columns.Starts.At(variable), end = columns.Starts.At(variable + 1); k < end; k++)
        {
            sum += columns.Values.At(k) * values.At(firstSlack + columns.Indices.At(k));
        }

        return sum;
    }

    /// <summary>Solves K·w = v in place: flows up the forest, then each slack from the flows.</summary>
    public void Solve(WorkVector vector)
    {
        bool dense = IsDense(vector);
        if (problem.Gains is not null) ApplyScales(vector);
        Forest.SumSubtrees(vector, dense);
        ApplySigns(vector, dense);
        var values = vector.Values;
        if (dense)
        {
            AddForestToRows(values);
            vector.MarkRange(firstSlack, End);
            return;
        }

        foreach (int position in vector)
        {
            if (position >= firstSlack) break;
            if (values.At(position) != 0) byArc.AddLineTo(position, values.At(position), vector);
        }
    }

    /// <summary>Solves Kᵀ·y = c in place: each row's multiplier from its slack, then prices down the forest.</summary>
    public void SolveTransposed(WorkVector vector)
    {
        var values = vector.Values;
        bool dense = IsDense(vector);
        if (dense)
        {
            for (int position = firstSlack; position < End; position++)
            {
                if (values.At(position) != 0) byRow.AddLineTo(position, values.At(position), values);
            }
        }
        else
        {
            foreach (int position in vector)
            {
                if (position >= firstSlack && position < End) byRow.AddLineTo(position, values.At(position), vector);
            }

            dense = IsDense(vector);
        }

        ApplySigns(vector, dense);
        Forest.SumPaths(vector, dense);
        if (problem.Gains is not null) ApplyScales(vector);
    }

    private void AddForestToRows(double[] values)
    {
        if (byArc.EntryCount > LongRow * problem.RowCount)
        {
            for (int position = firstSlack; position < End; position++) values[position] += byRow.Dot(position, values);
            return;
        }

        var rows = byArc.Indices;
        var coefficients = byArc.Values;
        var arcs = arcOfEntry;
        for (int k = 0, count = byArc.EntryCount; k < count; k++)
        {
            values.At(rows.At(k)) += coefficients.At(k) * values.At(arcs.At(k));
        }
    }

    private void WriteColumn<T>(int variable, T target)
        where T : struct, IColumnTarget
    {
        if (variable >= problem.ArcCount)
        {
            if (variable >= problem.FirstRoot) target.Add(Forest.Positions[variable - problem.FirstRoot], 1);
            else target.Add(PositionOfRow(variable - problem.ArcCount), -1);
            return;
        }

        int tail = problem.Tails.At(variable), head = problem.Heads.At(variable);
        if (tail != head)
        {
            target.Add(Forest.Positions.At(tail), 1);
            target.Add(Forest.Positions.At(head), -problem.GainOf(variable));
        }
        else if (problem.GainOf(variable) != 1)
        {
            target.Add(Forest.Positions.At(tail), problem.SoleEntryOf(variable));
        }

        var columns = problem.SideColumns;
        for (int k = columns.Starts.At(variable), end = columns.Starts.At(variable + 1); k < end; k++)
        {
            target.Add(firstSlack + columns.Indices.At(k), columns.Values.At(k));
        }
    }

    private void ApplyScales(WorkVector vector)
    {
        foreach (int position in vector)
        {
            if (position >= firstSlack) break;
            vector[position] *= Forest.Scales.At(position);
        }
    }

    private bool IsDense(WorkVector vector) => vector.CountMarks() * SparseDivisor > firstSlack;

    /// <summary>Converts between a key variable and its contribution to its own constraint; a slack's is −1.</summary>
    private void ApplySigns(WorkVector vector, bool dense)
    {
        var values = vector.Values;
        var signs = Forest.Signs;
        if (dense)
        {
            TensorPrimitives.Multiply(values.AsSpan(0, firstSlack), signs, values);
            TensorPrimitives.Negate<double>(values.AsSpan(firstSlack..End), values.AsSpan(firstSlack..End));
            return;
        }

        foreach (int position in vector)
        {
            if (position < End) values.At(position) *= position < firstSlack ? signs.At(position) : -1;
        }
    }

    private readonly struct IntoVector(WorkVector vector, double factor) : IColumnTarget
    {
        public void Add(int position, double value) => vector.Add(position, factor * value);
    }

    private readonly struct IntoLine(SparseLines lines) : IColumnTarget
    {
        public void Add(int position, double value) => lines.Add(position, value);
    }
}
