using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Paths;

/// <summary>
/// What shortest paths need of a model: a graph with no negative cost, commodities that each have one source, and
/// capacities on sums of flows. The commodities either share one copy of the graph, or each has its own part of it.
/// </summary>
internal sealed class PathNetwork
{
    /// <summary>The share of a commodity's supply by which its demands may differ from it, through rounding.</summary>
    public const double MostImbalance = 1e-12;

    public required int NodeCount { get; init; }

    public required int[] Tails { get; init; }

    public required int[] Heads { get; init; }

    public required double[] Costs { get; init; }

    public required Func<int, bool> IsOpen { get; init; }

    /// <inheritdoc cref="CommodityNetwork.ZoneCount"/>
    public int ZoneCount { get; init; }

    public required Shipment[] Commodities { get; init; }

    /// <summary>Each arc's positive weights in the rows.</summary>
    public required SparseMatrix SideColumns { get; init; }

    public required double[] Capacities { get; init; }

    /// <summary>
    /// The model's loop that holds each row's sum, and the sum per unit of it; −1 where the row has the capacity
    /// itself.
    /// </summary>
    public required (int Loop, double Weight)[] Totals { get; init; }

    /// <summary>Whether the model numbers a copy of the graph for each commodity.</summary>
    public bool IsShared { get; init; }

    /// <summary>Null unless each commodity has one source, and no link a negative cost or a least flow.</summary>
    public static PathNetwork? Of(CommodityNetwork network)
    {
        var links = network.Links;
        bool suits = Array.TrueForAll(links, link => link.Cost >= 0 && link.Lower == 0)
            && network.Commodities.All(commodity => SourceOf(commodity) is not null);
        return !suits ? null : new PathNetwork
        {
            NodeCount = network.NodeCount,
            Tails = Array.ConvertAll(links, link => link.Tail),
            Heads = Array.ConvertAll(links, link => link.Head),
            Costs = Array.ConvertAll(links, link => link.Cost),
            IsOpen = link => links[link].Tail != links[link].Head,
            ZoneCount = network.ZoneCount,
            Commodities = [.. network.Commodities.Select(ToShipment)],
            SideColumns = new SparseMatrix(
                links.Length, [.. Enumerable.Range(0, links.Length + 1)], [.. Enumerable.Range(0, links.Length)],
                Buffers.Filled(links.Length, 1.0)),
            Capacities = Array.ConvertAll(links, link => link.Upper),
            Totals = [.. Enumerable.Range(0, links.Length).Select(link => (link, 1.0))],
            IsShared = true,
        };
    }

    /// <summary>What to add to an arc of the graph for the model's number of a commodity's flow on it.</summary>
    public int FirstArcOf(int commodity) => IsShared ? (commodity + 1) * Tails.Length : 0;

    public int FirstNodeOf(int commodity) => IsShared ? commodity * NodeCount : 0;

    private static int? SourceOf(Commodity commodity)
    {
        if (commodity.Origin is { } origin) return origin;
        var supplies = commodity.Supplies;
        if (supplies.Where(supply => supply.Value > 0).ToList() is not [var (source, amount)]) return null;
        return Math.Abs(supplies.Values.Sum()) <= MostImbalance * amount ? source : null;
    }

    private static Shipment ToShipment(Commodity commodity)
    {
        int origin = SourceOf(commodity)!.Value;
        var demands = commodity.Supplies.Where(supply => supply.Key != origin && supply.Value < 0);
        return new Shipment(origin, [.. demands.Select(demand => (demand.Key, -demand.Value))]);
    }
}

/// <summary>A commodity's source, and how much must go from there to each sink.</summary>
internal sealed record Shipment(int Source, (int Sink, double Amount)[] Demands);
