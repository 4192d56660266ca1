using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine;

/// <summary>
/// Collects the parts of a <see cref="Model"/>. Nodes, arcs and rows count from 0, in the order added.
/// </summary>
public sealed class ModelBuilder
{
    private readonly List<double> supplies = [];
    private readonly List<int> tails = [];
    private readonly List<int> heads = [];
    private readonly List<double> lowerBounds = [];
    private readonly List<double> upperBounds = [];
    private readonly List<double> costs = [];
    private readonly List<double> rowLower = [];
    private readonly List<double> rowUpper = [];
    private readonly List<MatrixEntry> terms = [];
    private readonly List<QuadraticTerm> quadraticTerms = [];
    private readonly List<IObjective> objectives = [];
    private CostFamily family;
    private bool maximizes;

    /// <summary>Adds a node whose outflow less inflow is <paramref name="supply"/>, and returns its index.</summary>
    public int AddNode(double supply = 0)
    {
        RequireFinite(supply);
        supplies.Add(supply);
        return supplies.Count - 1;
    }

    /// <summary>
    /// Adds an arc and returns its index. A loop, from a node to itself, is a variable outside the network.
    /// </summary>
    public int AddArc(int tail, int head, double lower, double upper, double cost)
    {
        RequireIndex(tail, supplies.Count);
        RequireIndex(head, supplies.Count);
        RequireRange(lower, upper);
        RequireFinite(cost);
        tails.Add(tail);
        heads.Add(head);
        lowerBounds.Add(lower);
        upperBounds.Add(upper);
        costs.Add(cost);
        return tails.Count - 1;
    }

    /// <summary>Adds a side row that keeps the sum of its terms within the bounds, and returns its index.</summary>
    public int AddRow(double lower, double upper)
    {
        RequireRange(lower, upper);
        rowLower.Add(lower);
        rowUpper.Add(upper);
        return rowLower.Count - 1;
    }

    /// <summary>Adds a multiple of an arc's flow to a side row. Repeated terms add up.</summary>
    public void AddTerm(int row, int arc, double coefficient)
    {
        RequireIndex(row, rowLower.Count);
        RequireIndex(arc, tails.Count);
        RequireFinite(coefficient);
        terms.Add(new MatrixEntry(row, arc, coefficient));
    }

    /// <summary>Adds a multiple of the product of two arcs' flows to the objective.</summary>
    public void AddQuadraticCost(int firstArc, int secondArc, double coefficient)
    {
        RequireIndex(firstArc, tails.Count);
        RequireIndex(secondArc, tails.Count);
        RequireFinite(coefficient);
        quadraticTerms.Add(new QuadraticTerm(firstArc, secondArc, coefficient));
    }

    /// <summary>Adds a smooth function of the flows to the objective.</summary>
    public void AddObjective(IObjective objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        objectives.Add(objective);
    }

    /// <summary>Replaces the linear cost by the EIO1 function, (6.2) in Heredia's thesis.</summary>
    public void UseEio1Cost(double k1, double k2, double k3)
    {
        RequireFinite(k1);
        RequireFinite(k2);
        RequireFinite(k3);
        family = new CostFamily(CostFamilyKind.Eio1, k1, k2, k3);
    }

    /// <summary>
    /// Replaces the linear cost by the Namur function, (6.1) in Heredia's thesis. The constants are divisors.
    /// </summary>
    public void UseNamurCost(double c1, double c2, double c3)
    {
        RequireDivisor(c1);
        RequireDivisor(c2);
        RequireDivisor(c3);
        family = new CostFamily(CostFamilyKind.Namur, c1, c2, c3);
    }

    /// <summary>Asks for the largest objective value instead of the least.</summary>
    public void Maximize() => maximizes = true;

    /// <summary>A model of everything added so far. Later additions do not change it.</summary>
    public Model Build() => new()
    {
        Supplies = [.. supplies],
        Tails = [.. tails],
        Heads = [.. heads],
        Lower = [.. lowerBounds],
        Upper = [.. upperBounds],
        Costs = [.. costs],
        RowLower = [.. rowLower],
        RowUpper = [.. rowUpper],
        SideRows = SparseMatrix.FromEntries(rowLower.Count, tails.Count, CollectionsMarshal.AsSpan(terms)),
        Family = family,
        QuadraticTerms = [.. quadraticTerms],
        UserObjectives = [.. objectives],
        Maximizes = maximizes,
    };

    private static void RequireIndex(int index, int count, [CallerArgumentExpression(nameof(index))] string name = "")
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count, name);
    }

    private static void RequireFinite(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!double.IsFinite(value)) throw new ArgumentOutOfRangeException(name, value, "Must be a finite number.");
    }

    private static void RequireDivisor(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        RequireFinite(value, name);
        ArgumentOutOfRangeException.ThrowIfZero(value, name);
    }

    private static void RequireRange(double lower, double upper)
    {
        if (lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity) return;
        throw new ArgumentException($"No number lies between the bounds {lower} and {upper}.", nameof(lower));
    }
}
