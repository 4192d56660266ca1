using Noxcb.Engine.Expressions;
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

    /// <summary>A copy that shares every array, for an initialiser to change.</summary>
    internal Model(Model source)
    {
        Supplies = source.Supplies;
        Tails = source.Tails;
        Heads = source.Heads;
        Gains = source.Gains;
        Lower = source.Lower;
        Upper = source.Upper;
        Costs = source.Costs;
        Denominator = source.Denominator;
        RowLower = source.RowLower;
        RowUpper = source.RowUpper;
        SideRows = source.SideRows;
        Source = source.Source;
        Family = source.Family;
        QuadraticTerms = source.QuadraticTerms;
        UserObjectives = source.UserObjectives;
        Expressions = source.Expressions;
        Constant = source.Constant;
        Maximizes = source.Maximizes;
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

    /// <summary>What each arc's head receives per unit of flow; empty if that is 1 for all.</summary>
    internal double[] Gains { get; init; } = [];

    internal double[] RowLower { get; init; } = [];

    internal double[] RowUpper { get; init; } = [];

    /// <summary>The side rows' coefficients, one line per row, indexed by arc.</summary>
    internal SparseMatrix SideRows { get; init; } = new(0, [0], [], []);

    internal CostFamily Family { get; init; }

    internal QuadraticTerm[] QuadraticTerms { get; init; } = [];

    internal IObjective[] UserObjectives { get; init; } = [];

    /// <summary>Each arc's coefficient in the denominator of a fractional cost; otherwise empty.</summary>
    internal double[] Denominator { get; init; } = [];

    internal TermBatch[] Expressions { get; init; } = [];

    internal double Constant { get; init; }

    internal bool Maximizes { get; init; }

    internal ModelSource Source { get; init; } = new();

    internal bool HasGains => Gains.Length > 0;

    internal double GainOf(int arc) => HasGains ? Gains[arc] : 1;

    /// <summary>The node rows of the constraints.</summary>
    internal SparseMatrix ToIncidence() => SparseMatrix.Incidence(NodeCount, Tails, Heads, Gains);

    /// <summary>What the node prices charge for a unit of flow on an arc.</summary>
    internal double PriceOf(int arc, ReadOnlySpan<double> nodePrices) =>
        nodePrices[Tails[arc]] - (GainOf(arc) * nodePrices[Heads[arc]]);

    /// <summary>The same constraints, under a linear cost to minimise.</summary>
    internal Model WithCosts(double[] costs) => new(this)
    {
        Costs = costs,
        Family = default,
        QuadraticTerms = [],
        UserObjectives = [],
        Expressions = [],
        Constant = 0,
        Maximizes = false,
    };

    internal Model WithoutRows() => new(this) { RowLower = [], RowUpper = [], SideRows = new(ArcCount, [0], [], []) };
}

/// <summary>
/// What the arcs' costs mean, with the constants of the thesis's (6.1) or (6.2), or a ratio's β and γ.
/// </summary>
internal readonly record struct CostFamily(CostFamilyKind Kind, double First, double Second, double Third);

internal enum CostFamilyKind
{
    Linear,
    Eio1,
    Namur,
    Fractional,
}

internal readonly record struct QuadraticTerm(int FirstArc, int SecondArc, double Coefficient);
