using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine;

/// <summary>
/// Writes the arrays of a multicommodity model: the links' totals, then a copy of the network for each commodity.
/// There may be tens of millions of arcs, so each array is allocated once and filled in order.
/// </summary>
internal sealed class CommodityExpansion(int nodeCount, ModelSource.Link[] links, IReadOnlyList<Commodity> commodities)
{
    private readonly int arcCount = (commodities.Count + 1) * links.Length;

    /// <summary>The number of first nodes that only the commodity which starts there may leave.</summary>
    public int ZoneCount { get; init; }

    public Model ToModel(CancellationToken cancellation)
    {
        var model = new Model
        {
            Supplies = new double[Math.Max(commodities.Count, 1) * nodeCount],
            Tails = new int[arcCount],
            Heads = new int[arcCount],
            Lower = new double[arcCount],
            Upper = new double[arcCount],
            Costs = new double[arcCount],
            RowLower = new double[links.Length],
            RowUpper = new double[links.Length],
            SideRows = DefineTotals(cancellation),
            Source = new ModelSource { Links = links, CommodityCount = commodities.Count },
        };
        foreach (var (total, link) in links.Index())
        {
            model.Lower[total] = link.Lower;
            model.Upper[total] = link.Upper;
        }

        for (int commodity = 0; commodity < commodities.Count; commodity++)
        {
            cancellation.ThrowIfCancellationRequested();
            WriteCopy(model, commodities[commodity], commodity * nodeCount, (commodity + 1) * links.Length);
        }

        return model;
    }

    private void WriteCopy(Model model, Commodity commodity, int firstNode, int firstArc)
    {
        foreach (var (node, amount) in commodity.Supplies) model.Supplies[firstNode + node] = amount;
        for (int index = 0; index < links.Length; index++)
        {
            var link = links[index];
            bool isClosed = link.Tail < ZoneCount && link.Tail != commodity.Origin;
            model.Tails[firstArc + index] = firstNode + link.Tail;
            model.Heads[firstArc + index] = firstNode + link.Head;
            model.Upper[firstArc + index] = isClosed ? 0 : double.PositiveInfinity;
            model.Costs[firstArc + index] = link.Cost;
        }

        foreach (var (index, terms) in commodity.Terms)
        {
            (model.Lower[firstArc + index], model.Upper[firstArc + index], model.Costs[firstArc + index]) = terms;
        }
    }

    /// <summary>Row j is the sum of the commodities' flows on link j, less its total.</summary>
    private SparseMatrix DefineTotals(CancellationToken cancellation)
    {
        var starts = new int[links.Length + 1];
        var arcs = new int[arcCount];
        var coefficients = new double[arcCount];
        int filled = 0;
        for (int link = 0; link < links.Length; link++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int arc = link; arc < arcCount; arc += links.Length, filled++)
            {
                arcs[filled] = arc;
                coefficients[filled] = arc == link ? -1 : 1;
            }

            starts[link + 1] = filled;
        }

        return new SparseMatrix(arcCount, starts, arcs, coefficients);
    }
}

/// <summary>What sets one commodity apart from the shared network.</summary>
internal sealed class Commodity
{
    /// <summary>The node at which its demands start, if it was made from demands.</summary>
    public int? Origin { get; set; }

    public Dictionary<int, double> Supplies { get; } = [];

    /// <summary>Its own bounds and costs, by link.</summary>
    public Dictionary<int, (double Lower, double Upper, double Cost)> Terms { get; } = [];
}
