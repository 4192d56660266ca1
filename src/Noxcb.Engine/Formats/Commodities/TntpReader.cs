using System.Text;
using System.Text.RegularExpressions;
using Noxcb.Engine.Expressions;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Noxcb.Engine.Formats;

/// <summary>
/// Reads a traffic network and its trips as Beckmann's program, whose optimum is the user equilibrium. A link's time is
/// t·(1 + b·(x / capacity)^power) plus its weighted toll and length, and its cost is the integral of that.
/// </summary>
internal sealed partial class TntpReader(ReadOptions options)
{
    /// <summary>The files round their stated total, so a smaller relative difference gets no warning.</summary>
    private const double TotalTolerance = 1e-4;

    private readonly TermCollector delays = new();
    private MulticommodityBuilder builder = new(0);
    private int nodeCount;

    /// <summary>
    /// The file's node numbers in order, if some lie beyond its count of nodes. Otherwise it is empty.
    /// </summary>
    private int[] labels = [];

    public static string TripsBeside(ModelInput input)
    {
        var match = NetworkName().Match(input.Path);
        if (!match.Success)
        {
            throw new InputException(
                input.Path, 0, "The name does not end in _net.tntp.",
                "Name the network's file, with NAME_trips.tntp beside it.");
        }

        return input.Locate(match.Groups[1].Value + "_trips.tntp");
    }

    public Model Read(ModelInput input)
    {
        input.ReadTokens(input.Path, ReadLinks);
        string[] warnings = input.ReadTokens(TripsBeside(input), ReadTrips);
        var model = builder.Expand(input.Path, input.Cancellation);
        return new Model(model)
        {
            Expressions = delays.ToBatches(),
            Source = model.Source with
            {
                Warnings = warnings,
                NodeNames = Array.ConvertAll(labels, label => Invariant($"{label}")),
            },
        };
    }

