using System.Globalization;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine;

/// <summary>
/// Collects and changes the parts of a <see cref="Model"/>. Nodes, arcs and rows count from 0, in the order added.
/// An upper bound from 1e20 up, or a lower one from −1e20 down, is infinite unless both bounds are equal.
/// </summary>
public sealed class ModelBuilder
{
    private readonly SnapshotList<double> supplies;
    private readonly SnapshotList<int> tails;
    private readonly SnapshotList<int> heads;
    private readonly SnapshotList<double> lowerBounds;
    private readonly SnapshotList<double> upperBounds;
    private readonly SnapshotList<double> costs;
    private readonly SnapshotList<double> gains;
    private readonly SnapshotList<double> rowLower;
    private readonly SnapshotList<double> rowUpper;
    private readonly ObjectiveBuilder objective;
    private readonly RowFunctionBuilder rowFunctions;
    private SparseMatrix builtRows;
    private EntryList? terms;
    private bool hasNewTerms;
    private ModelSource source;

    /// <summary>Starts with an empty model.</summary>
    public ModelBuilder()
        : this(new Model())
    {
    }

    /// <summary>Starts with everything in a model, which itself stays as it is.</summary>
    public ModelBuilder(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        supplies = new(model.Supplies);
        tails = new(model.Tails);
        heads = new(model.Heads);
        lowerBounds = new(model.Lower);
        upperBounds = new(model.Upper);
        costs = new(model.Costs);
        gains = new(model.Gains);
        rowLower = new(model.RowLower);
        rowUpper = new(model.RowUpper);
        objective = new ObjectiveBuilder(model);
        rowFunctions = new RowFunctionBuilder(model.RowFunctions);
        builtRows = model.SideRows;
        source = model.Source;
    }

    /// <summary>Adds a node whose outflow less inflow is <paramref name="supply"/>, and returns its index.</summary>
    public int AddNode(double supply = 0)
    {
        Require.Finite(supply);
        return supplies.Add(supply);
    }

    /// <summary>Changes a node's outflow less inflow.</summary>
    public void SetSupply(int node, double supply)
    {
        Require.Index(node, supplies.Count);
        Require.Finite(supply);
        supplies[node] = supply;
    }

    /// <summary>
    /// Adds an arc and returns its index. A loop, from a node to itself, is a variable outside the network.
    /// </summary>
    public int AddArc(int tail, int head, double lower, double upper, double cost)
    {
        Require.Index(tail, supplies.Count);
        Require.Index(head, supplies.Count);
        Require.Range(lower, upper);
        (lower, upper) = FarBounds.Open(lower, upper);
        Require.Finite(cost);
        tails.Add(tail);
        heads.Add(head);
        lowerBounds.Add(lower);
        upperBounds.Add(upper);
        costs.Add(cost);
        return tails.Count - 1;
    }

    /// <summary>Changes the bounds of an arc's flow.</summary>
    public void SetBounds(int arc, double lower, double upper)
    {
        Require.Index(arc, tails.Count);
        Require.Range(lower, upper);
        (lower, upper) = FarBounds.Open(lower, upper);
        lowerBounds[arc] = lower;
        upperBounds[arc] = upper;
    }

    /// <summary>Changes an arc's cost.</summary>
    public void SetCost(int arc, double cost)
    {
        Require.Index(arc, tails.Count);
        Require.Finite(cost);
        costs[arc] = cost;
    }

    /// <summary>
    /// Lets an arc's head receive a multiple of the flow. A loop then takes 1 − gain from its node per unit of flow.
    /// </summary>
    public void SetGain(int arc, double gain)
    {
        Require.Index(arc, tails.Count);
        Require.Finite(gain);
        gains.PadTo(arc + 1, 1)[arc] = gain;
    }

    /// <summary>Adds a side row that keeps the sum of its terms within the bounds, and returns its index.</summary>
    public int AddRow(double lower, double upper)
    {
        Require.Range(lower, upper);
        (lower, upper) = FarBounds.Open(lower, upper);
        rowLower.Add(lower);
        rowUpper.Add(upper);
        return rowLower.Count - 1;
    }

    /// <summary>Changes the bounds of a side row.</summary>
    public void SetRowBounds(int row, double lower, double upper)
    {
        Require.Index(row, rowLower.Count);
        Require.Range(lower, upper);
        (lower, upper) = FarBounds.Open(lower, upper);
        rowLower[row] = lower;
        rowUpper[row] = upper;
    }

