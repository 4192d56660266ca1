using System.Runtime.InteropServices;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Paths;

/// <summary>
/// The model restricted to the paths found so far, and to the rows that they have been seen to overflow. A demand with
/// several paths is a node, and they are parallel arcs from there to a ground. Each row has a loop that lets it
/// overflow at a penalty, so there is always a solution.
/// </summary>
/// <remarks>
/// Each demand is taken to go wholly by its key path, and any other path stands for a change from that (Barnhart and
/// others). So a column has only the rows in which two paths differ, and a demand with one path has none at all.
/// </remarks>
internal sealed class PathModel(PathNetwork network)
{
    /// <summary>A path that has been out of the basis for this many rounds is dropped.</summary>
    private const int MostIdleRounds = 2;

    private const double Rounding = 1e-13;

    private readonly List<Demand> demands = [];
    private readonly List<Row> rows = [];
    private readonly int[] placeOfRow = Buffers.Filled(network.Capacities.Length, -1);

    /// <summary>The paths and overflows, in the order of the arcs of the model last built.</summary>
    private readonly List<Column> built = [];

    private double negligible;

    public int DemandCount => demands.Count;

    public double MeanCost => demands.Average(demand => demand.Paths[0].Cost);

    /// <summary>The cost of a unit of overflow.</summary>
    public double Penalty { get; set; }

    public bool Overflows => rows.Exists(row => row.Overflow.Flow > negligible);

    /// <summary>The last solution, with the paths and rows since then, as a point of the model last built.</summary>
    public Checkpoint Point => new(
        [.. built.Select(column => column.Flow)], [.. built.Select(column => column.State)],
        [.. Split.Select(_ => VariableState.AtLower), VariableState.Basic], [.. rows.Select(row => row.State)]);

    private IEnumerable<Demand> Split => demands.Where(demand => demand.Paths.Count > 1);

    /// <summary>A demand's first path takes all of it.</summary>
    public void AddDemand(int commodity, double amount, int[] arcs)
    {
        var path = NewPath(arcs);
        path.Flow = amount;
        path.State = VariableState.Basic;
        demands.Add(new Demand(commodity, amount, [path]));
        negligible += Rounding * amount;
    }

    public void AddPath(int demand, int[] arcs) => demands[demand].Paths.Add(NewPath(arcs));

    public bool IsFull(int row) => placeOfRow[row] >= 0 && rows[placeOfRow[row]].State == VariableState.AtUpper;

    /// <summary>Returns whether the flows pass the capacity of any row that was left out.</summary>
    public bool AddOverflowingRows()
    {
        double[] loads = MeasureLoads();
        int before = rows.Count;
        for (int row = 0; row < loads.Length; row++)
        {
            if (placeOfRow[row] >= 0 || loads[row] <= network.Capacities[row] + negligible) continue;
            placeOfRow[row] = rows.Count;
            rows.Add(new Row(row));
        }

        return rows.Count > before;
    }

    public Model Build()
    {
        var (tails, costs, entries) = (new List<int>(), new List<double>(), new List<MatrixEntry>());
        var keyLoads = new double[placeOfRow.Length];
        double keyCosts = 0;
        int ground = 0;
        built.Clear();
        foreach (var demand in demands)
        {
            var key = demand.Paths.MaxBy(path => path.Flow)!;
            Load(key, demand.Amount, keyLoads);
            keyCosts += demand.Amount * key.Cost;
            if (demand.Paths.Count == 1) continue;
            foreach (var path in demand.Paths)
            {
                if (path != key) Enter(path, 1, entries);
                if (path != key) Enter(key, -1, entries);
                AddArc(path, ground, path.Cost - key.Cost);
            }

            ground++;
        }

        foreach (var (place, row) in rows.Index())
        {
            entries.Add(new MatrixEntry(built.Count, place, -1));
            AddArc(row.Overflow, ground, Penalty);
        }

        var columns = SparseMatrix.FromEntries(built.Count, rows.Count, CollectionsMarshal.AsSpan(entries));
        return new Model
        {
            Supplies = [.. Split.Select(demand => demand.Amount), -Split.Sum(demand => demand.Amount)],
            Tails = [.. tails],
            Heads = Buffers.Filled(built.Count, ground),
            Lower = new double[built.Count],
            Upper = Buffers.Filled(built.Count, double.PositiveInfinity),
            Costs = [.. costs],
            Constant = keyCosts,
            RowLower = Buffers.Filled(rows.Count, double.NegativeInfinity),
            RowUpper = [.. rows.Select(row => network.Capacities[row.Number] - keyLoads[row.Number])],
            SideRows = columns.Transpose(),
        };

        void AddArc(Column column, int tail, double cost)
        {
            built.Add(column);
            tails.Add(tail);
            costs.Add(cost);
        }
    }