    [GeneratedRegex(@"^(.*)_net\.tntp(\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NetworkName();

    /// <summary>Moves to the next line of data, and notes the numbers in any metadata on the way.</summary>
    private static bool NextRecord(Tokenizer tokens, Dictionary<string, double> metadata)
    {
        while (tokens.NextLine())
        {
            tokens.CutAt('~');
            tokens.Blank(";:"u8);
            if (tokens.Rest is [not (byte)'<', ..]) return true;
            if (tokens.Rest.IndexOf((byte)'>') is not (> 0 and int end)) continue;
            string key = Excerpt.Decode(tokens.Rest[1..end]).Trim().ToUpperInvariant();
            tokens.Skip(end + 1);
            if (key is "NUMBER OF NODES" or "NUMBER OF LINKS" or "FIRST THRU NODE")
            {
                metadata[key] = tokens.ReadInteger(key, 0, DeclaredSize.Largest);
            }
            else if (key is "TOLL FACTOR" or "DISTANCE FACTOR" or "TOTAL OD FLOW")
            {
                metadata[key] = tokens.ReadAmount(key);
            }
        }

        return false;
    }

    private int ReadLinks(Tokenizer tokens)
    {
        var metadata = new Dictionary<string, double>();
        bool hasRecord = NextRecord(tokens, metadata);
        nodeCount = Required("NUMBER OF NODES");
        tokens.Layout = "TAIL HEAD CAPACITY LENGTH TIME B POWER SPEED TOLL TYPE ;";
        double tollWeight = options.TollWeight ?? metadata.GetValueOrDefault("TOLL FACTOR");
        double distanceWeight = options.DistanceWeight ?? metadata.GetValueOrDefault("DISTANCE FACTOR");
        var links = new List<(int Tail, int Head, double Cost)>();
        for (; hasRecord; hasRecord = NextRecord(tokens, metadata))
        {
            links.Add(ReadLink(tokens, links.Count, tollWeight, distanceWeight));
        }

        int[] used = [.. links.SelectMany(link => new[] { link.Tail, link.Head }).Distinct().Order()];
        if (used.Length > nodeCount)
        {
            throw tokens.Error(
                $"The links join {used.Length} nodes, unlike <NUMBER OF NODES>.", "Correct that, or a link's ends.");
        }

        labels = used.LastOrDefault() > nodeCount ? used : [];
        int firstThrough = (int)metadata.GetValueOrDefault("FIRST THRU NODE", 1);
        builder = new MulticommodityBuilder(nodeCount)
        {
            ZoneCount = labels.Length > 0 ? labels.Count(label => label < firstThrough) : firstThrough - 1,
        };
        foreach (var (tail, head, cost) in links)
        {
            builder.AddLink(NodeOf(tail), NodeOf(head), 0, double.PositiveInfinity, cost);
        }

        if (builder.Links.Count == Required("NUMBER OF LINKS")) return builder.Links.Count;
        throw tokens.Error(
            $"The file has {builder.Links.Count} links, unlike <NUMBER OF LINKS>.",
            "Correct that, or check whether it was cut short.");

        int Required(string key) =>
            metadata.TryGetValue(key, out double value)
                ? (int)value
                : throw tokens.Error($"<{key}> is missing.", "Add it before the links.");
    }

    /// <summary>The node that has a number, or a negative value if none has.</summary>
    private int NodeOf(int label) => labels.Length > 0 ? Array.BinarySearch(labels, label) : label - 1;

    private int ReadNode(Tokenizer tokens, string name) =>
        NodeOf(tokens.ReadInteger(name, 1, labels.Length > 0 ? int.MaxValue : nodeCount)) is >= 0 and int node
            ? node
            : throw tokens.Error($"{name} is no node of the network.", "Correct the number, or add a link to it.");

    /// <summary>Adds a link's delay, and returns its ends as the file numbers them, with its cost when empty.</summary>
    private (int, int, double) ReadLink(Tokenizer tokens, int link, double tollWeight, double distanceWeight)
    {
        int tail = tokens.ReadInteger("TAIL", 1, int.MaxValue);
        int head = tokens.ReadInteger("HEAD", 1, int.MaxValue);
        double capacity = tokens.ReadAmount("CAPACITY");
        double length = tokens.ReadAmount("LENGTH");
        double time = tokens.ReadAmount("TIME");
        double factor = tokens.ReadAmount("B");
        double power = tokens.ReadAmount("POWER");
        tokens.NextField();
        double cost = time + (distanceWeight * length)
            + (tokens.Rest.IsEmpty ? 0 : tollWeight * tokens.ReadFinite("TOLL"));
        if (capacity == 0 && time * factor * power > 0)
        {
            throw tokens.Error("CAPACITY is 0, and the time divides by it.", "Give a capacity, or remove the link.");
        }

        cost += power == 0 ? time * factor : 0;
        if (!double.IsFinite(cost + (time * factor * capacity)))
        {
            throw tokens.Error("The link's cost overflows.", "Use smaller numbers.");
        }

        if (time * factor * power == 0) return (tail, head, cost);
        var load = Expression.Apply(Operation.Divide, [Expression.Flow(link), Expression.Constant(capacity)]);
        var raised = Expression.Apply(Operation.Power, [load, Expression.Constant(power + 1)]);
        delays.Add(
            Expression.Scale(time * factor * capacity / (power + 1), raised));
        return (tail, head, cost);
    }

    private string[] ReadTrips(Tokenizer tokens)
    {
        var metadata = new Dictionary<string, double>();
        double total = 0;
        tokens.Layout = "DESTINATION : TRIPS ;";
        int origin = -1;
        while (NextRecord(tokens, metadata))
        {
            if (tokens.Rest.Length >= 6 && Ascii.EqualsIgnoreCase(tokens.Rest[..6], "origin"u8))
            {
                tokens.Skip(6);
                origin = ReadNode(tokens, "The origin");
            }

            if (origin < 0)
            {
                throw tokens.Error("These trips have no origin.", "Put a line such as 'Origin 1' before them.");
            }

            while (!tokens.Rest.IsEmpty)
            {
                int destination = ReadNode(tokens, "DESTINATION");
                double trips = tokens.ReadAmount("TRIPS");
                if (!double.IsFinite(total += trips)) throw tokens.Error("The trips overflow.", "Use smaller numbers.");
                if (trips > 0 && destination != origin) builder.AddDemand(origin, destination, trips);
            }
        }

        if (total == 0) throw tokens.Error("The file has no trips.", "Check whether it was cut short.");
        double stated = metadata.GetValueOrDefault("TOTAL OD FLOW", total);
        return Math.Abs(total - stated) <= TotalTolerance * stated
            ? []
            : [Invariant($"The trips add up to {total:G8}, and <TOTAL OD FLOW> is {stated:G8}.")];
    }
}
