using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// Lets the dual simplex start from any prices of the side rows. Each priced row gets a loop that is fixed at zero and
/// costs its price. While that loop is basic in place of the row's slack, the row has that price, and the loop carries
/// what the row misses its bound by.
/// </summary>
internal sealed class PricedRows : ITransform
{
    private readonly Model whole;
    private readonly double[] prices;
    private readonly int[] rows;

    /// <param name="whole">The constraints, without gains.</param>
    /// <param name="costs">The arcs' costs.</param>
    /// <param name="prices">One for each side row. It is left out unless it presses the row against a bound.</param>
    public PricedRows(Model whole, double[] costs, double[] prices)
    {
        this.whole = whole;
        this.prices = prices;
        rows = [.. Enumerable.Range(0, whole.RowCount).Where(IsPriced)];
        Model = new Model(whole)
        {
            Tails = [.. whole.Tails, .. new int[rows.Length]],
            Heads = [.. whole.Heads, .. new int[rows.Length]],
            Lower = [.. whole.Lower, .. new double[rows.Length]],
            Upper = [.. whole.Upper, .. new double[rows.Length]],
            Costs = [.. costs, .. rows.Select(row => prices[row])],
            SideRows = ListRowsWithLoops(),
        };
    }

    public Model Model { get; }

    /// <summary>The arcs' costs less what the rows charge. A tree that is optimal for these is dual feasible.</summary>
    public double[] ListLagrangianCosts()
    {
        double[] costs = Model.Costs[..whole.ArcCount];
        foreach (int row in rows) whole.SideRows.AddLineTo(row, -prices[row], costs);
        return costs;
    }

    /// <summary>Takes a tree, whose slacks are all basic, and puts the loops in the priced ones' places.</summary>
    public Checkpoint Apply(Checkpoint point)
    {
        VariableState[] rowStates = [.. point.RowStates];
        foreach (int row in rows) rowStates[row] = prices[row] > 0 ? VariableState.AtLower : VariableState.AtUpper;
        return new Checkpoint(
            [.. point.Flows, .. new double[rows.Length]],
            [.. point.ArcStates, .. Buffers.Filled(rows.Length, VariableState.Basic)], point.NodeStates, rowStates);
    }

    /// <summary>A loop that is still basic gives its place back to the slack, whose column is the same.</summary>
    public Outcome Undo(Outcome outcome)
    {
        var point = outcome.Point;
        int arcs = whole.ArcCount;
        VariableState[] rowStates = [.. point.RowStates];
        foreach (var (loop, row) in rows.Index())
        {
            if (point.ArcStates[arcs + loop] == VariableState.Basic) rowStates[row] = VariableState.Basic;
        }

        return outcome with { Point = new(point.Flows[..arcs], point.ArcStates[..arcs], point.NodeStates, rowStates) };
    }

    private bool IsPriced(int row) => prices[row] != 0 && whole.FacesBound(row, prices[row]);

    private SparseMatrix ListRowsWithLoops()
    {
        var lines = new SparseLines();
        var side = whole.SideRows;
        for (int row = 0, loop = 0; row < whole.RowCount; row++)
        {
            for (int k = side.Starts[row]; k < side.Starts[row + 1]; k++) lines.Add(side.Indices[k], side.Values[k]);
            if (loop < rows.Length && rows[loop] == row) lines.Add(whole.ArcCount + loop++, 1);
            lines.EndLine();
        }

        return lines.ToMatrix(whole.ArcCount + rows.Length);
    }
}
