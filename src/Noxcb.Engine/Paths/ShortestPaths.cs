using System.Runtime.CompilerServices;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Paths;

/// <summary>
/// Each commodity's shortest paths from its source, again and again under changing lengths. A search first sweeps the
/// nodes in the order of that commodity's last tree, and runs Dijkstra's algorithm only on those that come too late.
/// </summary>
internal sealed class ShortestPaths
{
    public const int None = -1;

    private const double WorkPerNode = 30;

    /// <summary>The work that threads share between two looks at the brake, and the least that repays them.</summary>
    private const double WorkPerBatch = 2e7, LeastSharedWork = 1e6;

    private readonly PathNetwork network;
    private readonly Brake brake;
    private readonly int[] starts;
    private readonly (int Arc, int Head)[] outArcs;
    private readonly bool[] isScanned;
    private readonly PriorityQueue<int, double> queue = new();

    /// <summary>The nodes that each commodity reaches, each after its parent in the last tree.</summary>
    private readonly int[]?[] orders;

    private readonly List<int> reached = [];

    /// <summary>One for each thread, this being the first.</summary>
    private readonly ShortestPaths[] team = [];

    private int[] latest = [];

    public ShortestPaths(PathNetwork network, Brake brake, int threads)
    {
        this.network = network;
        this.brake = brake;
        int[] open = [.. Enumerable.Range(0, network.Tails.Length).Where(network.IsOpen)];
        starts = new int[network.NodeCount + 1];
        foreach (int arc in open) starts[network.Tails[arc]]++;
        for (int node = 0; node < network.NodeCount; node++) starts[node + 1] += starts[node];
        outArcs = new (int, int)[open.Length];
        for (int k = open.Length - 1; k >= 0; k--)
        {
            outArcs[--starts[network.Tails[open[k]]]] = (open[k], network.Heads[open[k]]);
        }

        isScanned = new bool[network.NodeCount];
        orders = new int[network.Commodities.Length][];
        Distances = Buffers.Filled(network.NodeCount, double.PositiveInfinity);
        Links = Buffers.Filled(network.NodeCount, None);
        threads = (int)Math.Clamp(SearchWork * orders.Length / LeastSharedWork, 1, threads);
        team = [this, .. Enumerable.Range(1, threads - 1).Select(_ => new ShortestPaths(this))];
    }

    private ShortestPaths(ShortestPaths first)
    {
        network = first.network;
        brake = first.brake;
        starts = first.starts;
        outArcs = first.outArcs;
        orders = first.orders;
        isScanned = new bool[network.NodeCount];
        Distances = Buffers.Filled(network.NodeCount, double.PositiveInfinity);
        Links = Buffers.Filled(network.NodeCount, None);
    }

    /// <summary>From the last search; infinite for a node that it did not reach.</summary>
    public double[] Distances { get; }

    /// <summary>The arc by which it reached each node.</summary>
    public int[] Links { get; }

    /// <summary>The nodes that it reached, each after its parent.</summary>
    public ReadOnlySpan<int> Order => latest;

    private double SearchWork => WorkPerNode * network.NodeCount / (network.IsShared ? 1 : Math.Max(1, orders.Length));

    public void Search(int commodity, double[] lengths)
    {
        brake.Charge(SearchWork);
        GrowTree(commodity, lengths);
    }

    /// <summary>
    /// Searches for each of some commodities, on all threads, and hands each tree to an action on the thread that found
    /// it. A tree depends only on its commodity's earlier ones, so the threads change no result.
    /// </summary>
    public void SearchEach(int[] commodities, double[] lengths, Action<int, ShortestPaths> useTree)
    {
        foreach (int[] batch in commodities.Chunk(team.Length * (1 + (int)(WorkPerBatch / SearchWork))))
        {
            brake.Charge(SearchWork * batch.Length);

            // Another thread may be about to reorder the nodes of a searcher's last commodity.
            foreach (var tree in team) tree.Forget();
            int taken = 0;
            if (team.Length == 1) Work(this);
            else Parallel.ForEach(team, Work);

            void Work(ShortestPaths tree)
            {
                for (int k; (k = Interlocked.Increment(ref taken) - 1) < batch.Length;)
                {
                    tree.GrowTree(batch[k], lengths);
                    useTree(batch[k], tree);
                }
            }
        }
    }

    public void SearchAll(double[] lengths, Action<int, ShortestPaths> useTree) =>
        SearchEach([.. Enumerable.Range(0, orders.Length)], lengths, useTree);

    /// <summary>The arcs of the last search's path to a node, from there backwards.</summary>
    public int[] PathTo(int node)
    {
        reached.Clear();
        for (int arc = Links[node]; arc != None; arc = Links[network.Tails[arc]]) reached.Add(arc);
        return [.. reached];
    }

    private void Forget()
    {
        foreach (int node in latest) Distances.At(node) = double.PositiveInfinity;
        latest = [];
    }

    private void GrowTree(int commodity, double[] lengths)
    {
        Forget();
        int source = network.Commodities[commodity].Source;
        Distances[source] = 0;
        Links[source] = None;
        latest = orders[commodity] ??= ListReached(source);
        foreach (int node in latest)
        {
            isScanned.At(node) = true;
            Scan(node, source, lengths);
        }

        bool isInOrder = queue.Count == 0;
        while (queue.TryDequeue(out int node, out double distance))
        {
            if (distance == Distances.At(node)) Scan(node, source, lengths);
        }

        if (!isInOrder) PutParentsFirst();
        foreach (int node in latest) isScanned.At(node) = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scan(int node, int source, double[] lengths)
    {
        if (node < network.ZoneCount && node != source) return;
        var distances = Distances;
        double distance = distances.At(node);
        for (int k = starts.At(node), end = starts.At(node + 1); k < end; k++)
        {
            var (arc, head) = outArcs.At(k);
            double length = distance + lengths.At(arc);
            if (!(length < distances.At(head))) continue;
            distances.At(head) = length;
            Links.At(head) = arc;
            if (isScanned.At(head)) queue.Enqueue(head, length);
        }
    }

    /// <summary>Breadth first.</summary>
    private int[] ListReached(int source)
    {
        reached.Clear();
        reached.Add(source);
        isScanned[source] = true;
        for (int next = 0; next < reached.Count; next++)
        {
            int node = reached[next];
            if (node < network.ZoneCount && node != source) continue;
            foreach (var (_, head) in outArcs.AsSpan(starts[node]..starts[node + 1]))
            {
                if (!isScanned[head]) reached.Add(head);
                isScanned[head] = true;
            }
        }

        foreach (int node in reached) isScanned[node] = false;
        return [.. reached];
    }

    /// <summary>Keeps the order, but moves ancestors ahead of the first node that needs them.</summary>
    private void PutParentsFirst()
    {
        reached.Clear();
        foreach (int last in latest)
        {
            int first = reached.Count;
            for (int node = last; isScanned.At(node); node = network.Tails.At(Links.At(node)))
            {
                isScanned.At(node) = false;
                reached.Add(node);
                if (Links.At(node) == None) break;
            }

            if (reached.Count > first + 1) reached.Reverse(first, reached.Count - first);
        }

        reached.CopyTo(latest);
    }
}
