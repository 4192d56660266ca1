using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Paths;

/// <summary>The pricing problem of column generation: each demand's shortest path under the rows' tolls.</summary>
internal sealed class PathPricing
{
    private readonly Model model;
    private readonly PathNetwork network;
    private readonly ShortestPaths shortest;
    private readonly double[] lengths;
    private readonly List<double> freeLengths = [];
    private readonly int[] firstDemands;

    private PathPricing(Model model, PathNetwork network, Brake brake, int threads)
    {
        this.model = model;
        this.network = network;
        shortest = new ShortestPaths(network, brake, threads);
        lengths = [.. network.Costs];
        Tolls = new double[network.Capacities.Length];
        Master = new PathModel(network);
        firstDemands = new int[network.Commodities.Length];
        foreach (var (commodity, shipment) in network.Commodities.Index())
        {
            firstDemands[commodity] = freeLengths.Count;
            shortest.Search(commodity, lengths);
            foreach (var (sink, amount) in shipment.Demands)
            {
                freeLengths.Add(shortest.Distances[sink]);
                if (double.IsFinite(freeLengths[^1])) Master.AddDemand(commodity, amount, shortest.PathTo(sink));
            }
        }
    }

    public PathModel Master { get; }

    /// <summary>What each row charges for a unit of its capacity.</summary>
    public double[] Tolls { get; }

    /// <summary>Null if there is no demand, or one has no path at all.</summary>
    public static PathPricing? For(Model model, PathNetwork network, Brake brake, int threads)
    {
        var pricing = new PathPricing(model, network, brake, threads);
        return pricing.freeLengths.Count > 0 && pricing.freeLengths.TrueForAll(double.IsFinite) ? pricing : null;
    }

    /// <summary>The master's point on the whole model. Before any toll, that is phase 0's optimum.</summary>
    public Outcome ToArcs() =>
        new PathPoint(model, network, shortest).Complete(Master.ToArcs(model.ArcCount), lengths, Tolls, Master.IsFull);

    /// <summary>
    /// Adds the paths that beat their demands' by a share, and returns how many. Tolls only lengthen paths, so a demand
    /// that pays no more than its free length needs no search.
    /// </summary>
    public int AddShorterPaths(double leastGain)
    {
        for (int arc = 0; arc < lengths.Length; arc++)
        {
            lengths[arc] = network.Costs[arc] + network.SideColumns.Dot(arc, Tolls);
        }

        var toBeat = new double[freeLengths.Count];
        for (int demand = 0; demand < toBeat.Length; demand++)
        {
            toBeat[demand] = (1 - leastGain) * Master.MeasureShortest(demand, lengths);
        }

        var paths = new int[]?[toBeat.Length];
        int[] hopeful = [.. Enumerable.Range(0, firstDemands.Length).Where(MayGain)];
        shortest.SearchEach(hopeful, lengths, (commodity, tree) =>
        {
            int demand = firstDemands[commodity];
            foreach (var (sink, _) in network.Commodities[commodity].Demands)
            {
                if (tree.Distances[sink] < toBeat[demand]) paths[demand] = tree.PathTo(sink);
                demand++;
            }
        });

        for (int demand = 0; demand < paths.Length; demand++)
        {
            if (paths[demand] is { } path) Master.AddPath(demand, path);
        }

        return paths.Count(path => path is not null);

        bool MayGain(int commodity) => Enumerable
            .Range(firstDemands[commodity], network.Commodities[commodity].Demands.Length)
            .Any(demand => toBeat[demand] > freeLengths[demand]);
    }
}
