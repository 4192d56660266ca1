using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Paths;

/// <summary>
/// Bar-Gera's assignment by paired alternative segments, for commodities that meet only in convex costs on the links'
/// totals. A round finds each commodity's shortest paths and pairs them with the slower ways that it uses. Sweeps over
/// the pairs then equalise their times, which costs far less than finding them.
/// </summary>
internal sealed class TrafficAssignment(Model model, PathNetwork network, LinkTimes times, Budget budget, int threads)
    : IRunningPhase
{
    private const int SweepsPerRound = 40, SweepsPerFullSweep = 5;

    /// <summary>Stop after this many rounds in which the gap has not fallen by 10 %.</summary>
    private const int Patience = 30;

    /// <summary>A new pair, and a sweep, leave times unequal by these shares of the last round's gap.</summary>
    private const double GapShare = 0.1, SweepShare = 0.01;

    /// <summary>A commodity may reach a link by several ways, of which a round pairs this many at most.</summary>
    private const int MostPairsPerLink = 3;

    private readonly ShortestPaths shortest = new(network, budget.Tally.Brake, threads);
    private readonly double[] flows = new double[model.ArcCount];
    private readonly Dictionary<(int, int, int), SegmentPair> pairs = [];
    private readonly List<int> slowLinks = [];
    private readonly int linkCount = network.Tails.Length;

    /// <summary>The time spent beyond the shortest paths, as a share of all the time spent.</summary>
    private double gap = 1;

    private SegmentFinder Finder => field ??= new SegmentFinder(network, shortest);

    /// <summary>
    /// Sends everything by the paths that are shortest on an empty network. False if a demand has none.
    /// </summary>
    public bool TryLoad()
    {
        var isLoaded = new bool[network.Commodities.Length];
        shortest.SearchAll(times.Times, (commodity, tree) => isLoaded[commodity] = TryLoad(commodity, tree));
        return !isLoaded.Contains(false);
    }

    /// <summary>The point as it stands, with the shortest paths under the times last evaluated.</summary>
    public Outcome Snapshot() => ToOutcome([.. flows]) with { Ending = Ending.Stopped };

    /// <summary>The same point in little memory, for keeping while the rounds run.</summary>
    public Checkpoint PackPoint()
    {
        AddCommodities(flows.AsSpan(0, linkCount));
        return new PathPoint(model, network, shortest).ToPoint(flows, times.Times, isFull: _ => false).Pack();
    }

    public SolveProgress Describe() => new() { Objective = times.Value, Superbasics = pairs.Count };

    /// <param name="wantedGap">The relative gap at which to stop.</param>
    public Outcome Run(double wantedGap)
    {
        budget.Begin(SolvePhase.Phase2, this);
        double record = double.PositiveInfinity;
        for (int round = 0, lastRecord = 0; gap > wantedGap && round < lastRecord + Patience; round++)
        {
            SumTotals();
            if (!budget.AllowAnotherIteration()) break;
            double excess = Enumerable.Range(0, network.Commodities.Length).Sum(PairSegments);
            gap = excess > 0 ? excess / Dense.Dot(times.Times, times.Totals) : 0;
            Sweep();
            if (gap < 0.9 * record) (record, lastRecord) = (gap, round);
        }

        SumTotals();
        budget.End();
        return ToOutcome(flows) with { Ending = budget.IsSpent ? Ending.Stopped : Ending.Optimal };
    }

    private bool TryLoad(int commodity, ShortestPaths tree)
    {
        var own = flows.AsSpan(network.FirstArcOf(commodity), linkCount);
        foreach (var (sink, amount) in network.Commodities[commodity].Demands)
        {
            if (!double.IsFinite(tree.Distances[sink])) return false;
            if (tree.Links[sink] != ShortestPaths.None) own[tree.Links[sink]] = amount;
        }

        for (int k = tree.Order.Length - 1; k > 0; k--)
        {
            int link = tree.Links[tree.Order[k]], before = tree.Links[network.Tails[link]];
            if (before != ShortestPaths.None) own[before] += own[link];
        }

        return true;
    }

    private Outcome ToOutcome(double[] point)
    {
        AddCommodities(point.AsSpan(0, linkCount));
        return new PathPoint(model, network, shortest).Complete(point, times.Times, times.Delays, isFull: _ => false);
    }

    /// <summary>Clears the rounding that the moves have left in the totals.</summary>
    private void SumTotals()
    {
        AddCommodities(times.Totals);
        times.Evaluate();
    }

    private void AddCommodities(Span<double> totals)
    {
        totals.Clear();
        for (int first = linkCount; first < flows.Length; first += linkCount)
        {
            TensorPrimitives.Add(totals, flows.AsSpan(first, linkCount), totals);
        }
    }

    /// <summary>Returns the time that the commodity spent beyond its shortest paths.</summary>
    private double PairSegments(int commodity)
    {
        times.EvaluateIfStale();
        shortest.Search(commodity, times.Times);
        int firstArc = network.FirstArcOf(commodity);
        var distances = shortest.Distances;
        double excess = 0;
        slowLinks.Clear();
        for (int link = 0; link < linkCount; link++)
        {
            if (flows.At(firstArc + link) == 0) continue;
            double distance = distances.At(network.Heads.At(link));
            double detour = distances.At(network.Tails.At(link)) + times.Times.At(link) - distance;
            excess += detour * flows.At(firstArc + link);
            if (detour > 0) slowLinks.Add(link);
        }

        foreach (int link in slowLinks) Relieve(link, firstArc);
        return excess;
    }

    private void Relieve(int link, int firstArc)
    {
        var own = flows.AsSpan(firstArc, linkCount);
        for (int tried = 0; tried < MostPairsPerLink && own[link] > 0; tried++)
        {
            if (!Finder.TryFind(link, own)) own[link] = 0;
            else if (Finder.Shorter.IsEmpty) CancelCycle(Finder.Used, firstArc);
            else
            {
                var pair = FindPair(Finder.Used, Finder.Shorter);
                pair.AddUser(firstArc);
                pair.Equalise(times, flows, GapShare * gap);
                if (SegmentPair.LeastFlow(Finder.Used, flows, firstArc) > 0) return;
            }
        }
    }

    private void CancelCycle(ReadOnlySpan<int> links, int firstArc)
    {
        double amount = SegmentPair.LeastFlow(links, flows, firstArc);
        SegmentPair.Reduce(links, amount, flows, firstArc);
        foreach (int link in links) times.Move(link, -amount);
    }

    /// <summary>
    /// Pairs are filed by their last links and a sum over the rest. A new one takes the place of a namesake.
    /// </summary>
    private SegmentPair FindPair(ReadOnlySpan<int> one, ReadOnlySpan<int> other)
    {
        var key = (Math.Min(one[0], other[0]), Math.Max(one[0], other[0]),
            TensorPrimitives.Sum(one) + TensorPrimitives.Sum(other));
        if (pairs.TryGetValue(key, out var pair) && pair.Joins(one, other)) return pair;
        return pairs[key] = new SegmentPair([.. one], [.. other]);
    }

    /// <summary>Most sweeps take only the pairs that moved in the last. One that never does is forgotten.</summary>
    private void Sweep()
    {
        List<SegmentPair> moving = [];
        for (int sweep = 0; sweep < SweepsPerRound && !budget.IsInterrupted; sweep++)
        {
            if (sweep % SweepsPerFullSweep == 0)
            {
                moving = [.. pairs.Values];
                times.Evaluate();
            }

            moving.RemoveAll(pair =>
            {
                times.EvaluateIfStale();
                return !pair.Equalise(times, flows, SweepShare * gap);
            });
        }

        foreach (var (key, pair) in pairs)
        {
            if (!pair.TakeHasMoved()) pairs.Remove(key);
        }
    }
}
