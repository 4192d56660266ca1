namespace Noxcb.Engine;

/// <summary>
/// States a network once for many commodities. In the expanded model, arc j is the total flow on link j and row j
/// defines it. Each commodity then has a copy of every node and link; see <see cref="FlowOf"/>. Bounds of 1e20 and
/// beyond are infinite, as in <see cref="ModelBuilder"/>.
/// </summary>
/// <param name="nodeCount">The nodes of the shared network.</param>
public sealed class MulticommodityBuilder(int nodeCount)
{
    /// <summary>The most nodes and arcs after expansion, since a few lines can ask for any number.</summary>
    internal const int MostCopies = 50_000_000;

    /// <summary>A smaller model is soon copied, and its solve then ends on a vertex.</summary>
    private const int LeastCompactArcs = 100_000;

    private readonly List<ModelSource.Link> links = [];
    private readonly List<Commodity> commodities = [];
    private readonly Dictionary<int, int> commodityOfOrigin = [];

    internal bool IsTooLarge => (commodities.Count + 1L) * ((long)nodeCount + links.Count) > MostCopies;

    /// <inheritdoc cref="CommodityNetwork.ZoneCount"/>
    internal int ZoneCount { get; init; }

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
        commodities.Add(new Commodity());
        return commodities.Count - 1;
    }

    /// <summary>Adds to a commodity's outflow less inflow at a node.</summary>
    public void AddSupply(int commodity, int node, double amount)
    {
        Require.Index(commodity, commodities.Count);
        Require.Index(node, nodeCount);
        Require.Finite(amount);
        var supplies = commodities[commodity].Supplies;
        supplies[node] = supplies.GetValueOrDefault(node) + amount;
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
            commodities[commodity].Origin = origin;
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
        Require.Index(commodity, commodities.Count);
        Require.Index(link, links.Count);
        Require.Range(lower, upper);
        Require.Finite(cost);
        commodities[commodity].Terms[link] = (lower, upper, cost);
    }

    /// <summary>The expanded model's arc for a commodity on a link, once every link has been added.</summary>
    public int FlowOf(int commodity, int link)
    {
        Require.Index(commodity, commodities.Count);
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

        return new ModelBuilder(FarBounds.Open(ToModel(CancellationToken.None)));
    }

    /// <summary>The expanded model, with its bounds as they were given. It must not be too large.</summary>
    internal Model ToModel(CancellationToken cancellation) => ToNetwork().ToModel(cancellation);

    /// <summary>The same, with the network stored once if it is large and plain. The builder is then used up.</summary>
    internal Model ToCompactModel(CancellationToken cancellation, int leastArcs = LeastCompactArcs)
    {
        var network = ToNetwork();
        bool isPlain = commodities.Count > 0 && commodities.TrueForAll(commodity => commodity.Terms.Count == 0)
            && links.TrueForAll(link => FarBounds.Open(link.Lower, link.Upper) == (link.Lower, link.Upper));
        bool isLarge = network.CopiedArcCount >= leastArcs;
        return isPlain && isLarge ? network.ToCompactModel() : network.ToModel(cancellation);
    }

    private CommodityNetwork ToNetwork() => new(nodeCount, [.. links], commodities) { ZoneCount = ZoneCount };
}
