using System.Runtime.InteropServices;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Paths;

/// <summary>
/// The model restricted to the paths found so far, and to the rows that they have been seen to overflow. Each demand is
/// a node, and its paths are parallel arcs from there to a ground. Each row has a loop that lets it overflow at a
/// penalty, so there is always a solution.
/// </summary>
internal sealed class PathModel
{
    /// <summary>A path that has been out of the basis for this many rounds is dropped.</summary>
    private const int MostIdleRounds = 2;

    private readonly Model model;
    private readonly SharedCapacities form;
    private readonly SparseMatrix sideColumns;
    private readonly double[] supplies;
    private readonly int[] placeOfRow;
    private readonly List<int> rows = [];
    private readonly List<VariableState> rowStates = [];
    private readonly List<Column> columns = [];
    private ModelBuilder builder = new();
    private VariableState[] nodeStates;

    public PathModel(Model model, SharedCapacities form, SparseMatrix sideColumns)
    {
        this.model = model;
        this.form = form;
        this.sideColumns = sideColumns;
        placeOfRow = Buffers.Filled(model.RowCount, -1);
        supplies =
            [.. form.Commodities.SelectMany(commodity => commodity.Sinks).Select(sink => -model.Supplies[sink]), 0];
        supplies[^1] = -supplies.Sum();
        foreach (double supply in supplies) builder.AddNode(supply);
        nodeStates = [.. new VariableState[Ground], VariableState.Basic];
    }

    public int PathCount => columns.Count - rows.Count;

    public double MeanCost => Paths.Average(path => path.Cost);

    /// <summary>The cost of a unit of overflow.</summary>
    public double Penalty { get; set; }

    public bool Overflows => columns.Exists(column => column.Demand == Ground && column.Flow > Negligible);

    /// <summary>The last solution, with the paths and rows since then.</summary>
    public Checkpoint Point => new(
        [.. columns.Select(column => column.Flow)], [.. columns.Select(column => column.State)], nodeStates,
        [.. rowStates]);

    private int Ground => supplies.Length - 1;

    private double Negligible => -1e-13 * supplies[^1];

    private IEnumerable<Column> Paths => columns.Where(column => column.Demand != Ground);

    /// <summary>
    /// Adds the path that the links lead back along from a sink. A demand's first path takes all of it.
    /// </summary>
    public void Add(int demand, int sink, int[] links, double[] costs)
    {
        var arcs = new List<int>();
        for (int arc = links[sink]; arc != ShortestPaths.None; arc = links[model.Tails[arc]]) arcs.Add(arc);
        bool isFirst = columns.Count == demand;
        int column = AddColumn(new Column(demand, [.. arcs], arcs.Sum(arc => costs[arc]))
        {
            Flow = isFirst ? supplies[demand] : 0,
            State = isFirst ? VariableState.Basic : VariableState.AtLower,
        });
        AddTerms(column, firstRow: 0);
    }

    /// <summary>Returns whether the flows pass the capacity of any row that was left out.</summary>
    public bool AddOverflowingRows()
    {
        var loads = new double[model.RowCount];
        foreach (var path in Paths.Where(path => path.Flow != 0))
        {
            foreach (int arc in path.Arcs) sideColumns.AddLineTo(arc, path.Flow, loads);
        }

        int before = rows.Count;
        for (int row = 0; row < loads.Length; row++)
        {
            if (placeOfRow[row] >= 0 || loads[row] <= form.Capacities[row] + Negligible) continue;
            placeOfRow[row] = builder.AddRow(double.NegativeInfinity, form.Capacities[row]);
            rows.Add(row);
            rowStates.Add(VariableState.Basic);
            builder.AddTerm(placeOfRow[row], AddColumn(new Column(Ground, [], 0)), -1);
        }

        if (rows.Count == before) return false;
        for (int column = 0; column < columns.Count; column++) AddTerms(column, firstRow: before);
        return true;
    }

    public Model Build()
    {
        for (int column = 0; column < columns.Count; column++)
        {
            if (columns[column].Demand == Ground) builder.SetCost(column, Penalty);
        }

        return builder.Build();
    }

