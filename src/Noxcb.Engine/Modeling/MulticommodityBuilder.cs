namespace Noxcb.Engine;

/// <summary>
/// States a network once for many commodities. In the expanded model, arc j is the total flow on link j and row j
/// defines it. Each commodity then has a copy of every node and link; see <see cref="FlowOf"/>.
/// </summary>
/// <param name="nodeCount">The nodes of the shared network.</param>
public sealed class MulticommodityBuilder(int nodeCount)
{
    /// <summary>The most nodes and arcs after expansion, since a few lines can ask for any number.</summary>
    internal const int MostCopies = 50_000_000;

    private readonly List<ModelSource.Link> links = [];
    private readonly List<Dictionary<int, double>> supplies = [];
    private readonly Dictionary<(int Commodity, int Link), (double Lower, double Upper, double Cost)> terms = [];
    private readonly Dictionary<int, int> commodityOfOrigin = [];

    internal bool IsTooLarge => (supplies.Count + 1L) * ((long)nodeCount + links.Count) > MostCopies;

    internal IReadOnlyDictionary<int, int> CommodityOfOrigin => commodityOfOrigin;

    internal IReadOnlyList<ModelSource.Link> Links => links;

    /// <summary>
    /// Adds a link whose total flow lies within the bounds. By default each commodity may use it at this cost.
    /// </summary>
    public int AddLink(int tail, int head, double lower, double upper, double cost)
    {
        Require.Index(tail, nodeCount);
        Require.Index(head, nodeCount);
        Require.Range(lower, upper);
        Require.Finite(cost);
        links.Add(new(tail, head, lower, upper, cost));
        return links.Count - 1;
    }

    /// <summary>Adds a commodity with no supplies yet, and returns its index.</summary>
    public int AddCommodity()
    {
        supplies.Add([]);
        return supplies.Count - 1;
    }

    /// <summary>Adds to a commodity's outflow less inflow at a node.</summary>
    public void AddSupply(int commodity, int node, double amount)
    {
        Require.Index(commodity, supplies.Count);
        Require.Index(node, nodeCount);
        Require.Finite(amount);
        supplies[commodity][node] = supplies[commodity].GetValueOrDefault(node) + amount;
    }

    /// <summary>
    /// Asks for a positive amount to go between two nodes, and returns its commodity. Demands with one origin share a
    /// commodity, which is exact because any flow from one source splits into paths to its sinks.
    /// </summary>
    public int AddDemand(int origin, int destination, double amount)
    {
        Require.Index(origin, nodeCount);
        Require.Index(destination, nodeCount);
        Require.Finite(amount);
        ArgumentOutOfRangeException.ThrowIfNegative(amount);
        if (!commodityOfOrigin.TryGetValue(origin, out int commodity))
        {
            commodityOfOrigin[origin] = commodity = AddCommodity();
        }

        AddSupply(commodity, origin, amount);
        AddSupply(commodity, destination, -amount);
        return commodity;
    }

    /// <summary>
    /// Gives a commodity its own bounds and cost on a link, in place of 0, infinity and the link's cost.
    /// </summary>
    public void SetTerms(int commodity, int link, double lower, double upper, double cost)
    {
        Require.Index(commodity, supplies.Count);
        Require.Index(link, links.Count);
        Require.Range(lower, upper);
        Require.Finite(cost);
        terms[(commodity, link)] = (lower, upper, cost);
    }

    /// <summary>The expanded model's arc for a commodity on a link, once every link has been added.</summary>
    public int FlowOf(int commodity, int link)
    {
        Require.Index(commodity, supplies.Count);
        Require.Index(link, links.Count);
        return ((commodity + 1) * links.Count) + link;
    }

    /// <summary>A builder of the expanded model, to which side rows, gains and objectives can be added.</summary>
    /// <exception cref="InvalidOperationException">It would have over 50 million nodes and arcs.</exception>
    public ModelBuilder Expand()
    {
        if (IsTooLarge)
        {
            throw new InvalidOperationException($"The expanded model would have over {MostCopies} nodes and arcs.");
        }

        var source = new ModelSource { Links = [.. links], CommodityCount = supplies.Count };
        var builder = new ModelBuilder(new Model { Source = source });
        foreach (var amounts in supplies.DefaultIfEmpty([]))
        {
            for (int node = 0; node < nodeCount; node++) builder.AddNode(amounts.GetValueOrDefault(node));
        }

        foreach (var link in links)
        {
            builder.AddTerm(builder.AddRow(0, 0), builder.AddArc(0, 0, link.Lower, link.Upper, 0), -1);
        }

        for (int commodity = 0, first = 0; commodity < supplies.Count; commodity++, first += nodeCount)
        {
            foreach (var (index, link) in links.Index())
            {
                var (lower, upper, cost) = terms.GetValueOrDefault(
                    (commodity, index), (0, double.PositiveInfinity, link.Cost));
                builder.AddTerm(index, builder.AddArc(first + link.Tail, first + link.Head, lower, upper, cost), 1);
            }
        }

        return builder;
    }
}
