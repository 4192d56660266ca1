using Maphli.Cases;
using Maphli.Networks;
using Maphli.Scheduling;
using static System.FormattableString;

namespace Maphli.Reports;

/// <summary>The figures of the report, after figures 10.1 and 10.3 to 10.5 of the thesis.</summary>
internal sealed class ScheduleCharts(CaseData hydroCase, Replay replay)
{
    private const int MostLines = 6;

    private Dispatch Dispatch => replay.Dispatch;

    private IEnumerable<int> Intervals => Enumerable.Range(0, hydroCase.Intervals.Length);

    public IEnumerable<(string Heading, IEnumerable<Chart> Charts)> Sections() =>
    [
        ("Generation", [Generation()]),
        ("Reserves", hydroCase.Reserves.Select(ReserveCover)),
        ("Line flows", BusiestLines()),
        ("Volumes", ByReservoir("Change from the start volume", "Hm³", (chart, reservoir, k) =>
            chart.Course(
                Invariant($"{reservoir.Name}, from {reservoir.StartVolume:G6}"),
                [0, .. Dispatch.Volumes[k].Select(volume => volume - reservoir.StartVolume)]))),
        (
            "Prices",
            [
                .. Prices(),
                .. ByReservoir(
                    "Water values", "per Hm³",
                    (chart, reservoir, k) => chart.Level(reservoir.Name, Dispatch.WaterValues[k])),
            ]),
    ];

    private Chart Generation()
    {
        var chart = new Chart(hydroCase, hydroCase.IsHydroOnly ? "Hydro output" : "How the load is met", "MW");
        if (hydroCase.Machines.Length > 0) chart.Stack("hydro", OutputOf(pumps: false));
        if (hydroCase.Units.Length >= Chart.MostSeries - 1)
        {
            chart.Stack("thermal", Intervals.Select(t => Dispatch.Thermal.Sum(outputs => outputs[t])));
        }
        else foreach (var (unit, outputs) in hydroCase.Units.Zip(Dispatch.Thermal)) chart.Stack(unit.Name, outputs);
        if (Array.Exists(hydroCase.Machines, machine => machine.IsPump)) chart.Level("pumping", OutputOf(pumps: true));
        return hydroCase.IsHydroOnly ? chart : chart.Limit("load", Intervals.Select(hydroCase.LoadAt));
    }

    private IEnumerable<double> OutputOf(bool pumps) =>
        Intervals.Select(
            t => hydroCase.Machines.Zip(replay.Outputs).Sum(pair => pair.First.IsPump == pumps ? pair.Second[t] : 0));

    private Chart ReserveCover(ReserveData reserve) =>
        new Chart(
            hydroCase,
            Invariant($"{reserve.Name}: {(reserve.IsUp ? "up" : "down")}ward, within {reserve.Minutes} minutes"), "MW")
            .Stack("hydro", Intervals.Select(t => replay.HydroReserve(reserve, t)))
            .Stack("thermal", Intervals.Select(t => replay.ThermalReserve(reserve, t)))
            .Limit("required", Intervals.Select(t => hydroCase.RequirementOf(reserve, t)));

    private IEnumerable<Chart> BusiestLines()
    {
        var busiest = hydroCase.Lines.Zip(
            Dispatch.LineFlows, (line, flows) => (Line: line, Flows: flows, Peak: flows.MaxBy(Math.Abs)))
            .OrderByDescending(use => Math.Round(Math.Abs(use.Peak) / use.Line.Rating, 6))
            .ThenByDescending(use => Math.Abs(use.Peak));
        foreach (var (line, flows, peak) in busiest.Take(MostLines))
        {
            var chart = new Chart(
                hydroCase, $"{line.Name}, from {hydroCase.Buses[line.From].Name} to {hydroCase.Buses[line.To].Name}",
                "MW").Stack("flow", flows);
            yield return double.IsFinite(line.Rating)
                ? chart.Limit("rating", Intervals.Select(_ => Math.CopySign(line.Rating, peak)))
                : chart;
        }
    }

    private IEnumerable<Chart> Prices()
    {
        var chart = new Chart(hydroCase, "Energy", "per MWh");
        if (hydroCase.IsHydroOnly) chart.Level("given price", hydroCase.Intervals.Select(interval => interval.Price));
        if (hydroCase.Buses.Length > Chart.MostSeries)
        {
            chart.Level("cheapest bus", Intervals.Select(t => Dispatch.BusPrices.Min(prices => prices[t])));
            chart.Level("dearest bus", Intervals.Select(t => Dispatch.BusPrices.Max(prices => prices[t])));
        }
        else
        {
            foreach (var (bus, prices) in hydroCase.Buses.Zip(Dispatch.BusPrices)) chart.Level(bus.Name, prices);
        }

        yield return chart;
        foreach (var group in hydroCase.Reserves.Zip(Dispatch.ReservePrices).Chunk(Chart.MostSeries))
        {
            yield return group.Aggregate(
                new Chart(hydroCase, "Reserves", "per MW and hour"),
                (drawn, pair) => drawn.Level(pair.First.Name, pair.Second));
        }
    }

    private IEnumerable<Chart> ByReservoir(string title, string unit, Func<Chart, ReservoirData, int, Chart> draw) =>
        hydroCase.Reservoirs.Index().Chunk(Chart.MostSeries)
            .Select(
                group => group.Aggregate(
                    new Chart(hydroCase, title, unit), (chart, pair) => draw(chart, pair.Item, pair.Index)));
}