    /// <summary>Takes a solution of what was last built, and sets each row's toll.</summary>
    public void Accept(Outcome solution, double[] tolls)
    {
        foreach (var (index, column) in columns.Index())
        {
            column.Flow = solution.Point.Flows[index];
            column.State = solution.Point.ArcStates[index];
            column.IdleRounds = column.State == VariableState.AtLower ? column.IdleRounds + 1 : 0;
        }

        nodeStates = solution.Point.NodeStates;
        solution.Point.RowStates.CopyTo(CollectionsMarshal.AsSpan(rowStates));
        foreach (var (place, row) in rows.Index()) tolls[row] = Math.Max(0, -solution.RowPrices[place]);
    }

    /// <summary>Returns whether any path was dropped, which renumbers the rest.</summary>
    public bool DropIdlePaths()
    {
        int[] kept = [.. Enumerable.Range(0, columns.Count).Where(column => !IsIdle(columns[column]))];
        if (kept.Length == columns.Count) return false;
        builder = new ModelBuilder(builder.Build().SelectArcs(kept));
        columns.RemoveAll(IsIdle);
        return true;

        bool IsIdle(Column column) => column.Demand != Ground && column.IdleRounds >= MostIdleRounds;
    }

    /// <summary>The length of each demand's shortest path so far, with the tolls.</summary>
    public double[] MeasureShortest(double[] tolls)
    {
        double[] lengths = Buffers.Filled(Ground, double.PositiveInfinity);
        foreach (var path in Paths)
        {
            double length = path.Cost;
            foreach (int arc in path.Arcs) length += sideColumns.Dot(arc, tolls);
            lengths[path.Demand] = Math.Min(lengths[path.Demand], length);
        }

        return lengths;
    }

    /// <summary>
    /// The point on the arcs. Those of the paths in use are basic, and every other node hangs by its link.
    /// </summary>
    public Checkpoint ToArcs(int[] links)
    {
        var flows = new double[model.ArcCount];
        var states = new VariableState[model.ArcCount];
        var isOnPath = new bool[model.NodeCount];
        foreach (var path in Paths.Where(path => path.State != VariableState.AtLower))
        {
            foreach (int arc in path.Arcs)
            {
                flows[arc] = flows[arc] + path.Flow;
                states[arc] = VariableState.Basic;
                isOnPath[model.Heads[arc]] = true;
            }
        }

        var roots = new VariableState[model.NodeCount];
        for (int node = 0; node < roots.Length; node++)
        {
            if (links[node] == ShortestPaths.None) roots[node] = VariableState.Basic;
            else if (!isOnPath[node]) states[links[node]] = VariableState.Basic;
        }

        var slacks = Array.ConvertAll(placeOfRow, place => place < 0 ? VariableState.Basic : rowStates[place]);
        foreach (var (row, loop) in form.Totals.Index().Where(total => total.Item >= 0))
        {
            flows[loop] = model.SideRows.Dot(row, flows) / -sideColumns.ValuesOf(loop)[0];
            states[loop] = slacks[row];
            slacks[row] = VariableState.AtLower;
        }

        return new Checkpoint(flows, states, roots, slacks);
    }

    private int AddColumn(Column column)
    {
        columns.Add(column);
        return builder.AddArc(column.Demand, Ground, 0, double.PositiveInfinity, column.Cost);
    }

    /// <summary>Enters a path in the master's rows from this one on.</summary>
    private void AddTerms(int column, int firstRow)
    {
        foreach (int arc in columns[column].Arcs)
        {
            for (int k = sideColumns.Starts[arc]; k < sideColumns.Starts[arc + 1]; k++)
            {
                int row = placeOfRow[sideColumns.Indices[k]];
                if (row >= firstRow) builder.AddTerm(row, column, sideColumns.Values[k]);
            }
        }
    }

    private sealed record Column(int Demand, int[] Arcs, double Cost)
    {
        public double Flow { get; set; }

        public VariableState State { get; set; }

        public int IdleRounds { get; set; }
    }
}
