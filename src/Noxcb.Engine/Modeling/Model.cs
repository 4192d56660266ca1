using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine;

/// <summary>
/// A network with side rows and an objective. It never changes, so threads may share it.
/// Make one with <see cref="ModelBuilder"/>. Nodes, arcs and rows count from 0.
/// </summary>
public sealed class Model
{
    internal Model()
    {
    }

    /// <summary>The number of nodes.</summary>
    public int NodeCount => Supplies.Length;

    /// <summary>The number of arcs.</summary>
    public int ArcCount => Tails.Length;

    /// <summary>The number of side rows.</summary>
    public int RowCount => RowLower.Length;

    internal double[] Supplies { get; init; } = [];

    internal int[] Tails { get; init; } = [];

    internal int[] Heads { get; init; } = [];

    internal double[] Lower { get; init; } = [];

    internal double[] Upper { get; init; } = [];

    internal double[] Costs { get; init; } = [];

    internal double[] RowLower { get; init; } = [];

    internal double[] RowUpper { get; init; } = [];

    /// <summary>The side rows' coefficients, one line per row, indexed by arc.</summary>
    internal SparseMatrix SideRows { get; init; } = new(0, [0], [], []);

    internal CostFamily Family { get; init; }

    internal QuadraticTerm[] QuadraticTerms { get; init; } = [];

    internal IObjective[] UserObjectives { get; init; } = [];

    internal bool Maximizes { get; init; }
}

/// <summary>What the arcs' costs mean, with the three constants of the thesis's (6.1) or (6.2).</summary>
internal readonly record struct CostFamily(CostFamilyKind Kind, double First, double Second, double Third);

internal enum CostFamilyKind
{
    Linear,
    Eio1,
    Namur,
}

internal readonly record struct QuadraticTerm(int FirstArc, int SecondArc, double Coefficient);
