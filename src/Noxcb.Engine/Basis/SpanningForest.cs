using System.Numerics;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Basis;

/// <summary>
/// A spanning forest of the basic arcs. Its nodes take the positions 1 to m in preorder, so a subtree is a range.
/// Position 0 is the ground, from which each tree hangs by its root variable.
/// </summary>
/// <remarks>
/// With gains, a part of the basis is a tree plus one cycle. The tree is rooted on that cycle, and the closing arc,
/// which is García's spike, takes the root's place in the working matrix. Scaling each node's row turns the tree's arcs
/// into pure ones, so the same sums solve it.
/// </remarks>
internal sealed class SpanningForest(Problem problem)
{
    private const int Unreached = -1;
    /// <summary>
    /// A tree is cut where its gains multiply to more than this, which leaves the pivoting to the LU.
    /// </summary>
    private const double MostScaling = 1e4;

    private readonly double cancelled = problem.Gains is null ? 1e-14 : 0;
    private readonly BlockTriangularForm? cycles = problem.Gains is null ? null : new(problem.NodeCount);
    private readonly double[] nodeScales = new double[problem.Gains is null ? 0 : problem.NodeCount];
    private int reached;

    private readonly int nodeCount = problem.NodeCount;
    private readonly int[] parents = new int[problem.NodeCount + 1];
    private readonly int[] ends = new int[problem.NodeCount + 1];
    private readonly (int Child, int Parent)[] byDepth = new (int, int)[problem.NodeCount];
    private readonly int[] queue = new int[problem.NodeCount];
    private readonly int[] links = new int[problem.NodeCount];
    private readonly int[] sizes = new int[problem.NodeCount];
    private readonly int[] firstArcs = new int[problem.NodeCount + 1];
    private readonly (int End, double Price)[] openSubtrees = new (int, double)[problem.NodeCount + 1];
    private int[] neighbourArcs = [];

    /// <summary>The position of each node.</summary>
    public int[] Positions { get; } = new int[problem.NodeCount];

    /// <summary>The node at each position.</summary>
    public int[] Nodes { get; } = new int[problem.NodeCount + 1];

    /// <summary>The variable that joins each position to its parent.</summary>
    public int[] Variables { get; } = new int[problem.NodeCount + 1];

    /// <summary>
    /// The inverse of that variable's scaled entry: without gains, 1 if it points to the parent, else −1.
    /// </summary>
    public double[] Signs { get; } = new double[problem.NodeCount + 1];

    /// <summary>The factor for the row at each position; empty without gains.</summary>
    public double[] Scales { get; } = new double[problem.Gains is null ? 0 : problem.NodeCount + 1];

    /// <summary>One past the last position of each subtree.</summary>
    public int[] Ends => ends;

    public int SubtreeSize(int position) => ends[position] - position;

    /// <summary>
    /// Searches breadth first, which keeps the cycles of the other arcs short and so the working matrix sparse.
    /// A part that holds no basic root is given one.
    /// </summary>
    public void Build(ReadOnlySpan<int> basicArcs, VariableState[] states)
    {
        ListNeighbours(basicArcs);
        Array.Fill(links, Unreached);
        reached = 0;
        for (int node = 0; node < nodeCount; node++)
        {
            if (states[problem.FirstRoot + node] == VariableState.Basic) Plant(node, problem.FirstRoot + node);
        }

        if (cycles is not null) GrowFromCycles(basicArcs, cycles);
        else Grow(0);
        for (int node = 0; reached < nodeCount; node++) PlantAndGrow(node);
        NumberInPreorder();
    }

    /// <summary>Replaces each node's entry by the sum over its subtree: the flow towards its parent.</summary>
    public void SumSubtrees(WorkVector vector, bool dense)
    {
        var values = vector.Values;
        var marks = vector.Marks;
        var parentOf = parents;
        if (dense)
        {
            var edges = byDepth;
            for (int k = edges.Length - 1; k >= 0; k--) values.At(edges[k].Parent) += values.At(edges[k].Child);
            vector.MarkRange(1, nodeCount + 1);
        }
        else
        {
            ulong waiting = ulong.MaxValue >> (63 - (nodeCount & 63));
            for (int word = nodeCount >> 6; word >= 0; word--, waiting = ulong.MaxValue)
            {
                while ((marks.At(word) & waiting) is not 0 and ulong bits)
                {
                    int bit = BitOperations.Log2(bits), position = (word << 6) + bit;
                    waiting = (1UL << bit) - 1;
                    if (Math.Abs(values.At(position)) > cancelled)
                    {
                        vector.Add(parentOf.At(position), values.At(position));
                    }
                    else values.At(position) = 0;
                }
            }
        }

        values[0] = 0;
        marks[0] &= ~1UL;
    }

