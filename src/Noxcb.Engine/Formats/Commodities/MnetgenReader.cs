using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>
/// Reads the files that Frangioni's Mnetgen writes. A commodity of −1 stands for all, a negative capacity for none, and
/// an arc is closed to any commodity for which it has no line.
/// </summary>
internal sealed class MnetgenReader
{
    private const int All = -1;

    private readonly SortedDictionary<int, (int Tail, int Head, int Bundle)> links = [];
    private readonly Dictionary<(int Commodity, int Link), (double Upper, double Cost)> terms = [];
    private readonly Dictionary<int, double> bundles = [];
    private readonly List<(int Commodity, int Node, double Amount)> supplies = [];
    private int commodityCount, nodeCount;

    public static Model Read(ModelInput input)
    {
        var reader = new MnetgenReader();
        string path = input.Path;
        string sizes = Sibling(path, ".nod");
        string supplies = Sibling(path, ".sup");
        ForEachLine(input, Sibling(path, ".mut"), "POINTER CAPACITY", reader.ReadBundle);
        ForEachLine(input, Sibling(path, ".arc"), "ARC TAIL HEAD COMMODITY COST CAPACITY POINTER", reader.ReadArc);

        // In the older form of three files, .nod holds the supplies.
        bool hasFourFiles = input.Exists(supplies);
        ForEachLine(input, hasFourFiles ? supplies : sizes, "NODE COMMODITY SUPPLY", reader.ReadSupply);
        if (hasFourFiles) ForEachLine(input, sizes, "COMMODITIES NODES ARCS BUNDLES", reader.ReadSizes);
        return reader.Build(path, input.Cancellation);
    }

    private static string Sibling(string path, string extension) =>
        Path.ChangeExtension(
            path, Path.GetExtension(path).Any(char.IsUpper) ? extension.ToUpperInvariant() : extension);

    private static void ForEachLine(ModelInput input, string file, string layout, Action<Tokenizer> read) =>
        input.ReadTokens(file, tokens =>
        {
            tokens.Layout = layout;
            while (tokens.NextLine())
            {
                read(tokens);
                tokens.ExpectEndOfLine();
            }

            return tokens;
        });

    private static double ReadLimit(Tokenizer tokens) =>
        tokens.ReadNumber("CAPACITY") is >= 0 and var limit ? FarBounds.OpenLimit(limit) : double.PositiveInfinity;

    private void ReadBundle(Tokenizer tokens)
    {
        if (!bundles.TryAdd(tokens.ReadInteger("POINTER", 0, int.MaxValue), ReadLimit(tokens)))
        {
            throw tokens.Error("The pointer comes twice.", "Keep one.");
        }
    }

    private void ReadArc(Tokenizer tokens)
    {
        int link = tokens.ReadIndex("ARC", DeclaredSize.Largest);
        int tail = ReadNode(tokens, "TAIL");
        int head = ReadNode(tokens, "HEAD");
        int commodity = ReadCommodity(tokens);
        double cost = tokens.ReadFinite("COST");
        double upper = ReadLimit(tokens);
        int bundle = tokens.ReadInteger("POINTER", 0, int.MaxValue);
        if (bundle > 0 && !bundles.ContainsKey(bundle))
        {
            throw tokens.Error($"The .mut file has no pointer {bundle}.", "Add it, or give 0 for none.");
        }

        if (!links.TryAdd(link, (tail, head, bundle)) && links[link] != (tail, head, bundle))
        {
            throw tokens.Error(
                $"An earlier line gives arc {link + 1} other ends or another pointer.",
                "Give each arc its own number.");
        }

        if (!terms.TryAdd((commodity, link), (upper, cost)))
        {
            throw tokens.Error("The arc has a second line for this commodity.", "Keep one.");
        }
    }

    private void ReadSupply(Tokenizer tokens)
    {
        int node = ReadNode(tokens, "NODE");
        supplies.Add((ReadCommodity(tokens), node, tokens.ReadFinite("SUPPLY")));
    }

