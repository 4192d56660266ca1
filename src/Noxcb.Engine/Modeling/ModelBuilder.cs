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
    private readonly Dictionary<int, double> gains = [];
    private readonly List<(int Arc, double Coefficient)> denominatorTerms = [];
    private CostFamily family;
    private bool maximizes;

    internal ModelSource Source { get; init; } = new();

    /// <summary>Adds a node whose outflow less inflow is <paramref name="supply"/>, and returns its index.</summary>
    public int AddNode(double supply = 0)
    {
        Require.Finite(supply);
        supplies.Add(supply);
        return supplies.Count - 1;
    }

    /// <summary>
    /// Adds an arc and returns its index. A loop, from a node to itself, is a variable outside the network.
    /// </summary>
    public int AddArc(int tail, int head, double lower, double upper, double cost)
    {
        Require.Index(tail, supplies.Count);
        Require.Index(head, supplies.Count);
        Require.Range(lower, upper);
        Require.Finite(cost);
        tails.Add(tail);
        heads.Add(head);
        lowerBounds.Add(lower);
        upperBounds.Add(upper);
        costs.Add(cost);
        return tails.Count - 1;
    }

    /// <summary>
    /// Lets an arc's head receive a multiple of the flow. A loop then takes 1 − gain from its node per unit of flow.
    /// </summary>
    public void SetGain(int arc, double gain)
    {
        Require.Index(arc, tails.Count);
        Require.Finite(gain);
        if (gain == 1) gains.Remove(arc);
        else gains[arc] = gain;
    }

    /// <summary>Adds a side row that keeps the sum of its terms within the bounds, and returns its index.</summary>
    public int AddRow(double lower, double upper)
    {
        Require.Range(lower, upper);
        rowLower.Add(lower);
        rowUpper.Add(upper);
        return rowLower.Count - 1;
    }

    /// <summary>Adds a multiple of an arc's flow to a side row. Repeated terms add up.</summary>
    public void AddTerm(int row, int arc, double coefficient)
    {
        Require.Index(row, rowLower.Count);
        Require.Index(arc, tails.Count);
        Require.Finite(coefficient);
        terms.Add(new MatrixEntry(row, arc, coefficient));
    }

    /// <summary>Adds a multiple of the product of two arcs' flows to the objective.</summary>
    public void AddQuadraticCost(int firstArc, int secondArc, double coefficient)
    {
        Require.Index(firstArc, tails.Count);
        Require.Index(secondArc, tails.Count);
        Require.Finite(coefficient);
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
        Require.Finite(k1);
        Require.Finite(k2);
        Require.Finite(k3);
        family = new CostFamily(CostFamilyKind.Eio1, k1, k2, k3);
    }

    /// <summary>
    /// Replaces the linear cost by the Namur function, (6.1) in Heredia's thesis. The constants are divisors.
    /// </summary>
    public void UseNamurCost(double c1, double c2, double c3)
    {
        Require.Divisor(c1);
        Require.Divisor(c2);
        Require.Divisor(c3);
        family = new CostFamily(CostFamilyKind.Namur, c1, c2, c3);
    }

    /// <summary>
    /// Replaces the linear cost c·x by (c·x + beta) / (d·x + gamma). No feasible flows may make the denominator zero.
    /// </summary>
    public void UseFractionalCost(double beta, double gamma)
    {
        Require.Finite(beta);
        Require.Finite(gamma);
        family = new CostFamily(CostFamilyKind.Fractional, beta, gamma, 0);
    }

    /// <summary>Adds a multiple of an arc's flow to the denominator of a fractional cost.</summary>
    public void AddDenominatorTerm(int arc, double coefficient)
    {
        Require.Index(arc, tails.Count);
        Require.Finite(coefficient);
        denominatorTerms.Add((arc, coefficient));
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
        Gains = gains.Count == 0
            ? []
            : [.. Enumerable.Range(0, tails.Count).Select(arc => gains.GetValueOrDefault(arc, 1))],
        Denominator = SumDenominator(),
        RowLower = [.. rowLower],
        RowUpper = [.. rowUpper],
        SideRows = SparseMatrix.FromEntries(rowLower.Count, tails.Count, CollectionsMarshal.AsSpan(terms)),
        Family = family,
        QuadraticTerms = [.. quadraticTerms],
        UserObjectives = [.. objectives],
        Maximizes = maximizes,
        Source = Source,
    };

    private double[] SumDenominator()
    {
        if (family.Kind != CostFamilyKind.Fractional)
        {
            return denominatorTerms.Count == 0
                ? []
                : throw new InvalidOperationException("A denominator needs UseFractionalCost.");
        }

        var denominator = new double[tails.Count];
        foreach (var (arc, coefficient) in denominatorTerms) denominator[arc] += coefficient;
        return denominator;
    }
}
