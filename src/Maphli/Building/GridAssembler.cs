using Maphli.Cases;

namespace Maphli.Building;

/// <summary>Checks the buses, their loads and the lines.</summary>
internal sealed class GridAssembler
{
    private const double Degree = Math.PI / 180;

    private readonly Names names;

    public GridAssembler(CaseDefinition definition, IntervalData[] intervals, ItemCheck whole)
    {
        foreach (string bus in definition.Buses) whole.Required("name of a bus", bus);
        foreach (var (name, line) in definition.Lines)
        {
            var check = whole.Of("Line", name, line);
            check.Required("from", line.From);
            check.Required("to", line.To);
        }

        names = definition.NameBuses();
        Lines = [.. definition.Lines.Select(line => Assemble(line.Key, line.Value, whole))];
        Buses = definition.IsHydroOnly ? [] : AssembleBuses(definition, intervals, whole);
    }

    public BusData[] Buses { get; }

    public LineData[] Lines { get; }

    private bool HasGrid => names.All.Count > 0;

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

    private LineData Assemble(string name, Line line, ItemCheck whole)
    {
        var check = whole.Of("Line", name, line);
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
        return new LineData(
            name, from, to, check.Number("r", line.R), check.Number("x", line.X), check.Capacity("p_max", line.PMax))
        {
            Tap = check.Number("tap", line.Tap),
            Shift = check.Number("shift", line.Shift) * Degree,
            Angle = (least * Degree, most * Degree),
        };
    }
}
