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
                foreach (double number in numbers)
                {
                    csv.WriteField(double.IsFinite(number) ? Math.Round(number, 9) + 0 : (double?)null, "G12");
                }

                csv.EndRecord();
            }
        }
    }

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
        }
    }

    private static IEnumerable<Row> ListLineFlows(CaseData data, Replay replay, int t) =>
        data.Lines.Zip(replay.Dispatch.LineFlows, (line, flows) => new Row(
            [line.Name, data.Buses[line.From].Name, data.Buses[line.To].Name],
            [flows[t], line.Rating, line.LossFactor * flows[t] * flows[t]]));

    private static IEnumerable<Row> ListReserves(CaseData data, Replay replay, int t) =>
        data.Reserves.Zip(replay.Dispatch.ReservePrices, (reserve, prices) => new Row(
            [reserve.Name],
            [
                data.RequirementOf(reserve, t), replay.ThermalReserve(reserve, t), replay.HydroReserve(reserve, t),
                prices[t],
            ]));

    public sealed record Table(string FileName, string[] Columns, Func<CaseData, Replay, int, IEnumerable<Row>> List);

    public readonly record struct Row(string[] Texts, double[] Numbers);
}
