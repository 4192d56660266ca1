using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Network;

/// <summary>The copy that joins each node to its parent, and an order with each node before its parent.</summary>
internal sealed record ProposedForest(int[] Arcs, int[] ChildrenFirst)
{
    /// <summary>
    /// Each node's shortest path to a node in want, by Dijkstra's algorithm. A negative cost counts as none. A node
    /// with a supply is left to the pivots, since its one path would seldom carry it all.
    /// </summary>
    public static ProposedForest TowardsDemands(ResidualArcs arcs, double[] excesses, double tolerance)
    {
        int nodeCount = excesses.Length;
        int[] firstInto = Buffers.Filled(nodeCount, -1), nextInto = new int[arcs.Count];
        for (int copy = 0; copy < arcs.Count; copy++)
        {
            nextInto[copy] = firstInto[arcs.Heads[copy]];
            firstInto[arcs.Heads[copy]] = copy;
        }

        int[] links = Buffers.Filled(nodeCount, PivotTree.Artificial);
        double[] distances = Buffers.Filled(nodeCount, double.PositiveInfinity);
        var queue = new PriorityQueue<int, double>();
        var order = new List<int>(nodeCount);
        for (int node = 1; node < nodeCount; node++)
        {
            if (excesses[node] < -tolerance) queue.Enqueue(node, distances[node] = 0);
        }

        while (queue.TryDequeue(out int node, out double distance))
        {
            if (distance > distances[node]) continue;
            order.Add(node);
            for (int copy = firstInto[node]; copy >= 0; copy = nextInto[copy])
            {
                int tail = arcs.Tails[copy];
                double length = distance + Math.Max(0, arcs.Costs[copy]);
                if (!(length < distances[tail]) || excesses[tail] > tolerance) continue;
                links[tail] = copy;
                queue.Enqueue(tail, distances[tail] = length);
            }
        }

        order.AddRange(Enumerable.Range(1, nodeCount - 1).Where(node => double.IsInfinity(distances[node])));
        order.Reverse();
        return new ProposedForest(links, [.. order]);
    }

    /// <summary>
    /// Grows trees along the given copies, from the roots first and then from any node not yet reached.
    /// </summary>
    public static ProposedForest Spanning(ResidualArcs arcs, int nodeCount, List<int> copies, int[] roots)
    {
        var incidence = new ListPool<int>();
        incidence.Reset(nodeCount);
        foreach (int copy in copies)
        {
            incidence.Add(arcs.Tails[copy], copy);
            incidence.Add(arcs.Heads[copy], copy);
        }

        var links = new int[nodeCount];
        var order = new List<int>(nodeCount);
        var reached = new bool[nodeCount];
        foreach (int root in roots) Reach(root, PivotTree.Artificial);
        for (int next = 0, unreached = 1; next < nodeCount - 1; next++)
        {
            while (next == order.Count) Reach(unreached++, PivotTree.Artificial);
            int node = order[next];
            foreach (int copy in incidence[node]) Reach(arcs.Tails[copy] + arcs.Heads[copy] - node, copy);
        }

        order.Reverse();
        return new ProposedForest(links, [.. order]);

        void Reach(int node, int copy)
        {
            if (reached[node]) return;
            reached[node] = true;
            links[node] = copy;
            order.Add(node);
        }
    }
}
