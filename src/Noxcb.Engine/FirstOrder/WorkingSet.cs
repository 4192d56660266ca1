using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.FirstOrder;

/// <summary>
/// The arcs that a first-order method steps on: those in use, and as many again that are nearest to it. The others wait
/// on their bounds. That makes a step cheaper, and longer too, since its length goes by the arcs that meet at a node.
/// </summary>
internal sealed class WorkingSet
{
    /// <summary>The set has this many times the arcs that are in use or would gain.</summary>
    private const int Surplus = 2;

    private const int SampleSize = 1000;

    private readonly Problem problem;
    private readonly CostModel costs;
    private readonly FullVector flows;
    private readonly FullVector prices;

    /// <summary>Each arc's coefficients in the nodes, and then in the side rows.</summary>
    private readonly SparseMatrix columns;

    private readonly int[] arcsByLength;
    private readonly double[] charges;
    private readonly double[] activities;
    private readonly int[] rowLengths;
    private readonly int[] placeOfRow;
    private readonly List<int> chosen = [];

    /// <summary>Starts with every arc, at the flow nearest zero.</summary>
    public WorkingSet(Problem problem, CostModel costs)
    {
        this.problem = problem;
        this.costs = costs;
        int constraints = problem.NodeCount + problem.RowCount;
        flows = new FullVector(problem.ArcCount);
        prices = new FullVector(constraints);
        columns = ListColumns(problem);
        arcsByLength = OrderByLength([.. Enumerable.Range(0, problem.ArcCount).Select(columns.CountOf)], least: 0);
        charges = problem.NewVector();
        activities = new double[constraints];
        rowLengths = new int[constraints];
        placeOfRow = new int[constraints];
        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            Move(arc, Math.Clamp(0, problem.Lower[arc], problem.Upper[arc]));
        }

