using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// A linear model without gains, to be minimised, whose arcs can be fixed and whose nodes can be merged. Everything
/// keeps its first number.
/// </summary>
/// <remarks>
/// Arc k has the ends 2k, its tail, and 2k + 1, its head. Each node chains its ends in a list. A loop is in no list.
/// An arc's side coefficients are a line of <see cref="Columns"/>, which is never overwritten, so a postsolve can keep
/// a line's number in place of a copy.
/// </remarks>
internal sealed class ShrinkingNetwork
{
    private const int None = -1;

    /// <summary>A sum that is this small a share of its terms is an exact zero, but for rounding.</summary>
    private const double Cancellation = 1e-14;

    private readonly int[] nodeOfEnd;
    private readonly int[] firstEnds;
    private readonly int[] nextEnds;
    private readonly ActivityRange[] rowRanges;

    public ShrinkingNetwork(Model model)
    {
        Supplies = [.. model.Supplies];
        Lower = [.. model.Lower];
        Upper = [.. model.Upper];
        Costs = [.. model.Costs];
        RowLower = [.. model.RowLower];
        RowUpper = [.. model.RowUpper];
        Constant = model.Constant;
        Columns = SparseLines.Of(model.SideRows.Transpose());
        ColumnOf = [.. Enumerable.Range(0, model.ArcCount)];
        IsArcRemoved = new bool[model.ArcCount];
        IsNodeRemoved = new bool[model.NodeCount];
        Degrees = new int[model.NodeCount];
        nodeOfEnd = new int[2 * model.ArcCount];
        nextEnds = new int[2 * model.ArcCount];
        firstEnds = Buffers.Filled(model.NodeCount, None);
        rowRanges = new ActivityRange[model.RowCount];
        for (int arc = model.ArcCount - 1; arc >= 0; arc--)
        {
            IncludeInRows(arc, 1);
            nodeOfEnd[2 * arc] = model.Tails[arc];
            nodeOfEnd[(2 * arc) + 1] = model.Heads[arc];
            if (IsLoop(arc)) continue;
            Chain(2 * arc);
            Chain((2 * arc) + 1);
        }
    }

