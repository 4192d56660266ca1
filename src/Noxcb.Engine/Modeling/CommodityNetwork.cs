using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine;

/// <summary>
/// A network that commodities share, stored once. It stands for a model of the links' totals, then a copy of the
/// network for each commodity. That may have tens of millions of arcs, so each array is allocated once and filled in
/// order, and not before something asks for it.
/// </summary>
internal sealed class CommodityNetwork(int nodeCount, ModelSource.Link[] links, IReadOnlyList<Commodity> commodities)
{
    private readonly int arcCount = (commodities.Count + 1) * links.Length;
    private Model? copies;

    public int NodeCount => nodeCount;

    public ModelSource.Link[] Links => links;

    public IReadOnlyList<Commodity> Commodities => commodities;

    /// <summary>The number of first nodes that only the commodity which starts there may leave.</summary>
    public int ZoneCount { get; init; }

    public int CopiedNodeCount => Math.Max(commodities.Count, 1) * nodeCount;

    public int CopiedArcCount => arcCount;

    /// <summary>The model with all its arrays.</summary>
    public Model Copies => LazyInitializer.EnsureInitialized(ref copies, () => ToModel(CancellationToken.None));

    public bool HasCopies => copies is not null;

    public bool IsClosed(ModelSource.Link link, Commodity commodity) =>
        link.Tail < ZoneCount && link.Tail != commodity.Origin;

    /// <summary>An arc of the model, if no commodity has terms of its own.</summary>
    public ModelSource.Link ArcAt(int arc)
    {
        var (copy, index) = Math.DivRem(arc, links.Length);
        var link = links[index];
        if (copy == 0) return link with { Tail = 0, Head = 0, Cost = 0 };
        int first = (copy - 1) * nodeCount;
        double upper = IsClosed(link, commodities[copy - 1]) ? 0 : double.PositiveInfinity;
        return new(first + link.Tail, first + link.Head, 0, upper, link.Cost);
    }

    public double SupplyAt(int node) => commodities[node / nodeCount].Supplies.GetValueOrDefault(node % nodeCount);

    /// <summary>A term of the row that defines a link's total.</summary>
    public (int Arc, double Coefficient) TermOf(int link, int term) =>
        (link + (term * links.Length), term == 0 ? -1 : 1);

    /// <summary>An arc's slope less what the prices charge for it, given the objective's slope by each total.</summary>
    public double ReducedCostOf(
        int arc, double[] totalSlopes, ReadOnlySpan<double> nodePrices, ReadOnlySpan<double> rowPrices)
    {
        var (copy, index) = Math.DivRem(arc, links.Length);
        if (copy == 0) return totalSlopes[index] + rowPrices[index];
        var prices = nodePrices[((copy - 1) * nodeCount)..];
        return links[index].Cost - (prices[links[index].Tail] - prices[links[index].Head]) - rowPrices[index];
    }

    /// <summary>The value of each row: the commodities' flows on its link, less the total.</summary>
    public double[] SumRows(ReadOnlySpan<double> flows)
    {
        var sums = new double[links.Length];
        TensorPrimitives.Negate(flows[..links.Length], sums);
        for (int first = links.Length; first < arcCount; first += links.Length)
        {
            TensorPrimitives.Add(sums, flows.Slice(first, links.Length), sums);
        }

        return sums;
    }

    /// <summary>The model, with its arrays left unwritten.</summary>
    public Model ToCompactModel() => new(this)
    {
        RowLower = new double[links.Length],
        RowUpper = new double[links.Length],
        Source = new ModelSource
        {
            Links = links,
            CommodityCount = commodities.Count,
            SharedNodeCount = nodeCount,
            Origins = [.. commodities.Select(commodity => commodity.Origin)],
        },
    };

    public Model ToModel(CancellationToken cancellation)
    {
        var model = new Model(ToCompactModel())
        {
            Supplies = new double[CopiedNodeCount],
            Tails = new int[arcCount],
            Heads = new int[arcCount],
            Lower = new double[arcCount],
            Upper = new double[arcCount],
            Costs = new double[arcCount],
            SideRows = DefineTotals(cancellation),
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
            model.Tails[firstArc + index] = firstNode + link.Tail;
            model.Heads[firstArc + index] = firstNode + link.Head;
            model.Upper[firstArc + index] = IsClosed(link, commodity) ? 0 : double.PositiveInfinity;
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
