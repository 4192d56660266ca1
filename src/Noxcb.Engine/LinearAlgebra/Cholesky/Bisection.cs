namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>
/// Two sides of a graph with no edge between them, and a light separator, by Karypis and Kumar's multilevel scheme: the
/// graph is coarsened, cut there, and the cut improved at each finer level by Fiduccia and Mattheyses's moves.
/// </summary>
internal sealed class Bisection
{
    public const byte Separator = 2;

    private const int CoarsestSize = 80;
    private const int Trials = 5;
    private const int MostPasses = 10;

    /// <summary>Coarsening stops once it leaves this share of the vertices.</summary>
    private const double LeastShrinking = 0.9;

    /// <summary>The most that either side may have of the whole weight.</summary>
    private const double MostShare = 0.62;

    /// <summary>A pass gives up after this many moves without a better cut.</summary>
    private const int Patience = 200;

    private readonly WeightedGraph graph;
    private readonly int[] totals = new int[Separator + 1];

    /// <summary>For a vertex of the separator, the weight that it would pull in from the losing side.</summary>
    private readonly int[] pulls;

    private readonly PriorityQueue<int, int> queue = new();
    private readonly List<(int Vertex, byte From)> moves = [];

    private Bisection(WeightedGraph graph, byte[] sides)
    {
        this.graph = graph;
        Sides = sides;
        pulls = new int[graph.Size];
        for (int vertex = 0; vertex < graph.Size; vertex++) totals[sides[vertex]] += graph.Weights[vertex];
        Improve();
    }

    /// <summary>0, 1 or <see cref="Separator"/> for each vertex.</summary>
    public byte[] Sides { get; }

    private (int Separator, int Imbalance) Cost => (totals[Separator], Math.Abs(totals[0] - totals[1]));

    public static Bisection Of(WeightedGraph graph, Random random)
    {
        if (graph.Size > CoarsestSize)
        {
            var (coarse, images) = graph.Coarsen(Math.Max(2, 3 * graph.TotalWeight / CoarsestSize / 2), random);
            if (coarse.Size < LeastShrinking * graph.Size)
            {
                byte[] coarseSides = Of(coarse, random).Sides;
                return new Bisection(graph, Array.ConvertAll(images, image => coarseSides[image]));
            }
        }

        return Enumerable.Range(0, Trials)
            .Select(_ => new Bisection(graph, GrowSide(graph, random.Next(graph.Size))))
            .MinBy(bisection => bisection.Cost)!;
    }

    /// <summary>Side 0 grows breadth first until it has half the weight. Its frontier is the separator.</summary>
    private static byte[] GrowSide(WeightedGraph graph, int seed)
    {
        byte[] sides = Buffers.Filled(graph.Size, (byte)1);
        var frontier = new Queue<int>();
        for (int inside = 0, outside = graph.TotalWeight; inside < outside;)
        {
            for (; frontier.Count == 0; seed = (seed + 1) % graph.Size) Reach(seed);
            int vertex = frontier.Dequeue();
            sides[vertex] = 0;
            inside += graph.Weights[vertex];
            foreach (int other in graph.NeighboursOf(vertex)) Reach(other);

            void Reach(int reached)
            {
                if (sides[reached] != 1) return;
                sides[reached] = Separator;
                outside -= graph.Weights[reached];
                frontier.Enqueue(reached);
            }
        }

        return sides;
    }

    /// <summary>The passes grow each side in turn, the lighter first.</summary>
    private void Improve()
    {
        byte side = (byte)(totals[0] < totals[1] ? 0 : 1);
        for (int pass = 0, failures = 0; pass < MostPasses && failures < 2; pass++, side ^= 1)
        {
            failures = TryGrow(side) ? 0 : failures + 1;
        }
    }

    /// <summary>
    /// Moves vertices from the separator to a side, the best first, and keeps the best cut on the way.
    /// </summary>
    private bool TryGrow(byte side)
    {
        queue.Clear();
        moves.Clear();
        for (int vertex = 0; vertex < graph.Size; vertex++)
        {
            if (Sides[vertex] == Separator) Enqueue(vertex, losing: side ^ 1);
        }

        var best = Cost;
        int bestMoves = 0, idle = 0;
        while (idle < Patience && queue.TryDequeue(out int vertex, out int loss))
        {
            if (Sides[vertex] != Separator || loss != LossOf(vertex)) continue;
            if (totals[side] + graph.Weights[vertex] > MostShare * graph.TotalWeight) break;
            Move(vertex, side);
            idle++;
            if (Cost.CompareTo(best) < 0) (best, bestMoves, idle) = (Cost, moves.Count, 0);
        }

        for (int k = moves.Count - 1; k >= bestMoves; k--) Place(moves[k].Vertex, moves[k].From);
        return bestMoves > 0;
    }

    private void Move(int vertex, byte side)
    {
        byte losing = (byte)(side ^ 1);
        moves.Add((vertex, Separator));
        Place(vertex, side);
        foreach (int pulled in graph.NeighboursOf(vertex))
        {
            if (Sides[pulled] != losing) continue;
            foreach (int other in graph.NeighboursOf(pulled))
            {
                if (Sides[other] != Separator) continue;
                pulls[other] -= graph.Weights[pulled];
                queue.Enqueue(other, LossOf(other));
            }

            moves.Add((pulled, losing));
            Place(pulled, Separator);
            Enqueue(pulled, losing);
        }
    }

    private void Enqueue(int vertex, int losing)
    {
        int pull = 0;
        foreach (int other in graph.NeighboursOf(vertex)) pull += Sides[other] == losing ? graph.Weights[other] : 0;
        pulls[vertex] = pull;
        queue.Enqueue(vertex, LossOf(vertex));
    }

    private int LossOf(int vertex) => pulls[vertex] - graph.Weights[vertex];

    private void Place(int vertex, byte side)
    {
        totals[Sides[vertex]] -= graph.Weights[vertex];
        totals[side] += graph.Weights[vertex];
        Sides[vertex] = side;
    }
}