    public double[] Supplies { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Costs { get; }

    public double[] RowLower { get; }

    public double[] RowUpper { get; }

    public double Constant { get; private set; }

    /// <summary>Side coefficients, with their rows ascending.</summary>
    public SparseLines Columns { get; }

    /// <summary>Each arc's line of <see cref="Columns"/>.</summary>
    public int[] ColumnOf { get; }

    public bool[] IsArcRemoved { get; }

    public bool[] IsNodeRemoved { get; }

    /// <summary>The number of ends at each node.</summary>
    public int[] Degrees { get; }

    public static int ArcOf(int end) => end >> 1;

    /// <summary>The arc's coefficient in the balance of the node at this end.</summary>
    public static double SignOf(int end) => 1 - (2 * (end & 1));

    public static int Opposite(int end) => end ^ 1;

    public int NodeAt(int end) => nodeOfEnd[end];

    public bool IsLoop(int arc) => nodeOfEnd[2 * arc] == nodeOfEnd[(2 * arc) + 1];

    public int SideEntriesOf(int arc) => Columns.Starts[ColumnOf[arc] + 1] - Columns.Starts[ColumnOf[arc]];

    /// <summary>Lists a node's ends in a buffer. It also unchains those that are gone.</summary>
    public ReadOnlySpan<int> EndsAt(int node, ref int[] listed)
    {
        Buffers.Grow(ref listed, Degrees[node]);
        int count = 0;
        for (ref int link = ref firstEnds[node]; link != None;)
        {
            int end = link;
            if (IsArcRemoved[ArcOf(end)] || IsLoop(ArcOf(end))) link = nextEnds[end];
            else
            {
                listed[count++] = end;
                link = ref nextEnds[end];
            }
        }

        return listed.AsSpan(0, count);
    }

    public ActivityRange RangeOf(ReadOnlySpan<int> ends)
    {
        var range = default(ActivityRange);
        foreach (int end in ends) range.Include(TermOf(ArcOf(end), SignOf(end)));
        return range;
    }

    /// <summary>The bounds of an end's arc that follow from its node's balance, which has this range.</summary>
    public Bounds ImpliedAt(int end, in ActivityRange range) =>
        range.Implies(TermOf(ArcOf(end), SignOf(end)), Supplies[NodeAt(end)], Supplies[NodeAt(end)]);

    public Bounds ImpliedByRows(int arc)
    {
        var implied = Bounds.None;
        foreach (var (row, coefficient) in Columns.EntriesOf(ColumnOf[arc]))
        {
            implied |= rowRanges[row].Implies(TermOf(arc, coefficient), RowLower[row], RowUpper[row]);
        }

        return implied;
    }

    public void SetBounds(int arc, double lower, double upper)
    {
        IncludeInRows(arc, -1);
        Lower[arc] = lower;
        Upper[arc] = upper;
        IncludeInRows(arc, 1);
    }

    /// <summary>Takes an arc out with this flow, which moves into the supplies and the rows' bounds.</summary>
    public void Remove(int arc, double flow)
    {
        TakeOut(arc, flow);
        for (int end = 2 * arc; end < 2 * (arc + 1) && !IsLoop(arc); end++)
        {
            Supplies[NodeAt(end)] = Sum(Supplies[NodeAt(end)], -SignOf(end) * flow);
            Degrees[NodeAt(end)]--;
        }
    }

    /// <summary>
    /// Solves the balance at one end for that arc's flow, and puts the result in its place everywhere. This merges the
    /// node into the one at the other end.
    /// </summary>
    /// <param name="pivot">The end.</param>
    /// <param name="ends">All the ends at its node.</param>
    public void Contract(int pivot, ReadOnlySpan<int> ends)
    {
        int arc = ArcOf(pivot), node = NodeAt(pivot), target = NodeAt(Opposite(pivot));
        TakeOut(arc, SignOf(pivot) * Supplies[node]);
        Supplies[target] = Sum(Supplies[target], Supplies[node]);
        IsNodeRemoved[node] = true;
        foreach (int end in ends)
        {
            nodeOfEnd[end] = target;
            if (IsLoop(ArcOf(end))) Degrees[target]--;
            else Chain(end);
            if (end != pivot) AddMultiple(ArcOf(end), -SignOf(pivot) * SignOf(end), arc);
        }
    }

    private static double Sum(double first, double second) =>
        Math.Abs(first + second) < Cancellation * Math.Abs(first) ? 0 : first + second;

    private void Chain(int end)
    {
        nextEnds[end] = firstEnds[NodeAt(end)];
        firstEnds[NodeAt(end)] = end;
        Degrees[NodeAt(end)]++;
    }

    private ActivityRange.Term TermOf(int arc, double coefficient) => new(coefficient, Lower[arc], Upper[arc]);

    private void IncludeInRows(int arc, int times)
    {
        foreach (var (row, coefficient) in Columns.EntriesOf(ColumnOf[arc]))
        {
            rowRanges[row].Include(TermOf(arc, coefficient), times);
        }
    }

    /// <summary>Leaves only a constant flow on an arc, in the objective and the side rows' bounds.</summary>
    private void TakeOut(int arc, double flow)
    {
        IsArcRemoved[arc] = true;
        IncludeInRows(arc, -1);
        Constant += Costs[arc] * flow;
        foreach (var (row, coefficient) in Columns.EntriesOf(ColumnOf[arc]))
        {
            RowLower[row] = Sum(RowLower[row], -coefficient * flow);
            RowUpper[row] = Sum(RowUpper[row], -coefficient * flow);
        }
    }

    /// <summary>Adds a multiple of another arc's cost and side coefficients to an arc's.</summary>
    private void AddMultiple(int arc, double factor, int other)
    {
        Costs[arc] = Sum(Costs[arc], factor * Costs[other]);
        if (SideEntriesOf(other) == 0) return;
        IncludeInRows(arc, -1);
        foreach (var (row, own, added) in Columns.Zip(ColumnOf[arc], ColumnOf[other]))
        {
            if (Sum(own, factor * added) is not 0 and var value) Columns.Add(row, value);
        }

        ColumnOf[arc] = Columns.LineCount;
        Columns.EndLine();
        IncludeInRows(arc, 1);
    }
}