    /// <summary>Replaces each node's entry by the sum over its path to the ground: its price.</summary>
    public void SumPaths(WorkVector vector, bool dense)
    {
        var values = vector.Values;
        if (dense)
        {
            foreach (var (child, parent) in byDepth) values.At(child) += values.At(parent);
            vector.MarkRange(1, nodeCount + 1);
            return;
        }

        // The price is constant from one marked position, or the end of its subtree, to the next.
        int depth = 0, from = 1;
        openSubtrees[0] = (nodeCount + 1, 0);
        foreach (int position in vector)
        {
            if (position > nodeCount) break;
            FillPrices(vector, from, position, ref depth);
            double price = openSubtrees.At(depth).Price + values.At(position);
            if (Math.Abs(price) <= cancelled * Math.Abs(values.At(position))) price = 0;
            openSubtrees.At(++depth) = (ends.At(position), price);
            values.At(position) = 0;
            from = position;
        }

        FillPrices(vector, from, nodeCount + 1, ref depth);
    }

    /// <summary>Gives some positions the price of the innermost open subtree, and closes those that end.</summary>
    private void FillPrices(WorkVector vector, int from, int to, ref int depth)
    {
        while (from < to)
        {
            var (end, price) = openSubtrees.At(depth);
            int stop = Math.Min(end, to);
            if (price != 0)
            {
                vector.Values.AsSpan(from..stop).Fill(price);
                vector.MarkRange(from, stop);
            }

            if (end <= to) depth--;
            from = stop;
        }

        while (depth > 0 && openSubtrees.At(depth).End <= to) depth--;
    }

    /// <summary>An arc with a single entry closes its tree as a root variable does.</summary>
    private void GrowFromCycles(ReadOnlySpan<int> basicArcs, BlockTriangularForm form)
    {
        form.Clear();
        foreach (int arc in basicArcs)
        {
            if (Math.Abs(problem.SoleEntryOf(arc)) * MostScaling > 1) Plant(problem.Tails[arc], arc);
            else if (problem.Tails[arc] != problem.Heads[arc]) form.Add(problem.Tails[arc], problem.Heads[arc]);
        }

        Grow(0);
        foreach (var pivot in form.ByRows()) PlantAndGrow(pivot.Row);
    }

    private void PlantAndGrow(int node)
    {
        int first = reached;
        Plant(node, problem.FirstRoot + node);
        Grow(first);
    }

    private void Plant(int node, int link)
    {
        if (links[node] != Unreached) return;
        (queue[reached++], links[node]) = (node, link);
        if (cycles is not null) nodeScales[node] = 1;
    }

    private void Grow(int next)
    {
        for (; next < reached; next++)
        {
            int node = queue[next];
            for (int k = firstArcs[node]; k < firstArcs[node + 1]; k++)
            {
                int arc = neighbourArcs[k], other = OtherEnd(arc, node);
                if (links[other] != Unreached || (cycles is not null && !TryScale(arc, node, other))) continue;
                (queue[reached++], links[other]) = (other, arc);
            }
        }
    }

    private bool TryScale(int arc, int parent, int child)
    {
        double gain = problem.GainOf(arc);
        nodeScales[child] = problem.Tails[arc] == child ? nodeScales[parent] * gain : nodeScales[parent] / gain;
        return Math.Abs(nodeScales[child]) is < MostScaling and > 1 / MostScaling;
    }

    private bool IsRoot(int link) => link >= problem.ArcCount || (cycles is not null && problem.SoleEntryOf(link) != 0);

    private int OtherEnd(int arc, int node) => problem.Tails[arc] + problem.Heads[arc] - node;

    private void ListNeighbours(ReadOnlySpan<int> arcs)
    {
        var tails = problem.Tails;
        var heads = problem.Heads;
        Buffers.Grow(ref neighbourArcs, 2 * arcs.Length);
        Array.Clear(firstArcs);
        foreach (int arc in arcs)
        {
            firstArcs[tails[arc]]++;
            firstArcs[heads[arc]]++;
        }

        for (int node = 0; node < nodeCount; node++) firstArcs[node + 1] += firstArcs[node];
        for (int k = arcs.Length - 1; k >= 0; k--)
        {
            neighbourArcs[--firstArcs[tails[arcs[k]]]] = arcs[k];
            neighbourArcs[--firstArcs[heads[arcs[k]]]] = arcs[k];
        }
    }

    private void NumberInPreorder()
    {
        Array.Fill(sizes, 1);
        for (int k = nodeCount - 1; k >= 0; k--)
        {
            int node = queue[k];
            if (!IsRoot(links[node])) sizes[OtherEnd(links[node], node)] += sizes[node];
        }

        // Each end grows as the node's children are placed, and so finishes one past its subtree.
        ends[0] = 1;
        for (int k = 0; k < nodeCount; k++)
        {
            int node = queue[k], link = links[node];
            bool isRoot = IsRoot(link);
            int parent = isRoot ? 0 : Positions[OtherEnd(link, node)], position = ends[parent];
            ends[parent] += sizes[node];
            Positions[node] = position;
            Nodes[position] = node;
            parents[position] = parent;
            ends[position] = position + 1;
            Variables[position] = link;
            Signs[position] = isRoot || problem.Tails[link] == node ? 1 : -1;
            byDepth[k] = (position, parent);
            if (cycles is null) continue;
            Scales[position] = nodeScales[node];
            if (link < problem.ArcCount)
            {
                Signs[position] /= isRoot ? problem.SoleEntryOf(link) : nodeScales[problem.Tails[link]];
            }
        }
    }
}
