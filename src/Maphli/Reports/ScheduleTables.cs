using CsvHelper;
using Maphli.Cases;
using Maphli.Scheduling;

namespace Maphli.Reports;

/// <summary>
/// A schedule as tidy CSV tables, with one row per interval and item. None has the name of an input table.
/// </summary>
internal static class ScheduleTables
{
    private static readonly CsvWriterOptions Options =
        new() { NewLine = "\n", Injection = CsvInjection.Escape, InjectionEscape = '\'' };

    public static IReadOnlyList<Table> All { get; } =
    [
        new("schedule.csv", ["kind", "name", "quantity", "value"], ListOperation),
        new("line_flows.csv", ["line", "from", "to", "mw", "p_max", "loss_mw"], ListLineFlows),
        new("reserve_levels.csv", ["reserve", "required_mw", "thermal_mw", "hydro_mw", "price"], ListReserves),
        new("nodal_prices.csv", ["bus", "load_mw", "price"], (data, replay, t) =>
            data.Buses.Select((bus, k) => new Row([bus.Name], [bus.Load[t], replay.Dispatch.BusPrices[k][t]]))),
        new("water_values.csv", ["reservoir", "value_per_hm3"], (data, replay, t) =>
            data.Reservoirs.Select((reservoir, k) => new Row([reservoir.Name], [replay.Dispatch.WaterValues[k][t]]))),
    ];

    public static void Write(Table table, CaseData hydroCase, Replay replay, Stream stream)
    {
        using var csv = CsvWriter.Create(stream, Options, leaveOpen: true);
        csv.WriteHeader(["interval", .. table.Columns]);
        foreach (var (index, interval) in hydroCase.Intervals.Index())
        {
            foreach (var (texts, numbers) in table.List(hydroCase, replay, index))
            {
                csv.WriteField(interval.Label);
                foreach (string text in texts) csv.WriteField(text);
                foreach (double number in numbers) csv.WriteField(Round(number), "G12");
                csv.EndRecord();
            }
        }
    }

    /// <summary>A limit that is none leaves its cell empty.</summary>
    public static double? Round(double number) => double.IsFinite(number) ? Math.Round(number, 9) + 0 : null;

    private static IEnumerable<Row> ListOperation(CaseData data, Replay replay, int t)
    {
        foreach (var (k, reservoir) in data.Reservoirs.Index())
        {
            yield return new(["reservoir", reservoir.Name, "volume_hm3"], [replay.Dispatch.Volumes[k][t]]);
            yield return new(["reservoir", reservoir.Name, "spill_m3s"], [replay.Dispatch.Spills[k][t]]);
        }

        foreach (var (k, machine) in data.Machines.Index())
        {
            yield return new(
                [machine.IsPump ? "pump" : "turbine", machine.Name, "flow_m3s"], [replay.Dispatch.Flows[k][t]]);
            yield return new([machine.IsPump ? "pump" : "turbine", machine.Name, "output_mw"], [replay.Outputs[k][t]]);
        }

        foreach (var (k, unit) in data.Units.Index())
        {
            yield return new(["thermal", unit.Name, "output_mw"], [replay.Dispatch.Thermal[k][t]]);
            if (unit.States.Contains(State.Off)) yield return new(["thermal", unit.Name, "on"], [(int)unit.States[t]]);
        }

        foreach (var row in ListSystem(data, replay, t)) yield return row;
    }

    private static IEnumerable<Row> ListSystem(CaseData data, Replay replay, int t)
    {
        var dispatch = replay.Dispatch;
        foreach (var (plant, outputs) in data.Renewables.Zip(dispatch.Renewables))
        {
            yield return new(["renewable", plant.Name, "output_mw"], [outputs[t]]);
            yield return new(["renewable", plant.Name, "curtailed_mw"], [plant.Available[t] - outputs[t]]);
        }

        foreach (var (k, store) in data.Stores.Index())
        {
            yield return new(
                ["storage", store.Name, "output_mw"], [dispatch.Discharges[k][t] - dispatch.Charges[k][t]]);
            yield return new(["storage", store.Name, "energy_mwh"], [dispatch.Energies[k][t]]);
        }

        foreach (var (link, flows) in data.Links.Zip(dispatch.LinkFlows))
        {
            yield return new(["link", link.Name, "flow_mw"], [flows[t]]);
        }

        foreach (var (group, outputs) in data.Groups.Zip(dispatch.GroupOutputs))
        {
            yield return new(["group", group.Name, "output_mw"], [outputs[t]]);
        }

        foreach (var (k, bus) in data.Buses.Index())
        {
            double unserved = dispatch.Unserved[k][t], surplus = dispatch.Surplus[k][t];
            if (unserved > ScheduleData.LeastImbalance) yield return new(["bus", bus.Name, "unserved_mw"], [unserved]);
            if (surplus > ScheduleData.LeastImbalance) yield return new(["bus", bus.Name, "surplus_mw"], [surplus]);
        }

        foreach (var reserve in data.Reserves)
        {
            double other = new ReserveCover(data, replay, reserve, t).Other;
            if (other > 0) yield return new(["reserve", reserve.Name, "renewable_and_storage_mw"], [other]);
        }
    }

    private static IEnumerable<Row> ListLineFlows(CaseData data, Replay replay, int t) =>
        data.Lines.Zip(replay.Dispatch.LineFlows, (line, flows) => new Row(
            [line.Name, data.Buses[line.From].Name, data.Buses[line.To].Name],
            [flows[t], line.At(t).Rating, line.LossFactor * flows[t] * flows[t]]));

    private static IEnumerable<Row> ListReserves(CaseData data, Replay replay, int t) =>
        from pair in data.Reserves.Zip(replay.Dispatch.ReservePrices)
        let cover = new ReserveCover(data, replay, pair.First, t)
        select new Row(
            [pair.First.Name], [data.RequirementOf(pair.First, t), cover.Thermal, cover.Hydro, pair.Second[t]]);

    public sealed record Table(string FileName, string[] Columns, Func<CaseData, Replay, int, IEnumerable<Row>> List);

    public readonly record struct Row(string[] Texts, double[] Numbers);
}