    /// <summary>Adds a multiple of an arc's flow to a side row. Repeated terms add up.</summary>
    public void AddTerm(int row, int arc, double coefficient)
    {
        Require.Index(row, rowLower.Count);
        Require.Index(arc, tails.Count);
        Require.Finite(coefficient);
        EditTerms().Add(row, arc, coefficient);
    }

    /// <summary>Gives an arc this coefficient in a side row, in place of any that it had. Zero removes it.</summary>
    public void SetTerm(int row, int arc, double coefficient)
    {
        Require.Index(row, rowLower.Count);
        Require.Index(arc, tails.Count);
        Require.Finite(coefficient);
        EditTerms().Set(row, arc, coefficient);
    }

    /// <summary>
    /// Names the nodes, arcs and rows so far, for results and explanations. An empty list leaves that kind numbered.
    /// </summary>
    /// <exception cref="ArgumentException">A list is not empty, and has not one name for each item.</exception>
    public void SetNames(IReadOnlyList<string> nodes, IReadOnlyList<string> arcs, IReadOnlyList<string> rows)
    {
        source = source with
        {
            NodeNames = Copy(nodes, supplies.Count),
            ArcNames = Copy(arcs, tails.Count),
            RowNames = Copy(rows, rowLower.Count),
        };

        static string[] Copy(IReadOnlyList<string> names, int count) =>
            names is { Count: var given } && (given == 0 || given == count) && names.All(name => name is not null)
                ? [.. names]
                : throw new ArgumentException($"A list of names must be empty, or have all {count}.", nameof(names));
    }

    /// <summary>Adds to <see cref="Model.Warnings"/>, for a reader that has doubts about its file.</summary>
    public void AddWarning(string warning)
    {
        ArgumentNullException.ThrowIfNull(warning);
        source = source with { Warnings = [.. source.Warnings, warning] };
    }

    /// <summary>Adds a formula to a side row, as an <c>h</c> line of model.dat does.</summary>
    /// <param name="row">The row.</param>
    /// <param name="arc">The arc whose flow is <c>x</c>. Any other is <c>x[ARC]</c>, counted from 0.</param>
    /// <param name="expression">The formula, such as <c>k * x * abs(x)</c>.</param>
    /// <param name="values">The value of each other name in it.</param>
    /// <exception cref="ArgumentException">The formula cannot be read. The message says where.</exception>
    public void AddRowExpression(
        int row, int arc, string expression, params ReadOnlySpan<(string Name, double Value)> values)
    {
        Require.Index(row, rowLower.Count);
        Require.Index(arc, tails.Count);
        ArgumentNullException.ThrowIfNull(expression);
        rowFunctions.Add(row, FormulaArgument.Parse(arc, tails.Count, expression, values.ToArray()));
    }

    /// <summary>Adds smooth functions of the flows to side rows. They see the arcs and rows added so far.</summary>
    /// <exception cref="ArgumentException">A pattern names an arc or a row that has not been added.</exception>
    public void AddRowFunctions(IRowFunctions functions)
    {
        ArgumentNullException.ThrowIfNull(functions);
        rowFunctions.Add(new UserRows(functions, tails.Count, rowLower.Count));
    }

    /// <summary>Adds a multiple of the product of two arcs' flows to the objective.</summary>
    public void AddQuadraticCost(int firstArc, int secondArc, double coefficient)
    {
        Require.Index(firstArc, tails.Count);
        Require.Index(secondArc, tails.Count);
        Require.Finite(coefficient);
        objective.EditProducts().Add(firstArc, secondArc, coefficient);
    }

    /// <summary>Gives the product of two arcs' flows this cost, in place of any that it had.</summary>
    public void SetQuadraticCost(int firstArc, int secondArc, double coefficient)
    {
        Require.Index(firstArc, tails.Count);
        Require.Index(secondArc, tails.Count);
        Require.Finite(coefficient);
        objective.EditProducts().Set(firstArc, secondArc, coefficient);
    }

    /// <summary>Adds a formula to the objective, as an <c>e</c> line of model.dat does.</summary>
    /// <param name="arc">The arc whose flow is <c>x</c>. Any other is <c>x[ARC]</c>, counted from 0.</param>
    /// <param name="expression">The formula, such as <c>t * x * (1 + 0.15 * (x / 40)^4)</c>.</param>
    /// <param name="values">The value of each other name in it.</param>
    /// <exception cref="ArgumentException">The formula cannot be read. The message says where.</exception>
    public void AddExpression(int arc, string expression, params ReadOnlySpan<(string Name, double Value)> values)
    {
        Require.Index(arc, tails.Count);
        ArgumentNullException.ThrowIfNull(expression);
        objective.AddExpression(FormulaArgument.Parse(arc, tails.Count, expression, values.ToArray()));
    }