        costs.MoveTo(flows.Point);
        Load(arcsByLength);
    }

    public Block Flows { get; } = new();

    public Block Prices { get; } = new();

    /// <summary>The coefficients of the set's arcs.</summary>
    public int EntryCount { get; private set; }

    public int FullEntryCount => columns.EntryCount;

    /// <summary>The side rows' prices, as of the last renewal.</summary>
    public double[] RowPrices => prices.Point[problem.NodeCount..];

    /// <summary>The point of the last renewal, until the next.</summary>
    public PricedPoint Point => new(problem, flows.Point, prices.Point, activities, costs.Slopes, charges);

    /// <summary>Prices every arc at the point that the blocks have reached, and chooses the set again.</summary>
    public void Renew()
    {
        Flows.SavePaces(flows);
        Prices.SavePaces(prices);
        SaveFlows();
        SavePrices();
        costs.MoveTo(flows.Point);
        problem.PriceArcs(prices.Point, charges);
        for (int row = 0; row < problem.RowCount; row++)
        {
            double price = prices.Point[problem.NodeCount + row];
            if (price != 0) problem.SideRows.AddLineTo(row, price, charges);
        }

        double mostLoss = ChooseMostLoss();
        chosen.Clear();
        foreach (int arc in arcsByLength)
        {
            if (LossOf(arc) <= mostLoss) chosen.Add(arc);
            else flows.ToValue.At(arc) = flows.ToAnchor.At(arc) = 0;
        }

        Load([.. chosen]);
    }

    private static SparseMatrix ListColumns(Problem problem)
    {
        var side = problem.SideColumns;
        var starts = new int[problem.ArcCount + 1];
        var indices = new int[side.EntryCount + (2 * problem.ArcCount)];
        var values = new double[indices.Length];
        for (int arc = 0, count = 0; arc < problem.ArcCount; starts[++arc] = count)
        {
            if (problem.Tails[arc] != problem.Heads[arc])
            {
                (indices[count], values[count++]) = (problem.Tails[arc], 1);
                (indices[count], values[count++]) = (problem.Heads[arc], -1);
            }

            for (int k = side.Starts[arc]; k < side.Starts[arc + 1]; k++)
            {
                (indices[count], values[count++]) = (problem.NodeCount + side.Indices[k], side.Values[k]);
            }
        }

        return new SparseMatrix(problem.NodeCount + problem.RowCount, starts, indices, values);
    }

    /// <summary>The lines of at least some length, the shortest first, by a counting sort.</summary>
    private static int[] OrderByLength(int[] lengths, int least)
    {
        var starts = new int[lengths.Max() + 2];
        foreach (int length in lengths) starts[length + 1] += length >= least ? 1 : 0;
        for (int length = 1; length < starts.Length; length++) starts[length] += starts[length - 1];
        var order = new int[starts[^1]];
        for (int line = 0; line < lengths.Length; line++)
        {
            if (lengths[line] >= least) order[starts[lengths[line]]++] = line;
        }

        return order;
    }

    /// <summary>What a unit of flow away from its bound would lose; minus infinity for an arc on none.</summary>
    private double LossOf(int arc)
    {
        double flow = flows.Point.At(arc), reducedCost = costs.Slopes.At(arc) - charges.At(arc);
        return flow == problem.Lower.At(arc) ? (flow == problem.Upper.At(arc) ? double.MaxValue : reducedCost)
            : flow == problem.Upper.At(arc) ? -reducedCost
            : double.NegativeInfinity;
    }

    private double ChooseMostLoss()
    {
        var losses = new double[SampleSize];
        for (int k = 0; k < SampleSize; k++) losses[k] = LossOf((int)((long)k * problem.ArcCount / SampleSize));
        Array.Sort(losses);
        int used = losses.Count(loss => loss <= 0);
        return Surplus * used < SampleSize ? Math.Max(0, losses[Surplus * used]) : double.MaxValue;
    }

    /// <summary>A flow that a step has put on a bound gets that bound exactly.</summary>
    private void SaveFlows()
    {
        for (int place = 0; place < Flows.Members.Length; place++)
        {
            int arc = Flows.Members[place];
            float change = Flows.Projected[place];
            Flows.SaveOffsets(place, flows);
            if (change == 0) continue;
            Move(arc, change <= Flows.Lower[place] ? problem.Lower[arc]
                : change >= Flows.Upper[place] ? problem.Upper[arc]
                : flows.Point[arc] + change);
        }
    }

    /// <summary>Likewise, a price that a step has taken to zero.</summary>
    private void SavePrices()
    {
        for (int place = 0; place < Prices.Members.Length; place++)
        {
            ref double price = ref prices.Point[Prices.Members[place]];
            Prices.SaveOffsets(place, prices);
            price = Prices.Projected[place] == Prices.Targets[place] ? 0 : price + Prices.Projected[place];
        }
    }

    private void Move(int arc, double flow)
    {
        columns.AddLineTo(arc, flow - flows.Point[arc], activities);
        flows.Point[arc] = flow;
    }

    private void Load(int[] arcs)
    {
        Array.Clear(rowLengths);
        foreach (int arc in arcs)
        {
            foreach (int row in columns.IndicesOf(arc)) rowLengths.At(row)++;
        }

        int[] rows = OrderByLength(rowLengths, least: 1);
        for (int place = 0; place < rows.Length; place++) placeOfRow[rows[place]] = place;
        Flows.Load(arcs, flows);
        Prices.Load(rows, prices);
        Flows.Matrix.Reset(Array.ConvertAll(arcs, columns.CountOf));
        Prices.Matrix.Reset(Array.ConvertAll(rows, row => rowLengths[row]));
        EntryCount = 0;
        for (int place = 0; place < arcs.Length; place++) LoadArc(place, arcs[place]);
        for (int place = 0; place < rows.Length; place++) LoadConstraint(place, rows[place]);
    }

    /// <summary>
    /// A step is its own pace over the sum of its line's magnitudes times their paces. That converges whatever the
    /// paces are (Pock and Chambolle).
    /// </summary>
    private void LoadArc(int place, int arc)
    {
        float sum = 0, pace = flows.Paces[arc];
        for (int k = columns.Starts[arc]; k < columns.Starts[arc + 1]; k++)
        {
            int row = placeOfRow.At(columns.Indices.At(k));
            float value = (float)columns.Values.At(k);
            Flows.Matrix.Add(place, row, value);
            Prices.Matrix.Add(row, place, value);
            Prices.Steps.At(row) += pace * Math.Abs(value);
            sum += Math.Abs(value) * prices.Paces.At(columns.Indices.At(k));
        }

        EntryCount += columns.CountOf(arc);
        Flows.Steps[place] = sum > 0 ? pace / sum : 1;
        Flows.Targets[place] = (float)(costs.Slopes[arc] - charges[arc]);
        Flows.Curvatures[place] = (float)(costs.Curvatures?[arc] ?? 0);
        Flows.Lower[place] = (float)(problem.Lower[arc] - flows.Point[arc]);
        Flows.Upper[place] = (float)(problem.Upper[arc] - flows.Point[arc]);
    }

    private void LoadConstraint(int place, int constraint)
    {
        int slack = problem.ArcCount + constraint - problem.NodeCount;
        var (lower, upper) = constraint < problem.NodeCount
            ? (problem.Supplies[constraint], problem.Supplies[constraint])
            : (problem.Lower[slack], problem.Upper[slack]);
        Prices.Steps[place] = Prices.Steps[place] > 0 ? prices.Paces[constraint] / Prices.Steps[place] : 1;
        Prices.Targets[place] = (float)-prices.Point[constraint];
        Prices.Lower[place] = (float)(lower - activities[constraint]);
        Prices.Upper[place] = (float)(upper - activities[constraint]);
    }
}
