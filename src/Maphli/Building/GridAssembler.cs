using Maphli.Cases;
using Noxcb.Engine.Text;

namespace Maphli.Building;

/// <summary>Checks the buses, their loads, the lines and the links.</summary>
internal sealed class GridAssembler
{
    private const double Degree = Math.PI / 180;

    private readonly Names names;

    public GridAssembler(Assembly assembly)
    {
        var (definition, intervals, whole) = assembly;
        foreach (string bus in definition.Buses) whole.Required("name of a bus", bus);
        foreach (var (name, line) in definition.Lines)
        {
            var check = whole.Of("Line", name, line);
            check.Required("from", line.From);
            check.Required("to", line.To);
        }

        foreach (var (name, link) in definition.Links)
        {
            var check = whole.Of("Link", name, link);
            check.Required("from", link.From);
            check.Required("to", link.To);
        }

        names = definition.NameBuses();
        Links = [.. definition.Links.Select(link => Assemble(link.Key, link.Value, assembly))];
        WarnOfDeadEnds(definition, whole);
        Lines = [.. definition.Lines.Select(line => Assemble(line.Key, line.Value, assembly))];
        Buses = definition.IsHydroOnly ? [] : AssembleBuses(definition, intervals, whole);
    }

    public BusData[] Buses { get; }

    public LineData[] Lines { get; }

    public LinkData[] Links { get; }

    public bool HasGrid => names.All.Count > 0;

    /// <summary>Without a grid there is one bus, whatever the items call it.</summary>
    public int BusOf(ItemCheck item, string? name) => HasGrid ? names.Find(item, "bus", name) : 0;

    private BusData[] AssembleBuses(CaseDefinition definition, IntervalData[] intervals, ItemCheck whole)
    {
        var busNames = HasGrid ? names.All : ["system"];
        BusData[] buses = [.. busNames.Select(name => new BusData(name, new double[intervals.Length]))];
        foreach (var (name, series) in definition.Load)
        {
            var check = whole.Of("The load of", name, series);
            double[] total = buses[BusOf(check, name)].Load;
            foreach (var (interval, load) in check.NumberSeries(series, intervals).Index()) total[interval] += load;
        }

        return buses;
    }

    private LineData Assemble(string name, Line line, Assembly assembly)
    {
        var check = assembly.Whole.Of("Line", name, line);
        int from = BusOf(check, line.From), to = BusOf(check, line.To);
        if (!line.IsMatpowerBranch)
        {
            if (from == to) throw check.Fault("The line starts and ends at one bus.", "Correct either end.");
            check.NonNegative("r", line.R);
        }

        if (line.Tap == 0) throw check.Fault("The tap is 0.", "Give the turns ratio, which is 1 for a plain line.");
        double least = check.LowerBound("angle_min", line.AngleMin);
        double most = check.UpperBound("angle_max", line.AngleMax);
        check.RequireOrder("angle_min", least, "angle_max", most);
        var data = new LineData(
            name, from, to, check.Number("r", line.R), check.Number("x", line.X), check.Capacity("p_max", line.PMax))
        {
            Tap = check.Number("tap", line.Tap),
            Shift = check.Number("shift", line.Shift) * Degree,
            Angle = (least * Degree, most * Degree),
            EmergencyRating = line.PEmergency is { } rating ? check.Capacity("p_emergency", rating) : null,
        };
        return assembly.Variations.Apply(
            "lines", name, data, Validate, ("p_max", (item, value) => item with { Rating = value }),
            ("p_emergency", (item, value) => item with { EmergencyRating = value }));

        static void Validate(LineData line, ItemCheck check)
        {
            check.Capacity("p_max", line.Rating);
            check.Capacity("p_emergency", line.EmergencyRating ?? 0);
        }
    }

    private LinkData Assemble(string name, Link link, Assembly assembly)
    {
        var check = assembly.Whole.Of("Link", name, link);
        int from = BusOf(check, link.From), to = BusOf(check, link.To);
        if (from == to) throw check.Fault("The link starts and ends at one bus.", "Correct either end.");
        if (check.NonNegative("loss_1", link.Loss1) >= 1)
        {
            throw check.Fault("The loss_1 is not below 1.", "Give a share, such as 0.02.");
        }

        double? least = link.PMin is { } given ? check.LowerBound("p_min", given) : null;
        var data = new LinkData(name, from, to, least, check.UpperBound("p_max", link.PMax))
        {
            Loss = (check.Number("loss_0", link.Loss0), link.Loss1),
            HasSignedLoss = link.IsMatpowerLine,
        };
        Validate(data, check);
        return assembly.Variations.Apply(
            "links", name, data, Validate, ("p_min", (item, value) => item with { Min = value }),
            ("p_max", (item, value) => item with { Max = value }));

        static void Validate(LinkData link, ItemCheck check) =>
            check.RequireOrder("p_min", link.Min ?? -check.Capacity("p_max", link.Max), "p_max", link.Max);
    }

    /// <summary>A line or a link names its own buses, so a misspelt one would silently lead nowhere.</summary>
    private static void WarnOfDeadEnds(CaseDefinition definition, ItemCheck whole)
    {
        var lines = definition.Lines.Where(line => !line.Value.IsMatpowerBranch).ToList();
        if (definition.Links.Count + lines.Count == 0) return;
        var mentions = definition.ListMentionsOfBuses().CountBy(bus => bus, NameComparer.Instance)
            .ToDictionary(NameComparer.Instance);
        foreach (var (name, link) in definition.Links)
        {
            foreach (string bus in new[] { link.From, link.To }.Where(bus => mentions[bus] == 1))
            {
                whole.Of("Link", name, link).Warn($"Nothing else is at its bus {Excerpt.Quote(bus)}.");
            }
        }

        string[] ends =
            [.. lines.SelectMany(line => new[] { line.Value.From, line.Value.To }).Where(bus => mentions[bus] == 1)];
        if (ends.Length == 0) return;
        whole.Warnings.Add(
            $"These buses have one line and nothing else, so they may be misspelt: {Excerpt.List(ends)}.");
    }
}
