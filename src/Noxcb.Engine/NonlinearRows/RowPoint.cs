using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.NonlinearRows;

/// <summary>The side rows' functions h at some flows, without the rows' linear terms.</summary>
internal sealed class RowPoint(SparseMatrix pattern)
{
    /// <summary>Within the arcs' bounds.</summary>
    public double[] Flows { get; } = Buffers.Filled(pattern.LineLength, double.NaN);

    public double[] Values { get; } = new double[pattern.LineCount];

    /// <summary>The sum of the sizes of each function's terms, which its rounding is relative to.</summary>
    public double[] Sizes { get; } = new double[pattern.LineCount];

    /// <summary>The functions' derivatives, a line for each row. The pattern is the same at every point.</summary>
    public SparseMatrix Slopes { get; } = pattern.WithValues(new double[pattern.EntryCount]);

    public bool IsFinite => Singularities.AreFinite(Values) && Singularities.AreFinite(Slopes.Values);

    public void Add(int row, double term)
    {
        Values[row] += term;
        Sizes[row] += Math.Abs(term);
    }

    /// <summary>The constant of a function's tangent here.</summary>
    public double OffsetOf(int row) => Values[row] - Slopes.Dot(row, Flows);

    /// <summary>How far a function lies above the tangent that it has at another point.</summary>
    public double DepartureFrom(RowPoint anchor, int row)
    {
        var slopes = anchor.Slopes;
        double departure = Values[row] - anchor.Values[row];
        for (int k = slopes.Starts[row]; k < slopes.Starts[row + 1]; k++)
        {
            int arc = slopes.Indices[k];
            departure -= slopes.Values[k] * (Flows[arc] - anchor.Flows[arc]);
        }

        return departure;
    }
}
