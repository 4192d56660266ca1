using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Paths;

/// <summary>Dijkstra's algorithm, on one connected part at a time.</summary>
internal sealed class ShortestPaths
{
    public const int None = -1;

    private readonly int[] starts, arcs, heads;
    private readonly int[] searches;
    private readonly PriorityQueue<int, double> queue = new();
    private int search;

    public ShortestPaths(Model model)
    {
        starts = new int[model.NodeCount + 1];
        searches = new int[model.NodeCount];
        Distances = Buffers.Filled(model.NodeCount, double.PositiveInfinity);
        Links = Buffers.Filled(model.NodeCount, None);
        for (int arc = 0; arc < model.ArcCount; arc++) starts[model.Tails[arc]] += IsOpen(arc) ? 1 : 0;
        for (int node = 0; node < model.NodeCount; node++) starts[node + 1] += starts[node];
        arcs = new int[starts[^1]];
        heads = new int[starts[^1]];
        for (int arc = model.ArcCount - 1; arc >= 0; arc--)
        {
            if (!IsOpen(arc)) continue;
            int place = --starts[model.Tails[arc]];
            arcs[place] = arc;
            heads[place] = model.Heads[arc];
        }

        bool IsOpen(int arc) => model.Upper[arc] > 0 && model.Tails[arc] != model.Heads[arc];
    }

    public double[] Distances { get; }

    /// <summary>The arc by which each node was last reached.</summary>
    public int[] Links { get; }

    /// <summary>
    /// Whether the latest search found a path to the node that is shorter than a length within its reach.
    /// </summary>
    public bool IsNearer(int node, double length) => searches[node] == search && Distances[node] < length;

    /// <summary>
    /// Finds the shortest paths to the nodes within a reach of the source, under costs plus tolls by row.
    /// </summary>
    public void Search(int source, double reach, double[] costs, SparseMatrix sideColumns, double[] tolls)
    {
        var distances = Distances;
        var visits = searches;
        (distances[source], visits[source]) = (0, ++search);
        queue.Enqueue(source, 0);
        while (queue.TryDequeue(out int node, out double distance))
        {
            if (distance > distances.At(node)) continue;
            for (int k = starts.At(node), end = starts.At(node + 1); k < end; k++)
            {
                int head = heads.At(k), arc = arcs.At(k);
                double known = visits.At(head) == search
                    ? distances.At(head)
                    : reach, length = distance + costs.At(arc);
                if (length >= known || (length += sideColumns.Dot(arc, tolls)) >= known) continue;
                distances.At(head) = length;
                Links.At(head) = arc;
                visits.At(head) = search;
                queue.Enqueue(head, length);
            }
        }
    }
}
