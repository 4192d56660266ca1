using System.Numerics;

namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>
/// A fill-reducing order. It eliminates on a quotient graph with the approximate degrees of Amestoy, Davis and Duff,
/// and takes next the vertex of least estimated fill per column (Rothberg and Eisenstat).
/// </summary>
/// <remarks>
/// An eliminated vertex becomes a clique of its neighbours. A vertex lists its cliques and then its other neighbours,
/// and that list never grows. Vertices with equal lists merge into one of greater weight.
/// </remarks>
internal sealed class MinimumFill
{
    private const double WorkPerNeighbour = 50;

    private readonly Vertex[] vertices;
    private readonly Clique[] cliques;
    private readonly int[] lists;
    private readonly int[] marks;
    private readonly int[] firstOfHash;
    private readonly CountBuckets queue = new();
    private readonly List<int> order = [];
    private readonly List<int> groupStarts = [0];
    private int[] members = [];
    private int memberCount;
    private int stamp;
    private int leastScore;
    private int weightLeft;
    private int stage;
    private int queuedCount;

    private MinimumFill(Graph graph, byte[]? stages)
    {
        int size = graph.Size;
        vertices = new Vertex[size];
        cliques = new Clique[size];
        marks = new int[size];
        lists = graph.Neighbours[..graph.Starts[size]];
        firstOfHash = Buffers.Filled((int)BitOperations.RoundUpToPowerOf2((uint)size + 1), -1);
        queue.Reset(size, size);

        // A dense row would be updated at nearly every step, and belongs at the end in any case.
        int denseDegree = (int)Math.Max(16, 10 * Math.Sqrt(size));
        for (int vertex = size - 1; vertex >= 0; vertex--)
        {
            int degree = graph.NeighboursOf(vertex).Length;
            vertices[vertex] = new Vertex { Start = graph.Starts[vertex], Length = degree, Degree = degree };
            vertices[vertex].NextTwin = -1;
            vertices[vertex].LastTwin = vertex;
            vertices[vertex].Stage = stages?[vertex] ?? 0;
            if (degree > denseDegree) continue;
            vertices[vertex].Weight = 1;
            weightLeft++;
            Enqueue(vertex, 0);
        }
    }

    /// <param name="graph">The pattern.</param>
    /// <param name="brake">Stops the work between eliminations.</param>
    /// <param name="stages">If given, no vertex is chosen while one of a lower stage is left.</param>
    public static GroupedOrder Order(Graph graph, Brake brake, byte[]? stages)
    {
        var method = new MinimumFill(graph, stages);
        int[] denseRows = [.. Enumerable.Range(0, graph.Size).Where(vertex => method.vertices[vertex].Weight == 0)];
        while (method.weightLeft > 0) brake.Charge(WorkPerNeighbour * method.Eliminate(method.Dequeue()));
        method.order.AddRange(denseRows);
        if (denseRows.Length > 0) method.groupStarts.Add(graph.Size);
        return new GroupedOrder([.. method.order], [.. method.groupStarts]);
    }

    /// <summary>Returns the number of the pivot's neighbours.</summary>
    private int Eliminate(int pivot)
    {
        Emit(pivot);
        var clique = FormClique(pivot);
        MeasureOutsides(clique);
        foreach (int vertex in clique) Rewrite(vertex, pivot);
        foreach (int vertex in clique) MergeTwins(vertex);
        Close(pivot, clique);
        groupStarts.Add(order.Count);
        return clique.Length;
    }

    private void Emit(int vertex)
    {
        weightLeft -= vertices[vertex].Weight;
        vertices[vertex].Weight = 0;
        for (int twin = vertex; twin >= 0; twin = vertices[twin].NextTwin) order.Add(twin);
    }

    /// <summary>Lists and marks the pivot's neighbours. Its own cliques are absorbed.</summary>
    private Span<int> FormClique(int pivot)
    {
        Buffers.Grow(ref members, memberCount + weightLeft);
        var own = vertices[pivot];
        var end = memberCount;
        stamp++;
        foreach (int clique in lists.AsSpan(own.Start, own.CliqueCount))
        {
            Collect(members.AsSpan(cliques[clique].Start, cliques[clique].Length), ref end);
            cliques[clique] = default;
        }

        Collect(lists.AsSpan(own.Start + own.CliqueCount, own.Length - own.CliqueCount), ref end);
        return members.AsSpan(memberCount..end);
    }

    private void Collect(ReadOnlySpan<int> candidates, ref int end)
    {
        foreach (int vertex in candidates)
        {
            if (vertices.At(vertex).Weight == 0 || marks.At(vertex) == stamp) continue;
            (marks.At(vertex), members.At(end++)) = (stamp, vertex);
            if (vertices.At(vertex).Stage > stage) continue;
            queue.Remove(vertex);
            queuedCount--;
        }
    }

    /// <summary>Finds how much of each older clique lies outside the new one.</summary>
    private void MeasureOutsides(ReadOnlySpan<int> clique)
    {
        foreach (int vertex in clique)
        {
            var own = vertices.At(vertex);
            foreach (int other in lists.AsSpan(own.Start, own.CliqueCount))
            {
                ref var older = ref cliques.At(other);
                older.Outside = (older.Stamp == stamp ? older.Outside : older.Weight) - own.Weight;
                older.Stamp = stamp;
            }
        }
    }

