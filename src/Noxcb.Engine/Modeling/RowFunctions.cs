using Noxcb.Engine.Expressions;

namespace Noxcb.Engine;

/// <summary>What a model's side rows add to their linear terms.</summary>
/// <param name="Batches">The terms of their formulas.</param>
/// <param name="Constants">The formulas' terms that have no flow.</param>
/// <param name="Users">The functions given as code.</param>
internal sealed record RowFunctions(TermBatch[] Batches, (int Row, double Value)[] Constants, UserRows[] Users)
{
    public bool HasKinks => Array.Exists(Batches, batch => batch.HasKinks);

    public IEnumerable<int> CodedRows =>
        Users.SelectMany(user => user.Jacobian.Select(entry => user.FirstRow + entry.Row));

    /// <summary>Each term as a formula of its own, with its row.</summary>
    public IEnumerable<(int Row, Expression Term)> Terms => Batches.SelectMany(batch => batch.Rows.Zip(batch.Terms))
        .Concat(Constants.Select(constant => (constant.Row, Expression.Constant(constant.Value))));

    /// <summary>Null if nothing was collected.</summary>
    public static RowFunctions? Of(TermCollector terms) => Join(null, terms, []);

    public static RowFunctions? Join(RowFunctions? earlier, TermCollector terms, IEnumerable<UserRows> users)
    {
        var joined = new RowFunctions(
            [.. earlier?.Batches ?? [], .. terms.ToBatches()],
            [.. earlier?.Constants ?? [], .. terms.RowConstants.Select(pair => (pair.Key, pair.Value))],
            [.. earlier?.Users ?? [], .. users]);
        return joined is ([], [], []) ? null : joined;
    }

    /// <summary>The same functions, in a model with this many rows put before its own.</summary>
    public RowFunctions AfterRows(int count)
    {
        var terms = new TermCollector();
        foreach (var (row, term) in Terms) terms.Add(term, count + row);
        return Join(null, terms, Users.Select(user => user with { FirstRow = count + user.FirstRow }))!;
    }
}

/// <summary>
/// Functions given as code, with the numbers of arcs and rows that they see and their checked patterns.
/// </summary>
internal sealed record UserRows
{
    public UserRows(IRowFunctions functions, int arcCount, int rowCount)
    {
        Functions = functions;
        ArcCount = arcCount;
        RowCount = rowCount;
        Jacobian = [.. functions.JacobianPattern];
        Hessian = functions is IRowFunctionsWithHessian curved ? [.. curved.HessianPattern] : [];
        foreach (var (row, arc) in Jacobian.Where(entry => (uint)entry.Row >= rowCount || (uint)entry.Arc >= arcCount))
        {
            throw new ArgumentException(
                $"The Jacobian pattern names ({row}, {arc}), but there are {rowCount} rows and {arcCount} arcs.",
                nameof(functions));
        }

        foreach (var pair in Hessian.Where(pair => (uint)pair.First >= arcCount || (uint)pair.Second >= arcCount))
        {
            throw new ArgumentException(
                $"The Hessian pattern names the pair {pair}, but there are {arcCount} arcs.", nameof(functions));
        }
    }

    public IRowFunctions Functions { get; }

    public int ArcCount { get; }

    public int RowCount { get; }

    /// <summary>The model's number for the row that the functions call 0.</summary>
    public int FirstRow { get; init; }

    public (int Row, int Arc)[] Jacobian { get; }

    public (int First, int Second)[] Hessian { get; }
}
