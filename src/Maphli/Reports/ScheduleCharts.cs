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

    /// <summary>The figures of each section: those in view, and those that are folded away under a name.</summary>
    public IEnumerable<(string Heading, IFigure[] Shown, string Fold, IEnumerable<IFigure> Folded)> Sections(
        bool withPrices)
    {
        var maps = new ScheduleMaps(hydroCase, replay);
        var reserves = hydroCase.Reserves.Select(Cover);
        yield return ("Generation", [Generation(), maps.Commitment()], "Each reserve, and what holds it", reserves);
        if (withPrices)
        {
            yield return ("Prices", [EnergyPrices(), maps.Prices()], "Prices of reserves and water", OtherPrices());
        }

        yield return ("Grid", [maps.LineLoading()], "Flows on the busiest lines", BusiestLines());
        var volumes = ByReservoir("Change from the start volume", "Hm³", (chart, reservoir, k) =>
            chart.Course(
                $"{reservoir.Name}, from {Figures.Show(reservoir.StartVolume)}",
                [0, .. Dispatch.Volumes[k].Select(volume => volume - reservoir.StartVolume)]));
        yield return ("Water", [maps.Reservoirs()], "Volumes", volumes);
    }

    private Chart Generation()
    {
        var chart = new Chart(hydroCase, hydroCase.IsHydroOnly ? "Hydro output" : "How the load is met", "MW");
        var sources = ListSources().GroupBy(source => source.Label, source => source.Outputs)
            .Select(group => (Label: group.Key, Outputs: Sum(group)))
            .Where(source => source.Outputs.Any(power => Math.Abs(power) > ScheduleData.LeastImbalance)).ToList();

        // Three colours are left for the others, the pumps and the charging.
        var minor = sources.OrderByDescending(source => source.Outputs.Sum()).Skip(Chart.MostSeries - 3).ToList();
        if (minor.Count > 1)
        {
            sources = [.. sources.Except(minor), ("others", Sum(minor.Select(source => source.Outputs)))];
        }

        foreach (var (label, outputs) in sources) chart.Stack(label, outputs);
        if (Array.Exists(hydroCase.Machines, machine => machine.IsPump)) chart.Level("pumping", OutputOf(pumps: true));
        if (hydroCase.Stores.Length > 0) chart.Level("charging", Sum(Dispatch.Charges).Select(power => -power));
        return hydroCase.IsHydroOnly ? chart : chart.Limit("load", Intervals.Select(hydroCase.LoadAt));
    }

    /// <summary>
    /// Each plant's output under its technology. Without one, a few thermal units keep their own names.
    /// </summary>
    private IEnumerable<(string Label, double[] Outputs)> ListSources()
    {
        if (hydroCase.Machines.Length > 0) yield return ("hydro", [.. OutputOf(pumps: false)]);
        bool areMany = hydroCase.Units.Length >= Chart.MostSeries - 3;
        foreach (var (unit, outputs) in hydroCase.Units.Zip(Dispatch.Thermal))
        {
            yield return (unit.Technology ?? (areMany ? "thermal" : unit.Name), outputs);
        }

        foreach (var (plant, outputs) in hydroCase.Renewables.Zip(Dispatch.Renewables))
        {
            yield return (plant.Technology ?? "renewable", outputs);
        }

        foreach (double[] outputs in Dispatch.Discharges) yield return ("storage", outputs);
        if (Sum(Dispatch.Unserved) is var unserved && unserved.Max() > ScheduleData.LeastImbalance)
        {
            yield return ("unserved", unserved);
        }
    }

    private double[] Sum(IEnumerable<double[]> series) => [.. Intervals.Select(t => series.Sum(values => values[t]))];

    private IEnumerable<double> OutputOf(bool pumps) =>
        Intervals.Select(
            t => hydroCase.Machines.Zip(replay.Outputs).Sum(pair => pair.First.IsPump == pumps ? pair.Second[t] : 0));

    private Chart Cover(ReserveData reserve)
    {
        var covers = Intervals.Select(t => new ReserveCover(hydroCase, replay, reserve, t)).ToList();
        string title =
            Invariant($"{reserve.Name}: {(reserve.IsUp ? "up" : "down")}ward, within {reserve.Minutes} minutes");
        var chart = new Chart(hydroCase, title, "MW").Stack("hydro", covers.Select(cover => cover.Hydro))
            .Stack("thermal", covers.Select(cover => cover.Thermal));
        if (covers.Exists(cover => cover.Other > 0))
        {
            chart.Stack("renewables and storage", covers.Select(cover => cover.Other));
        }

        return chart.Limit("required", Intervals.Select(t => hydroCase.RequirementOf(reserve, t)));
    }

    private IEnumerable<Chart> BusiestLines()
    {
        var busiest = hydroCase.Lines.Zip(
            Dispatch.LineFlows, (line, flows) => (Line: line, Flows: flows, Peak: flows.MaxBy(Math.Abs)))
            .OrderByDescending(use => Math.Round(Math.Abs(use.Peak) / use.Line.Rating, 6))
            .ThenByDescending(use => Math.Abs(use.Peak));
        foreach (var (line, flows, peak) in busiest.Take(MostLines))
        {
            var chart = new Chart(
                hydroCase,
                $"Line {line.Name}, from {hydroCase.Buses[line.From].Name} to {hydroCase.Buses[line.To].Name}",
                "MW").Stack("flow", flows);
            yield return Intervals.All(t => double.IsFinite(line.At(t).Rating))
                ? chart.Limit("rating", Intervals.Select(t => Math.CopySign(line.At(t).Rating, peak)))
                : chart;
        }
    }

    private Chart EnergyPrices()
    {
        var chart = new Chart(hydroCase, "Price of energy", "per MWh");
        if (hydroCase.IsHydroOnly) chart.Level("given price", hydroCase.Intervals.Select(interval => interval.Price));
        if (hydroCase.Buses.Length > Chart.MostSeries)
        {
            chart.Level("cheapest bus", Intervals.Select(t => Dispatch.BusPrices.Min(prices => prices[t])));
            chart.Level(
                "median bus",
                Intervals.Select(
                    t => Dispatch.BusPrices.Select(prices => prices[t]).Order().ElementAt(hydroCase.Buses.Length / 2)));
            chart.Level("dearest bus", Intervals.Select(t => Dispatch.BusPrices.Max(prices => prices[t])));
        }
        else
        {
            foreach (var (bus, prices) in hydroCase.Buses.Zip(Dispatch.BusPrices)) chart.Level(bus.Name, prices);
        }

        return chart;
    }

    private IEnumerable<Chart> OtherPrices()
    {
        var waterValues = ByReservoir(
            "Water values", "per Hm³", (chart, reservoir, k) => chart.Level(reservoir.Name, Dispatch.WaterValues[k]));
        foreach (var chart in waterValues) yield return chart;
        foreach (var group in hydroCase.Reserves.Zip(Dispatch.ReservePrices).Chunk(Chart.MostSeries))
        {
            yield return group.Aggregate(
                new Chart(hydroCase, $"Prices of reserves, from {group[0].First.Name}", "per MW and hour"),
                (drawn, pair) => drawn.Level(pair.First.Name, pair.Second));
        }
    }

    /// <summary>One chart, of the reservoirs whose volumes move most.</summary>
    private IEnumerable<Chart> ByReservoir(string title, string unit, Func<Chart, ReservoirData, int, Chart> draw)
    {
        int count = hydroCase.Reservoirs.Length;
        if (count == 0) yield break;
        if (count > Chart.MostSeries)
        {
            title += Invariant($": of {count} reservoirs, the {Chart.MostSeries} that move most");
        }

        yield return hydroCase.Reservoirs.Index()
            .OrderByDescending(
                pair => Dispatch.Volumes[pair.Index].Max(volume => Math.Abs(volume - pair.Item.StartVolume)))
            .Take(Chart.MostSeries).OrderBy(pair => pair.Index)
            .Aggregate(new Chart(hydroCase, title, unit), (chart, pair) => draw(chart, pair.Item, pair.Index));
    }
}
