namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>A graph whose vertices and edges stand for several of a finer one's.</summary>
internal sealed class WeightedGraph(Graph graph, int[] weights, int[] edgeWeights)
{
    private const int Unmatched = -1;

    public int Size => graph.Size;

    public int[] Weights => weights;

    public int TotalWeight { get; } = weights.Sum();

    public static WeightedGraph Of(Graph graph) =>
        new(graph, Buffers.Filled(graph.Size, 1), Buffers.Filled(graph.Starts[^1], 1));

    public ReadOnlySpan<int> NeighboursOf(int vertex) => graph.NeighboursOf(vertex);

    /// <summary>Merges pairs along heavy edges. Returns the coarse graph, and each vertex's number in it.</summary>
    public (WeightedGraph Coarse, int[] Images) Coarsen(int mostWeight, Random random)
    {
        int[] mates = Match(mostWeight, random), images = new int[Size];
        int count = 0;
        for (int vertex = 0; vertex < Size; vertex++)
        {
            if (mates[vertex] >= vertex) images[vertex] = images[mates[vertex]] = count++;
        }

        int[] starts = new int[count + 1], coarseWeights = new int[count], placeOf = Buffers.Filled(count, -1);
        int[] neighbours = new int[graph.Starts[^1]], coarseEdgeWeights = new int[neighbours.Length];
        int filled = 0;
        for (int vertex = 0; vertex < Size; vertex++)
        {
            if (mates[vertex] < vertex) continue;
            Absorb(vertex);
            if (mates[vertex] != vertex) Absorb(mates[vertex]);
            starts[images[vertex] + 1] = filled;
        }

        return (new WeightedGraph(new Graph(starts, neighbours), coarseWeights, coarseEdgeWeights), images);

        void Absorb(int vertex)
        {
            int image = images[vertex];
            coarseWeights[image] += weights[vertex];
            for (int k = graph.Starts[vertex]; k < graph.Starts[vertex + 1]; k++)
            {
                int other = images[graph.Neighbours[k]];
                if (other == image) continue;
                if (placeOf[other] < starts[image]) neighbours[placeOf[other] = filled++] = other;
                coarseEdgeWeights[placeOf[other]] += edgeWeights[k];
            }
        }
    }

    /// <summary>A vertex that finds no mate is its own.</summary>
    private int[] Match(int mostWeight, Random random)
    {
        int[] mates = Buffers.Filled(Size, Unmatched), order = [.. Enumerable.Range(0, Size)];
        random.Shuffle(order);
        foreach (int vertex in order)
        {
            if (mates[vertex] != Unmatched) continue;
            int mate = vertex, heaviest = 0;
            for (int k = graph.Starts[vertex]; k < graph.Starts[vertex + 1]; k++)
            {
                int other = graph.Neighbours[k];
                bool isFree = mates[other] == Unmatched && weights[vertex] + weights[other] <= mostWeight;
                if (isFree && edgeWeights[k] > heaviest) (mate, heaviest) = (other, edgeWeights[k]);
            }

            mates[vertex] = mate;
            mates[mate] = vertex;
        }

        return mates;
    }
}
