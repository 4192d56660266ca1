using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>The a, s and k lines of a model.dat that states its network once for several commodities.</summary>
internal sealed class CommodityLines : INetworkLines
{
    private readonly Tokenizer tokens;
    private readonly MulticommodityBuilder builder;
    private readonly CancellationToken cancellation;
    private readonly long headerLine;
    private readonly int nodeCount, linkCount, commodityCount;
    private readonly Dictionary<(int Commodity, int Node), double> supplies = [];
    private readonly Dictionary<(int Commodity, int Link), ((double Lower, double Upper) Bounds, double Cost)> terms =
        [];

    public CommodityLines(Tokenizer tokens, int nodeCount, int linkCount, CancellationToken cancellation)
    {
        this.tokens = tokens;
        this.nodeCount = nodeCount;
        this.linkCount = linkCount;
        this.cancellation = cancellation;
        headerLine = tokens.Line;
        commodityCount = tokens.ReadInteger("COMMODITIES", 1, DeclaredSize.Largest);
        builder = new MulticommodityBuilder(nodeCount);
        if ((commodityCount + 1L) * (nodeCount + linkCount + 1L) > MulticommodityBuilder.MostCopies)
        {
            throw Commodities.TooLarge(tokens.Path, headerLine);
        }
    }

    public int DeclaredArcs => (commodityCount + 1) * linkCount;

    public bool TryRead(char kind)
    {
        if (kind == 'a') ReadLink();
        else if (kind == 's') ReadSupply();
        else if (kind == 'k') ReadTerms();
        return kind is 'a' or 's' or 'k';
    }

    public Model Finish()
    {
        int supplied = supplies.Keys.DistinctBy(key => key.Commodity).Count();
        if (builder.Links.Count != linkCount || supplied != commodityCount)
        {
            throw new InputException(
                tokens.Path, headerLine,
                $"The file has {builder.Links.Count} a lines and s lines for {supplied} commodities, unlike the p "
                + "line.",
                "Correct the counts, or check whether the file was cut short.");
        }

        for (int commodity = 0; commodity < commodityCount; commodity++) builder.AddCommodity();
        foreach (var ((commodity, node), amount) in supplies) builder.AddSupply(commodity, node, amount);
        foreach (var ((commodity, link), ((lower, upper), cost)) in terms)
        {
            builder.SetTerms(commodity, link, lower, upper, cost);
        }

        return builder.Expand(tokens.Path, cancellation);
    }

    private void ReadLink()
    {
        tokens.Layout = "a TAIL HEAD LOW CAP COST";
        int tail = tokens.ReadIndex("TAIL", nodeCount);
        int head = tokens.ReadIndex("HEAD", nodeCount);
        var (lower, upper) = tokens.ReadBounds("CAP");
        builder.AddLink(tail, head, lower, upper, tokens.ReadFinite("COST"));
    }

    private void ReadSupply()
    {
        tokens.Layout = "s COMMODITY NODE SUPPLY";
        var key = (tokens.ReadIndex("COMMODITY", commodityCount), tokens.ReadIndex("NODE", nodeCount));
        if (!supplies.TryAdd(key, tokens.ReadFinite("SUPPLY")))
        {
            throw tokens.Error("The commodity has a second s line at this node.", "Keep one.");
        }
    }

    private void ReadTerms()
    {
        tokens.Layout = "k COMMODITY ARC LOW CAP COST";
        var key = (tokens.ReadIndex("COMMODITY", commodityCount), tokens.ReadIndex("ARC", linkCount));
        if (terms.TryAdd(key, (tokens.ReadBounds("CAP"), tokens.ReadFinite("COST")))) return;
        throw tokens.Error("The commodity has a second k line for this arc.", "Keep one.");
    }
}
