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

    private PathPricing(Model model, PathNetwork network, Brake brake)
    {
        this.model = model;
        this.network = network;
        shortest = new ShortestPaths(network, brake);
        lengths = [.. network.Costs];
        Tolls = new double[network.Capacities.Length];
        Master = new PathModel(network);
        foreach (var (commodity, shipment) in network.Commodities.Index())
        {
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
    public static PathPricing? For(Model model, PathNetwork network, Brake brake)
    {
        var pricing = new PathPricing(model, network, brake);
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

        int added = 0, demand = -1;
        foreach (var (commodity, shipment) in network.Commodities.Index())
        {
            bool hasSearched = false;
            foreach (var (sink, _) in shipment.Demands)
            {
                double toBeat = (1 - leastGain) * Master.MeasureShortest(++demand, lengths);
                if (toBeat <= freeLengths[demand]) continue;
                if (!hasSearched) shortest.Search(commodity, lengths);
                hasSearched = true;
                if (shortest.Distances[sink] >= toBeat) continue;
                Master.AddPath(demand, shortest.PathTo(sink));
                added++;
            }
        }

        return added;
    }
}
