using Maphli.Cases;
using Maphli.Scheduling;
using static System.FormattableString;

namespace Maphli.Reports;

/// <summary>The heat maps of the report. Each has the items that say most, since the tables have them all.</summary>
internal sealed class ScheduleMaps(CaseData hydroCase, Replay replay)
{
    private const int MostRows = 30, MostUnits = 80;

    /// <summary>
    /// The shades of prices leave out this share at each end, so that one spike does not wash out the rest.
    /// </summary>
    private const double OutlyingShare = 0.05;

    public HeatMap Commitment()
    {
        var switched = hydroCase.Units.Where(unit => unit.IsOn.Distinct().Count() > 1).ToList();
        int on = hydroCase.Units.Except(switched).Count(unit => unit.IsOn[0]), off = hydroCase.Units.Length
            - switched.Count - on;
        var shown = switched.OrderByDescending(unit => unit.HighOutput).Take(MostUnits)
            .OrderByDescending(unit => unit.IsOn.Count(isOn => isOn));
        string title = $"Units that start or stop{Part(MostUnits, switched.Count, "largest")}"
            + Invariant($" (always on: {on}, always off: {off})");
        return new HeatMap(
            hydroCase, title,
            [.. shown.Select(unit => (unit.Name, Array.ConvertAll(unit.IsOn, isOn => isOn ? 1.0 : 0)))])
        {
            Low = (0, "off"),
            High = (1, "on"),
        };
    }

    /// <summary>Of many buses it shows an even sample, from the dearest to the cheapest.</summary>
    public HeatMap Prices()
    {
        (string Name, double[] Prices)[] buses = hydroCase.Buses.Length <= Chart.MostSeries
            ? []
            : [.. hydroCase.Buses.Select(bus => bus.Name).Zip(replay.Dispatch.BusPrices)
                .OrderByDescending(bus => bus.Second.Sum())];
        int count = Math.Min(MostRows, buses.Length);
        var shown = Enumerable.Range(0, count).Select(k => buses[k * (buses.Length - 1) / (count - 1)]).ToArray();
        double[] prices = [.. shown.SelectMany(bus => bus.Prices).DefaultIfEmpty().Order()];
        int outliers = (int)(OutlyingShare * prices.Length);
        double low = prices[outliers], high = prices[^(outliers + 1)];
        string sample = count < buses.Length ? Invariant($" at {count} of {buses.Length:N0} buses") : "";
        return new HeatMap(hydroCase, $"Price of energy{sample}, from the dearest bus to the cheapest", shown)
        {
            Low = (low, $"{Figures.Show(low)} per MWh or less"),
            High = (high, $"{Figures.Show(high)} or more"),
        };
    }

    public HeatMap LineLoading()
    {
        var rated = hydroCase.Lines.Zip(replay.Dispatch.LineFlows)
            .Where(line => (line.First.Variants ?? [line.First]).Any(variant => double.IsFinite(variant.Rating)))
            .Select(line => (line.First.Name, Loads: line.Second
                .Select((flow, t) => Share(Math.Abs(flow), line.First.At(t).Rating)).ToArray()))
            .OrderByDescending(line => Math.Round(line.Loads.Max(), 3)).ThenByDescending(line => line.Loads.Sum())
            .ToList();
        return new HeatMap(
            hydroCase, $"Loading of lines{Part(MostRows, rated.Count, "busiest")}", [.. rated.Take(MostRows)])
        {
            Low = (0, "idle"),
            High = (1, "at its rating"),
        };
    }

    public HeatMap Reservoirs()
    {
        var stores = hydroCase.Reservoirs.Zip(replay.Dispatch.Volumes)
            .Select(pair => (pair.First.Name, Fills: Array.ConvertAll(
                pair.Second,
                volume => Share(volume - pair.First.Volume.Min, pair.First.Volume.Max - pair.First.Volume.Min))))
            .OrderByDescending(store => store.Fills.Max() - store.Fills.Min()).ToList();
        return new HeatMap(
            hydroCase, $"How full the reservoirs are{Part(MostRows, stores.Count, "that change most")}",
            [.. stores.Take(MostRows)])
        {
            Low = (0, "at v_min"),
            High = (1, "at v_max"),
        };
    }

    private static double Share(double part, double whole) => whole > 0 ? part / whole : 0;

    private static string Part(int shown, int count, string which) =>
        count > shown ? Invariant($": of {count:N0}, the {shown} {which}") : "";
}
