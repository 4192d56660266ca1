using System.Numerics;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Solving;

namespace Noxcb.Engine.Basis;

/// <summary>
/// A spanning forest of the basic arcs. Its nodes take the positions 1 to m in preorder, so a subtree is a range.
/// Position 0 is the ground, from which each tree hangs by its root variable.
/// </summary>
internal sealed class SpanningForest(Problem problem)
{
    private const int Unreached = -1;
    private const double Cancelled = 1e-14;

    private readonly int nodeCount = problem.NodeCount;
    private readonly int[] parents = new int[problem.NodeCount + 1];
    private readonly int[] ends = new int[problem.NodeCount + 1];
    private readonly (int Child, int Parent)[] byDepth = new (int, int)[problem.NodeCount];
    private readonly int[] queue = new int[problem.NodeCount];
    private readonly int[] links = new int[problem.NodeCount];
    private readonly int[] sizes = new int[problem.NodeCount];
    private readonly int[] firstArcs = new int[problem.NodeCount + 1];
    private int[] neighbourArcs = [];

    /// <summary>The position of each node.</summary>
    public int[] Positions { get; } = new int[problem.NodeCount];

    /// <summary>The node at each position.</summary>
    public int[] Nodes { get; } = new int[problem.NodeCount + 1];

    /// <summary>The variable that joins each position to its parent.</summary>
    public int[] Variables { get; } = new int[problem.NodeCount + 1];

    /// <summary>1 where that variable points to the parent, and −1 where it points away.</summary>
    public double[] Signs { get; } = new double[problem.NodeCount + 1];

    public int SubtreeSize(int position) => ends[position] - position;

    /// <summary>
    /// Searches breadth first, which keeps the cycles of the other arcs short and so the working matrix sparse.
    /// A part that holds no basic root is given one.
    /// </summary>
    public void Build(ReadOnlySpan<int> basicArcs, VariableState[] states)
    {
        ListNeighbours(basicArcs);
        Array.Fill(links, Unreached);
        int count = 0;
        for (int node = 0; node < nodeCount; node++)
        {
            if (states[problem.FirstRoot + node] == VariableState.Basic)
            {
                (queue[count++], links[node]) = (node, problem.FirstRoot + node);
            }
        }

        for (int next = 0, unreached = 0; next < nodeCount; next++)
        {
            for (; next == count; unreached++)
            {
                if (links[unreached] == Unreached)
                {
                    (queue[count++], links[unreached]) = (unreached, problem.FirstRoot + unreached);
                }
            }

            int node = queue[next];
            for (int k = firstArcs[node]; k < firstArcs[node + 1]; k++)
            {
                int arc = neighbourArcs[k], other = OtherEnd(arc, node);
                if (links[other] == Unreached) (queue[count++], links[other]) = (other, arc);
            }
        }

        NumberInPreorder();
    }

    /// <summary>Replaces each node's entry by the sum over its subtree: the flow towards its parent.</summary>
    public void SumSubtrees(WorkVector vector, bool dense)
    {
        var (values, marks, parentOf) = (vector.Values, vector.Marks, parents);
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
                    if (Math.Abs(values.At(position)) > Cancelled)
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
        var (values, marks, parentOf) = (vector.Values, vector.Marks, parents);
        if (dense)
        {
            foreach (var (child, parent) in byDepth) values.At(child) += values.At(parent);
            vector.MarkRange(1, nodeCount + 1);
            return;
        }

        for (int top = 1; top <= nodeCount;)
        {
            ulong bits = marks.At(top >> 6) >> top;
            if ((bits & 1) == 0)
            {
                top += bits == 0 ? 64 - (top & 63) : BitOperations.TrailingZeroCount(bits);
                continue;
            }

            int end = ends.At(top);
            for (int position = top + 1; position < end; position++)
            {
                values.At(position) += values.At(parentOf.At(position));
            }

            vector.MarkRange(top, end);
            top = end;
        }
    }

    private int OtherEnd(int arc, int node) => problem.Tails[arc] + problem.Heads[arc] - node;

    private void ListNeighbours(ReadOnlySpan<int> arcs)
    {
        var (tails, heads) = (problem.Tails, problem.Heads);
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
            if (links[node] < problem.ArcCount) sizes[OtherEnd(links[node], node)] += sizes[node];
        }

        // Each end grows as the node's children are placed, and so finishes one past its subtree.
        ends[0] = 1;
        for (int k = 0; k < nodeCount; k++)
        {
            int node = queue[k], link = links[node];
            bool isRoot = link >= problem.ArcCount;
            int parent = isRoot ? 0 : Positions[OtherEnd(link, node)], position = ends[parent];
            ends[parent] += sizes[node];
            (Positions[node], Nodes[position], parents[position], ends[position]) =
                (position, node, parent, position + 1);
            (Variables[position], Signs[position]) = (link, isRoot || problem.Tails[link] == node ? 1 : -1);
            byDepth[k] = (position, parent);
        }
    }
}
