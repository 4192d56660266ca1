using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Network;

/// <summary>
/// The spanning tree of the network simplex, with its flows and node prices. Node 0 is an artificial root.
/// The nodes are threaded in preorder, so a subtree is a stretch of the thread.
/// </summary>
internal sealed class PivotTree
{
    public const int Root = 0;
    public const int Artificial = -1;

    private readonly (int First, int Last)[] stretches;
    private readonly int[] newNumbers;
    private Node[] spareNodes;
    private Node[] nodes;
    private int[] next;
    private int[] previous;

    public PivotTree(int nodeCount)
    {
        nodes = new Node[nodeCount];
        spareNodes = new Node[nodeCount];
        next = new int[nodeCount];
        previous = new int[nodeCount];
        newNumbers = new int[nodeCount];
        stretches = new (int, int)[(2 * nodeCount) + 1];
        Prices = new double[nodeCount];
        Parents = new int[nodeCount];
    }

    public Node[] Nodes => nodes;

    public double[] Prices { get; }

    /// <summary>A copy of each node's parent, dense enough that a climb stays in the nearest cache.</summary>
    public int[] Parents { get; }

    /// <summary>
    /// Threads the tree from its parents alone, and numbers the nodes in that order. Returns each node's new number.
    /// </summary>
    /// <param name="childrenFirst">Every node but the root, each before its parent.</param>
    public int[] Build(ReadOnlySpan<int> childrenFirst)
    {
        foreach (ref var node in nodes.AsSpan()) node.Size = 1;
        foreach (int node in childrenFirst) nodes[nodes[node].Parent].Size += nodes[node].Size;
        int[] nextFree = next;
        newNumbers[Root] = 0;
        nextFree[Root] = 1;
        for (int k = childrenFirst.Length - 1; k >= 0; k--)
        {
            int node = childrenFirst[k], parent = nodes[node].Parent;
            newNumbers[node] = nextFree[parent];
            nextFree[node] = nextFree[parent] + 1;
            nextFree[parent] += nodes[node].Size;
        }

        return ApplyNumbers();
    }

    /// <summary>Numbers the nodes in thread order, so that subtrees are neighbours in memory again.</summary>
    public int[] Renumber()
    {
        for (int number = 0, node = Root; number < nodes.Length; number++, node = next[node]) newNumbers[node] = number;
        return ApplyNumbers();
    }

    /// <summary>Every node but the root, each before its parent.</summary>
    public IEnumerable<int> ChildrenFirst()
    {
        for (int node = previous[Root]; node != Root; node = previous[node]) yield return node;
    }

    /// <summary>
    /// Cuts off the subtree below the leaving arc, turns it to hang by the entering arc, and rehangs it.
    /// </summary>
    /// <param name="path">The cycle's side with the leaving arc, from the entering arc's end to below the apex.</param>
    /// <param name="leaving">The place in that path of the node whose arc leaves the tree.</param>
    /// <param name="otherPath">The cycle's other side, which takes the subtree.</param>
    /// <param name="link">The new parent, arc and rooms of the path's first node.</param>
    public void Rehang(ReadOnlySpan<int> path, int leaving, ReadOnlySpan<int> otherPath, Node link)
    {
        var all = nodes;
        var stem = path[..(leaving + 1)];
        int top = path[leaving];
        int size = all[top].Size, oldParent = all[top].Parent, oldLast = all[top].Last, before = previous[top];
        int newParent = link.Parent;
        int stretchCount = ListStretches(stem);
        Join(before, next[oldLast]);
        ReplaceLast(oldParent, oldLast, before);

        int after = next[newParent], last = newParent;
        foreach (var stretch in stretches.AsSpan(0, stretchCount))
        {
            Join(last, stretch.First);
            last = stretch.Last;
        }

        Join(last, after);
        ReplaceLast(newParent, newParent, last);
        foreach (int node in path[stem.Length..]) all.At(node).Size -= size;
        foreach (int node in otherPath) all.At(node).Size += size;

        link.Size = size;
        link.Last = last;
        foreach (int node in stem)
        {
            var old = all.At(node);
            all.At(node) = link;
            Parents.At(node) = link.Parent;
            link = new Node
            {
                Parent = node,
                Size = size - old.Size,
                Last = last,
                Arc = old.Arc,
                RoomUp = old.RoomDown,
                RoomDown = old.RoomUp,
            };
        }
    }

    /// <summary>
    /// Raises the prices of a subtree against the rest, by moving the smaller part. Returns its size.
    /// </summary>
    public int ShiftPrices(int top, double change)
    {
        int size = nodes[top].Size, first = top, last = nodes[top].Last;
        if (2 * size > nodes.Length)
        {
            size = nodes.Length - size;
            first = next[last];
            last = previous[top];
            change = -change;
        }

        // Walking in from both ends gives the processor two chains of loads to overlap.
        var (prices, forward, backward) = (Prices, next, previous);
        for (int pairs = size / 2; pairs > 0; pairs--)
        {
            prices.At(first) += change;
            prices.At(last) += change;
            first = forward.At(first);
            last = backward.At(last);
        }

        if (size % 2 == 1) prices.At(first) += change;
        return size;
    }

    /// <summary>The new preorder: the hook's subtree, then each ancestor's less the part already listed.</summary>
    private int ListStretches(ReadOnlySpan<int> stem)
    {
        int count = 0;
        stretches[count++] = (stem[0], nodes[stem[0]].Last);
        foreach (int child in stem[..^1])
        {
            int parent = nodes.At(child).Parent, childLast = nodes.At(child).Last, parentLast = nodes.At(parent).Last;
            stretches.At(count++) = (parent, previous.At(child));
            if (childLast != parentLast) stretches.At(count++) = (next.At(childLast), parentLast);
        }

        return count;
    }

    private void Join(int first, int second) => (next.At(first), previous.At(second)) = (second, first);

    /// <summary>The root is its own parent, which ends the walk once its last descendant has changed.</summary>
    private void ReplaceLast(int node, int oldLast, int newLast)
    {
        for (var all = nodes; all.At(node).Last == oldLast; node = all.At(node).Parent) all.At(node).Last = newLast;
    }

    private int[] ApplyNumbers()
    {
        for (int node = 0; node < nodes.Length; node++)
        {
            int number = newNumbers[node];
            spareNodes[number] = nodes[node] with
            {
                Parent = newNumbers[nodes[node].Parent],
                Last = number + nodes[node].Size - 1,
            };
            Parents[number] = spareNodes[number].Parent;
            next[node] = node + 1;
            previous[node] = node - 1;
        }

        (nodes, spareNodes) = (spareNodes, nodes);
        Join(nodes.Length - 1, Root);
        return newNumbers;
    }

    /// <summary>A node with the arc to its parent, and the flow that this arc can still take each way.</summary>
    public struct Node
    {
        public int Parent;
        public int Size;
        public int Last;
        public int Arc;
        public double RoomUp;
        public double RoomDown;
    }
}
