using System.Text;
using Maphli.Cases;
using static System.FormattableString;

namespace Maphli.Generators;

/// <summary>
/// Makes up a case of any size, as the tables of a case folder. Only plain arithmetic is used, so a seed gives the same
/// tables on every platform.
/// </summary>
internal sealed class CaseGenerator(CaseSize size, ulong seed)
{
    private const double PeakEfficiency = 0.9, BestShare = 0.75, EfficiencyAtRest = 0.6;

    private const int CascadeLength = 3;

    private const double WeekendShare = 0.85;

    /// <summary>A working day's load by the hour, as a share of its peak.</summary>
    private static readonly double[] Day =
    [
        0.72, 0.68, 0.66, 0.65, 0.65, 0.68, 0.76, 0.85, 0.93, 0.97, 0.99, 1,
        0.98, 0.95, 0.93, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.95, 0.87, 0.79,
    ];

    private readonly OrderedDictionary<string, StringBuilder> tables = [];
    private ulong state = seed;
    private double hydroCapacity, thermalCapacity;

    /// <summary>
    /// Whether efficiency only falls with the flow. Otherwise it peaks, and there are many local optima.
    /// </summary>
    public bool IsConcave { get; init; }

    /// <summary>The load of an hour, from Monday on, as a share of the week's peak.</summary>
    public static double LoadShareOf(int hour) => Day[hour % 24] * (hour / 24 % 7 < 5 ? 1 : WeekendShare);

    /// <summary>The text of each table, by its file's name.</summary>
    public Dictionary<string, string> Generate()
    {
        AddBasins();
        AddUnits();
        double peak = (0.75 * thermalCapacity) + (0.4 * hydroCapacity);
        AddLoads(peak);
        AddLines(peak);
        Add("reserves", "name,direction,minutes,mw,load_share", "spinning", "up", 10, 0.05 * peak, 0);
        Add("reserves", "", "downward", "down", 5, 0, 0.05);
        return tables.ToDictionary(table => table.Key + ".csv", table => table.Value.ToString());
    }

    /// <summary>Knuth's linear congruential generator, of which only the high bits are used.</summary>
    private double Between(double least, double most)
    {
        state = (state * 6364136223846793005) + 1442695040888963407;
        return least + ((most - least) * (state >> 44) / (1 << 20));
    }

    private void Add(string table, string header, params object[] cells)
    {
        if (!tables.TryGetValue(table, out var text)) tables[table] = text = new StringBuilder(header).Append('\n');
        var words = cells.Select(cell => cell is double number ? Invariant($"{number:G6}") : Invariant($"{cell}"));
        text.AppendJoin(',', words).Append('\n');
    }

    private string BusAt(double share) => Invariant($"B{(int)(share * size.Buses) + 1}");

    /// <summary>Cascades, each fed with enough water to run its turbines a third of the time.</summary>
    private void AddBasins()
    {
        double passing = 0;
        for (int index = 0, turbines = 0; index < size.Reservoirs; index++)
        {
            bool isFirst = index % CascadeLength == 0;
            bool isLast = (index + 1) % CascadeLength == 0 || index + 1 == size.Reservoirs;
            double inflow = isFirst ? Between(15, 50) : Between(3, 12), head = Between(25, 90);
            passing = inflow + (isFirst ? 0 : passing);
            double most = passing * Between(2.6, 3.4), volume = most * Between(60, 400) * Water.VolumePerFlowHour;
            string name = Invariant($"R{index + 1}");
            string cascadeBus = BusAt(((index / CascadeLength * CascadeLength) + 0.5) / size.Reservoirs);
            Add(
                "reservoirs", "name,downstream,v_min,v_max,v_start,v_end_min,inflow,head_0,head_1,head_2,head_3,bus",
                name, isLast ? "" : Invariant($"R{index + 2}"), 0, volume, 0.75 * volume, 0.75 * volume, inflow,
                0.7 * head, 0.5 * head / volume, -0.15 * head / (volume * volume), 0, cascadeBus);
            int count = (size.Turbines * (index + 1) / size.Reservoirs) - turbines;
            for (int own = 0; own < count; own++) AddTurbine(++turbines, name, most / count * Between(0.9, 1.1));
            hydroCapacity += HeadCurve.MegawattsPerFlowAndHead * 0.85 * head * most;
        }
    }

    /// <summary>The efficiency is a parabola of the flow.</summary>
    private void AddTurbine(int number, string reservoir, double most)
    {
        double best = BestShare * most, rise = PeakEfficiency - EfficiencyAtRest - Between(0, 0.04);
        var (rest, slope, bend) = IsConcave
            ? (EfficiencyAtRest + rise, 0, -0.1 / (best * best))
            : (EfficiencyAtRest, 2 * rise / best, -rise / (best * best));
        Add(
            "turbines", "name,reservoir,q_max,rho_0,rho_q,rho_qq,rho_h,rho_hq,rho_hh", Invariant($"H{number}"),
            reservoir, most, rest, slope, bend, 0, 0, 0);
    }

    private void AddUnits()
    {
        for (int index = 0; index < size.Units; index++)
        {
            double most = Between(120, 450), cost = Between(20, 60), rate = most * Between(0.015, 0.03);
            double squareCost = cost * Between(0.1, 0.4) / most;
            object ramp = index % 2 == 1 ? 0.2 * most : "";
            Add(
                "thermal", "name,p_min,p_max,cost_1,cost_2,rate_up,rate_down,ramp_up,ramp_down,bus",
                Invariant($"T{index + 1}"), 0.25 * most, most, cost, squareCost, rate, rate, ramp, ramp,
                BusAt((index + Between(0, 1)) / size.Units));
            thermalCapacity += most;
        }
    }

    private void AddLoads(double peak)
    {
        double[] weights = [.. Enumerable.Range(0, size.Buses).Select(_ => Between(0.3, 1.7))];
        string header =
            "interval," + string.Join(',', Enumerable.Range(1, size.Buses).Select(bus => Invariant($"B{bus}")));
        for (int hour = 0; hour < size.Intervals; hour++)
        {
            double load = peak * LoadShareOf(hour) / weights.Sum();
            Add("load", header, [hour + 1, .. weights.Select(weight => (object)(weight * load * Between(0.98, 1.02)))]);
            if (size.Buses > 1) Add("intervals", "interval,hours,loss_price", hour + 1, 1, 40);
        }
    }

    /// <summary>A ring, with chords to buses nearby: about three lines to two buses, as in real grids.</summary>
    private void AddLines(double peak)
    {
        int count = size.Buses < 3 ? size.Buses - 1 : size.Buses + (size.Buses * 4 / 7);
        double reach = Math.Sqrt(size.Buses), rating = Math.Max(300, 0.25 * peak / reach);
        for (int line = 0; line < count; line++)
        {
            int from = line < size.Buses ? line : (int)Between(0, size.Buses);
            int to = (from + (line < size.Buses ? 1 : (int)Between(2, Math.Min(size.Buses, 2 + reach)))) % size.Buses;
            double reactance = Between(0.02, 0.1);
            Add(
                "lines", "name,from,to,r,x,p_max",
                Invariant($"L{line + 1}"), Invariant($"B{from + 1}"), Invariant($"B{to + 1}"),
                reactance / 6, reactance, rating * Between(0.8, 1.4));
        }
    }
}

internal sealed record CaseSize(int Intervals, int Reservoirs, int Turbines, int Units, int Buses);
