namespace Noxcb.Engine.Generators;

/// <summary>
/// Finds a feasible flow by Dinic's augmenting paths, for whole-number data and lower bounds of zero. It never looks
/// at the costs, so the flow is no optimum, and it shares nothing with the solver, so a change of pivoting rule
/// cannot change a generated model.
/// </summary>
/// <remarks>Residual edge 2j runs along arc j and edge 2j + 1 against it.</remarks>
internal sealed class FeasibleFlow
{
    private const int None = -1;

    private readonly long[] excess;
    private readonly long[] room;
    private readonly int[] targets;
    private readonly int[] firstEdge;
    private readonly int[] nextEdge;
    private readonly int[] untriedEdge;
    private readonly int[] levels;
    private readonly Stack<int> path = new();

    private FeasibleFlow(Model network)
    {
        excess = Array.ConvertAll(network.Supplies, supply => (long)supply);
        room = new long[2 * network.ArcCount];
        targets = new int[room.Length];
        nextEdge = new int[room.Length];
        firstEdge = [.. Enumerable.Repeat(None, network.NodeCount)];
        untriedEdge = new int[network.NodeCount];
        levels = new int[network.NodeCount];
        for (int arc = network.ArcCount - 1; arc >= 0; arc--)
        {
            room[2 * arc] = (long)network.Upper[arc];
            AddEdge(2 * arc, network.Tails[arc], network.Heads[arc]);
            AddEdge(2 * arc + 1, network.Heads[arc], network.Tails[arc]);
        }
    }

    /// <summary>The flow on each arc.</summary>
    /// <exception cref="InvalidOperationException">The network has no feasible flow.</exception>
    public static long[] Find(Model network)
    {
        var search = new FeasibleFlow(network);
        while (search.LabelLevels()) search.SendBlockingFlow();
        if (search.excess.Any(left => left != 0)) throw new InvalidOperationException("The network is infeasible.");
        return [.. Enumerable.Range(0, network.ArcCount).Select(arc => search.room[2 * arc + 1])];
    }

    private IEnumerable<int> Sources() => Enumerable.Range(0, excess.Length).Where(node => excess[node] > 0);

    private void AddEdge(int edge, int origin, int target)
    {
        targets[edge] = target;
        nextEdge[edge] = firstEdge[origin];
        firstEdge[origin] = edge;
    }

    /// <summary>Finds each node's distance from the sources, and returns whether a sink is within reach.</summary>
    private bool LabelLevels()
    {
        Array.Fill(levels, None);
        var queue = new Queue<int>(Sources());
        foreach (int source in queue) levels[source] = 0;

        bool reachesSink = false;
        while (queue.TryDequeue(out int node))
        {
            reachesSink |= excess[node] < 0;
            for (int edge = firstEdge[node]; edge != None; edge = nextEdge[edge])
            {
                if (room[edge] == 0 || levels[targets[edge]] != None) continue;
                levels[targets[edge]] = levels[node] + 1;
                queue.Enqueue(targets[edge]);
            }
        }

        return reachesSink;
    }

    private void SendBlockingFlow()
    {
        firstEdge.CopyTo(untriedEdge, 0);
        foreach (int source in Sources())
        {
            while (excess[source] > 0 && FindPath(source) is { } sink) Augment(source, sink);
        }
    }

    /// <summary>Fills the path with edges that each climb one level, and returns the sink where they end.</summary>
    private int? FindPath(int source)
    {
        path.Clear();
        int node = source;
        while (excess[node] >= 0)
        {
            int edge = untriedEdge[node];
            if (edge != None && room[edge] > 0 && levels[targets[edge]] == levels[node] + 1)
            {
                path.Push(edge);
                node = targets[edge];
                continue;
            }

            if (edge == None)
            {
                if (!path.TryPop(out edge)) return null;
                node = targets[edge ^ 1];
            }

            untriedEdge[node] = nextEdge[edge];
        }

        return node;
    }

    private void Augment(int source, int sink)
    {
        long amount = Math.Min(excess[source], -excess[sink]);
        foreach (int edge in path) amount = Math.Min(amount, room[edge]);
        foreach (int edge in path)
        {
            room[edge] -= amount;
            room[edge ^ 1] += amount;
        }

        excess[source] -= amount;
        excess[sink] += amount;
    }
}