    /// <summary>The sizes may be on one line or on four.</summary>
    private void ReadSizes(Tokenizer tokens)
    {
        commodityCount = ReadSize("COMMODITIES", commodityCount, DeclaredSize.Largest);
        ReadSize("NODES", nodeCount, DeclaredSize.Largest);
        ReadSize("ARCS", links.Count, links.Count);
        ReadSize("BUNDLES", 0, DeclaredSize.Largest);

        int ReadSize(string name, int least, int most)
        {
            if (tokens.Rest.IsEmpty) tokens.Begin(name);
            return tokens.ReadInteger(name, least, most);
        }
    }

    private int ReadNode(Tokenizer tokens, string name)
    {
        int node = tokens.ReadIndex(name, DeclaredSize.Largest);
        nodeCount = Math.Max(nodeCount, node + 1);
        return node;
    }

    private int ReadCommodity(Tokenizer tokens)
    {
        int number = tokens.ReadInteger("COMMODITY", All, DeclaredSize.Largest);
        if (number == 0) throw tokens.Error("COMMODITY is 0.", "Count from 1, or give -1 for all.");
        commodityCount = Math.Max(commodityCount, number);
        return number == All ? All : number - 1;
    }

    private Model Build(string path, CancellationToken cancellation)
    {
        if ((commodityCount + 1L) * (nodeCount + links.Count + 1L) > MulticommodityBuilder.MostCopies)
        {
            throw Commodities.TooLarge(path, 0);
        }

        var builder = new MulticommodityBuilder(nodeCount);
        var members = links.Values.Index().Where(link => link.Item.Bundle > 0)
            .ToLookup(link => link.Item.Bundle, link => link.Index);
        foreach (var (tail, head, bundle) in links.Values)
        {
            builder.AddLink(tail, head, 0, bundle > 0 ? bundles[bundle] : double.PositiveInfinity, 0);
        }

        AddCommodities(builder, cancellation);
        var model = new ModelBuilder(builder.Expand(path, cancellation));
        foreach (var bundle in members.Where(bundle => bundle.Count() > 1))
        {
            int row = model.AddRow(double.NegativeInfinity, bundles[bundle.Key]);
            foreach (int link in bundle) model.AddTerm(row, link, 1);
        }

        return model.Build();
    }

    /// <summary>
    /// Commodities merge if they have one and the same source, the same costs, and no capacities of their own.
    /// </summary>
    private void AddCommodities(MulticommodityBuilder builder, CancellationToken cancellation)
    {
        var byCommodity = supplies.ToLookup(supply => supply.Commodity);
        var latest = new Dictionary<int, (int Commodity, (double Upper, double Cost)[] Terms)>();
        for (int commodity = 0; commodity < Math.Max(commodityCount, 1); commodity++)
        {
            cancellation.ThrowIfCancellationRequested();
            var amounts = byCommodity[commodity].Concat(byCommodity[All]).ToList();
            (double Upper, double Cost)[] own =
            [
                .. links.Keys.Select(
                    link => terms.GetValueOrDefault((commodity, link), terms.GetValueOrDefault((All, link)))),
            ];
            bool canMerge = amounts.Count(supply => supply.Amount > 0) == 1 && amounts.Sum(supply => supply.Amount) == 0
                && Array.TrueForAll(own, term => term.Upper is 0 or double.PositiveInfinity);
            int source = canMerge ? amounts.Find(supply => supply.Amount > 0).Node : -1;
            if (!canMerge || !latest.TryGetValue(source, out var merged) || !merged.Terms.SequenceEqual(own))
            {
                latest[source] = merged = (builder.AddCommodity(), own);
                foreach (var (link, (upper, cost)) in own.Index())
                {
                    builder.SetTerms(merged.Commodity, link, 0, upper, cost);
                }
            }

            foreach (var (_, node, amount) in amounts) builder.AddSupply(merged.Commodity, node, amount);
        }
    }
}
