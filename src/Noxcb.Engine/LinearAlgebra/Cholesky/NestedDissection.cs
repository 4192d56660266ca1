namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>
/// George's nested dissection, as stages for <see cref="MinimumFill"/>: a separator is eliminated after the two sides
/// that it keeps apart. Only the first few cuts are made, since minimum fill orders small parts as well.
/// </summary>
internal sealed class NestedDissection(int size, Brake brake)
{
    private const byte MostDepth = 7;
    private const int SmallestPart = 200;
    private const double WorkPerEdge = 100;

    /// <summary>The same graph must always get the same order.</summary>
    private readonly Random random = new(Seed: 0);

    private readonly byte[] stages = new byte[size];

    /// <summary>The stage of each vertex, from 0 for those in no separator.</summary>
    public static byte[] ListStages(Graph graph, Brake brake)
    {
        var dissection = new NestedDissection(graph.Size, brake);
        dissection.Dissect(graph, [.. Enumerable.Range(0, graph.Size)], MostDepth);
        return dissection.stages;
    }

    private void Dissect(Graph part, int[] originals, byte stage)
    {
        if (stage == 0 || part.Size < SmallestPart) return;
        brake.Charge(WorkPerEdge * part.Starts[^1]);
        byte[] sides = Bisection.Of(WeightedGraph.Of(part), random).Sides;
        foreach (int vertex in VerticesOn(Bisection.Separator)) stages[originals[vertex]] = stage;
        for (byte side = 0; side < Bisection.Separator; side++)
        {
            int[] vertices = VerticesOn(side);
            int[] theirOriginals = Array.ConvertAll(vertices, vertex => originals[vertex]);
            Dissect(part.Restrict(vertices), theirOriginals, (byte)(stage - 1));
        }

        int[] VerticesOn(byte side) => [.. Enumerable.Range(0, part.Size).Where(vertex => sides[vertex] == side)];
    }
}