    /// <summary>Takes a solution of what was last built, and sets each row's toll.</summary>
    public void Accept(Outcome solution, double[] tolls)
    {
        foreach (var (index, column) in built.Index())
        {
            column.Flow = solution.Point.Flows[index];
            column.State = solution.Point.ArcStates[index];
            column.IdleRounds = column.State == VariableState.AtLower ? column.IdleRounds + 1 : 0;
        }

        foreach (var (place, row) in rows.Index())
        {
            row.State = solution.Point.RowStates[place];
            tolls[row.Number] = Math.Max(0, -solution.RowPrices[place]);
        }
    }

    public void DropIdlePaths()
    {
        foreach (var demand in Split)
        {
            var key = demand.Paths.MaxBy(path => path.Flow)!;
            demand.Paths.RemoveAll(path => path != key && path.IdleRounds >= MostIdleRounds);
            if (demand.Paths.Count > 1) continue;
            key.Flow = demand.Amount;
            key.State = VariableState.Basic;
        }
    }

    /// <summary>The length of a demand's shortest path so far.</summary>
    public double MeasureShortest(int demand, double[] lengths)
    {
        double shortest = double.PositiveInfinity;
        foreach (var path in demands[demand].Paths) shortest = Math.Min(shortest, Sum(path.Arcs, lengths));
        return shortest;
    }

    /// <summary>The flows on the arcs of the whole model, totals included.</summary>
    public double[] ToArcs(int arcCount)
    {
        var flows = new double[arcCount];
        foreach (var demand in demands)
        {
            int first = network.FirstArcOf(demand.Commodity);
            foreach (var path in demand.Paths.Where(path => path.Flow > 0))
            {
                foreach (int arc in path.Arcs) flows[first + arc] += path.Flow;
            }
        }

        double[] loads = MeasureLoads();
        foreach (var (row, (loop, weight)) in network.Totals.Index().Where(total => total.Item.Loop >= 0))
        {
            bool isAtCapacity = Math.Abs(loads[row] - network.Capacities[row]) <= negligible;
            flows[loop] = (isAtCapacity ? network.Capacities[row] : loads[row]) / weight;
        }

        return flows;
    }

    private static double Sum(int[] arcs, double[] lengths)
    {
        double sum = 0;
        foreach (int arc in arcs) sum += lengths.At(arc);
        return sum;
    }

    private Column NewPath(int[] arcs) => new(arcs, Sum(arcs, network.Costs));

    private double[] MeasureLoads()
    {
        var loads = new double[placeOfRow.Length];
        foreach (var demand in demands)
        {
            foreach (var path in demand.Paths) Load(path, path.Flow, loads);
        }

        return loads;
    }

    private void Load(Column path, double flow, double[] loads)
    {
        if (flow == 0) return;
        foreach (int arc in path.Arcs) network.SideColumns.AddLineTo(arc, flow, loads);
    }

    /// <summary>Adds a multiple of a path's weights in the master's rows to the next column.</summary>
    private void Enter(Column path, double factor, List<MatrixEntry> entries)
    {
        var columns = network.SideColumns;
        foreach (int arc in path.Arcs)
        {
            for (int k = columns.Starts[arc]; k < columns.Starts[arc + 1]; k++)
            {
                int place = placeOfRow[columns.Indices[k]];
                if (place >= 0) entries.Add(new MatrixEntry(built.Count, place, factor * columns.Values[k]));
            }
        }
    }

    private sealed record Demand(int Commodity, double Amount, List<Column> Paths);

    private sealed class Row(int number)
    {
        public int Number => number;

        public Column Overflow { get; } = new([], 0);

        public VariableState State { get; set; } = VariableState.Basic;
    }

    private sealed class Column(int[] arcs, double cost)
    {
        public int[] Arcs => arcs;

        public double Cost => cost;

        public double Flow { get; set; }

        public VariableState State { get; set; }

        public int IdleRounds { get; set; }
    }
}
