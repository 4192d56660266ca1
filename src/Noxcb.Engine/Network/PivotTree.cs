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
    }

    public Node[] Nodes => nodes;

    public double[] Prices { get; }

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

    /// <summary>Finds the apex of an arc's cycle and the node whose arc blocks the flow on each side of it.</summary>
    /// <remarks>
    /// Ties go to the last block after the apex, which keeps the tree strongly feasible (Cunningham).
    /// </remarks>
    public Cycle FindCycle(int tail, int head)
    {
        var all = nodes;
        double roomDown = double.PositiveInfinity, roomUp = double.PositiveInfinity;
        int blockDown = Root, blockUp = Root;
        while (tail != head)
        {
            ref var below = ref all.At(tail);
            ref var above = ref all.At(head);
            if (below.Size < above.Size)
            {
                if (below.RoomDown < roomDown) (roomDown, blockDown) = (below.RoomDown, tail);
                tail = below.Parent;
            }
            else
            {
                if (above.RoomUp <= roomUp) (roomUp, blockUp) = (above.RoomUp, head);
                head = above.Parent;
            }
        }

        return new Cycle(tail, blockDown, roomDown, blockUp, roomUp);
    }

    /// <summary>Sends flow from a node up to an ancestor, or down from it when the amount is negative.</summary>
    public void SendUp(int node, int ancestor, double amount)
    {
        var all = nodes;
        while (node != ancestor)
        {
            ref var step = ref all.At(node);
            step.RoomUp -= amount;
            step.RoomDown += amount;
            node = step.Parent;
        }
    }

    /// <summary>
    /// Cuts off the subtree of <paramref name="top"/>, turns it to hang by <paramref name="hook"/>, and rehangs it.
    /// </summary>
    /// <param name="top">The node whose arc leaves the tree.</param>
    /// <param name="hook">The entering arc's end within the subtree.</param>
    /// <param name="link">The hook's new parent, arc and rooms.</param>
    /// <param name="apex">The apex of the cycle, above which no size changes.</param>
    public void Rehang(int top, int hook, Node link, int apex)
    {
        var all = nodes;
        int size = all[top].Size, oldParent = all[top].Parent, oldLast = all[top].Last, before = previous[top];
        int newParent = link.Parent;
        int stretchCount = ListStretches(top, hook);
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
        for (int node = oldParent; node != apex; node = all.At(node).Parent) all.At(node).Size -= size;
        for (int node = newParent; node != apex; node = all.At(node).Parent) all.At(node).Size += size;

        link.Size = size;
        link.Last = last;
        for (int node = hook; ;)
        {
            var old = all.At(node);
            all.At(node) = link;
            if (node == top) break;
            link = new Node
            {
                Parent = node,
                Size = size - old.Size,
                Last = last,
                Arc = old.Arc,
                RoomUp = old.RoomDown,
                RoomDown = old.RoomUp,
            };
            node = old.Parent;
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
    private int ListStretches(int top, int hook)
    {
        int count = 0;
        stretches[count++] = (hook, nodes[hook].Last);
        for (int child = hook; child != top; child = nodes.At(child).Parent)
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

    /// <summary>Flow runs from the apex down to the entering arc's tail, and from its head back up.</summary>
    public readonly record struct Cycle(int Apex, int BlockDown, double RoomDown, int BlockUp, double RoomUp);
}