    /// <summary>Adds a smooth function of the flows to the objective.</summary>
    public void AddObjective(IObjective objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        this.objective.UserObjectives.Add(objective);
    }

    /// <summary>Replaces the linear cost by the EIO1 function, (6.2) in Heredia's thesis.</summary>
    public void UseEio1Cost(double k1, double k2, double k3)
    {
        Require.Finite(k1);
        Require.Finite(k2);
        Require.Finite(k3);
        objective.Family = new CostFamily(CostFamilyKind.Eio1, k1, k2, k3);
    }

    /// <summary>
    /// Replaces the linear cost by the Namur function, (6.1) in Heredia's thesis. The constants are divisors.
    /// </summary>
    public void UseNamurCost(double c1, double c2, double c3)
    {
        Require.Divisor(c1);
        Require.Divisor(c2);
        Require.Divisor(c3);
        objective.Family = new CostFamily(CostFamilyKind.Namur, c1, c2, c3);
    }

    /// <summary>
    /// Replaces the linear cost c·x by (c·x + beta) / (d·x + gamma). No feasible flows may make the denominator zero.
    /// </summary>
    public void UseFractionalCost(double beta, double gamma)
    {
        Require.Finite(beta);
        Require.Finite(gamma);
        objective.Family = new CostFamily(CostFamilyKind.Fractional, beta, gamma, 0);
    }

    /// <summary>Adds a multiple of an arc's flow to the denominator of a fractional cost.</summary>
    public void AddDenominatorTerm(int arc, double coefficient)
    {
        Require.Index(arc, tails.Count);
        Require.Finite(coefficient);
        objective.AddToDenominator(arc, coefficient);
    }

    /// <summary>Asks for the largest objective value instead of the least.</summary>
    public void Maximize() => objective.Maximizes = true;

    /// <summary>A model of everything so far, which later changes leave as it is.</summary>
    public Model Build() => objective.AddTo(new Model
    {
        Supplies = supplies.Snapshot(),
        Tails = tails.Snapshot(),
        Heads = heads.Snapshot(),
        Lower = lowerBounds.Snapshot(),
        Upper = upperBounds.Snapshot(),
        Costs = costs.Snapshot(),
        Gains = HasGains() ? gains.PadTo(tails.Count, 1).Snapshot() : [],
        RowLower = rowLower.Snapshot(),
        RowUpper = rowUpper.Snapshot(),
        SideRows = BuildRows(),
        RowFunctions = rowFunctions.Build(),
        Source = ExtendSource(),
    });

    /// <summary>In a model with names, a new item is named by its number.</summary>
    private static string[] ExtendNames(string[] names, int count)
    {
        if (names.Length == 0 || names.Length == count) return names;
        var taken = names.ToHashSet();
        return [.. names, .. Enumerable.Range(names.Length + 1, count - names.Length).Select(FreeName)];

        string FreeName(int number)
        {
            string name = number.ToString(CultureInfo.InvariantCulture);
            while (taken.Contains(name)) name += "_";
            return name;
        }
    }

    private bool HasGains() => gains.Snapshot().ContainsAnyExcept(1);

    private EntryList EditTerms()
    {
        hasNewTerms = true;
        if (terms is not null) return terms;
        terms = new EntryList(isSymmetric: false);
        for (int row = 0; row < builtRows.LineCount; row++)
        {
            for (int k = builtRows.Starts[row]; k < builtRows.Starts[row + 1]; k++)
            {
                terms.Add(row, builtRows.Indices[k], builtRows.Values[k]);
            }
        }

        return terms;
    }

    private SparseMatrix BuildRows()
    {
        if (hasNewTerms || builtRows.LineCount != rowLower.Count || builtRows.LineLength != tails.Count)
        {
            builtRows = SparseMatrix.FromEntries(rowLower.Count, tails.Count, EditTerms().AsSpan());
            hasNewTerms = false;
        }

        return builtRows;
    }

    private ModelSource ExtendSource() => source = source with
    {
        IsGeneral = source.IsGeneral && tails.Snapshot().SequenceEqual(heads.Snapshot()) && !HasGains()
            && !supplies.Snapshot().ContainsAnyExcept(0),
        ArcNames = ExtendNames(source.ArcNames, tails.Count),
        RowNames = ExtendNames(source.RowNames, rowLower.Count),
        Guess = source.Guess.Length == 0 ? [] : new SnapshotList<double>(source.Guess).PadTo(tails.Count, 0).Snapshot(),
    };
}