    /// <summary>Drops from a vertex's list all that the new clique covers, and adds that clique.</summary>
    private void Rewrite(int vertex, int pivot)
    {
        ref var own = ref vertices[vertex];
        var list = lists.AsSpan(own.Start, own.Length);
        int kept = 0, outside = 0, hash = 0;
        foreach (int other in list[..own.CliqueCount])
        {
            if (cliques.At(other).Outside <= 0) continue;
            (list[kept++], outside, hash) = (other, outside + cliques.At(other).Outside, hash + other);
        }

        int cliqueCount = kept;
        foreach (int other in list[own.CliqueCount..])
        {
            if (vertices.At(other).Weight == 0 || marks.At(other) == stamp) continue;
            (list[kept++], outside, hash) = (other, outside + vertices.At(other).Weight, hash + other);
        }

        if (kept == 0)
        {
            Emit(vertex);
            return;
        }

        list[kept] = list[cliqueCount];
        list[cliqueCount] = pivot;
        own.Length = kept + 1;
        own.CliqueCount = cliqueCount + 1;
        own.Degree = Math.Min(own.Degree, outside);
        own.Hash = hash & (firstOfHash.Length - 1);
        own.NextOfHash = firstOfHash[own.Hash];
        firstOfHash[own.Hash] = vertex;
    }

    private void MergeTwins(int anyOfHash)
    {
        int first = firstOfHash[vertices[anyOfHash].Hash];
        firstOfHash[vertices[anyOfHash].Hash] = -1;
        for (; first >= 0 && vertices[first].NextOfHash >= 0; first = vertices[first].NextOfHash)
        {
            ref var own = ref vertices[first];
            if (own.Weight == 0) continue;
            stamp++;
            foreach (int entry in lists.AsSpan(own.Start, own.Length)) marks.At(entry) = stamp;
            for (int other = own.NextOfHash; other >= 0; other = vertices[other].NextOfHash)
            {
                ref var twin = ref vertices[other];
                if (twin.Weight == 0 || twin.Length != own.Length || twin.Stage != own.Stage) continue;
                if (!IsAllMarked(twin)) continue;
                own.Weight += twin.Weight;
                twin.Weight = 0;
                vertices[own.LastTwin].NextTwin = other;
                own.LastTwin = twin.LastTwin;
            }
        }
    }

    private bool IsAllMarked(in Vertex vertex)
    {
        foreach (int entry in lists.AsSpan(vertex.Start, vertex.Length))
        {
            if (marks.At(entry) != stamp) return false;
        }

        return true;
    }

    /// <summary>Stores what is left of the new clique, and scores its vertices.</summary>
    private void Close(int pivot, Span<int> clique)
    {
        int length = 0, weight = 0;
        foreach (int vertex in clique)
        {
            if (vertices[vertex].Weight > 0) (clique[length++], weight) = (vertex, weight + vertices[vertex].Weight);
        }

        cliques[pivot] = new Clique { Start = memberCount, Length = length, Weight = weight };
        memberCount += length;
        foreach (int vertex in clique[..length])
        {
            ref var own = ref vertices[vertex];
            own.Degree = Math.Min(own.Degree + weight, weightLeft) - own.Weight;
            Enqueue(vertex, weight - own.Weight);
        }
    }

    /// <summary>Neighbours that the newest clique already joins cause no fill among themselves.</summary>
    private void Enqueue(int vertex, double joined)
    {
        double degree = vertices[vertex].Degree;
        double fill = Math.Max(0, (degree * degree) - (joined * joined));
        vertices[vertex].Score = (int)Math.Sqrt(fill / vertices[vertex].Weight);
        if (vertices[vertex].Stage <= stage) Admit(vertex);
    }

    private void Admit(int vertex)
    {
        queue.Insert(vertex, vertices[vertex].Score);
        leastScore = Math.Min(leastScore, vertices[vertex].Score);
        queuedCount++;
    }

    private void OpenNextStage()
    {
        stage++;
        for (int vertex = 0; vertex < vertices.Length; vertex++)
        {
            if (vertices[vertex].Stage == stage && vertices[vertex].Weight > 0) Admit(vertex);
        }
    }

    private int Dequeue()
    {
        while (queuedCount == 0) OpenNextStage();
        queuedCount--;
        while (queue.First(leastScore) < 0) leastScore++;
        int vertex = queue.First(leastScore);
        queue.Remove(vertex);
        return vertex;
    }

    private struct Vertex
    {
        public int Start, Length, CliqueCount, Weight, Degree, Hash, NextOfHash, NextTwin, LastTwin, Stage, Score;
    }

    private struct Clique
    {
        public int Start, Length, Weight, Outside, Stamp;
    }
}

/// <summary>An elimination order, cut into groups whose columns of the factor are stored with one pattern.</summary>
internal sealed record GroupedOrder(int[] Vertices, int[] Starts)
{
    public int GroupCount => Starts.Length - 1;

    public ReadOnlySpan<int> Group(int group) => Vertices.AsSpan(Starts[group]..Starts[group + 1]);
}
