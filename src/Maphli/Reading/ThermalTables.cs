using Maphli.Cases;
using Maphli.Tables;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>Reads thermal.csv, commitment.csv, reserves.csv and emissions.csv.</summary>
internal static class ThermalTables
{
    public static ThermalUnitData[]? ReadUnits(CaseFolder folder, Func<CsvTableRow, int> busOf)
    {
        var table = folder.Table("thermal", "name", "p_min", "p_max", "cost_1")?.Allow(
            [
                "name", "p_min", "p_max", "cost_0", "cost_1", "cost_2", "bus", "rate_up", "rate_down", "ramp_up",
                "ramp_down", "p_start",
            ]);
        if (table is null) return null;
        Names.Of("thermal unit", table.Rows);
        return [.. table.Rows.Select(row => ReadUnit(row, busOf(row), table.Has("cost_2")))];
    }

    public static ThermalUnitData[] Commit(ThermalUnitData[] units, CaseFolder folder, Timeline timeline)
    {
        var table = folder.Table("commitment", Timeline.Column)?.Allow(
            [Timeline.Column, .. units.Select(unit => unit.Name)], "thermal unit");
        return Array.ConvertAll(units, unit => unit with
        {
            IsOn = table?.Has(unit.Name) == true
                ? [.. timeline.Align(table).Select(row => IsOn(row, unit.Name))]
                : [.. Enumerable.Repeat(true, timeline.Count)],
        });
    }

    public static ReserveData[] ReadReserves(CaseFolder folder)
    {
        var rows = folder.Table("reserves", "name", "direction", "minutes")?.Allow(
            ["name", "direction", "minutes", "mw", "load_share"]).Rows
            ?? [];
        Names.Of("reserve", rows);
        return
        [
            .. rows.Select(
                row => new ReserveData(
                    row.Text("name"), IsUp(row), row.Size("minutes"), row.Size("mw", 0), row.Size("load_share", 0))),
        ];
    }

    public static EmissionCapData[] ReadEmissionCaps(CaseFolder folder, ThermalUnitData[] units, Timeline timeline)
    {
        var rows = folder.Table("emissions", "name", "limit")
            ?.Allow(
                ["name", "limit", "first", "last", .. units.Select(unit => unit.Name)],
                "known column or thermal unit").Rows
                ?? [];
        Names.Of("emission cap", rows);
        return
        [
            .. rows.Select(row =>
            {
                int first = timeline.IndexOf(row, "first", 0), last = timeline.IndexOf(row, "last", timeline.Count - 1);
                if (first > last) throw row.Error("The first interval comes after the last.", "Exchange them.");
                return new EmissionCapData(
                    row.Text("name"), row.Number("limit"), first, last,
                    Array.ConvertAll(units, unit => row.Number(unit.Name, 0)));
            }),
        ];
    }

    private static ThermalUnitData ReadUnit(CsvTableRow row, int bus, bool hasSquares)
    {
        const double none = double.PositiveInfinity;
        double least = row.Number("p_min"), most = row.Number("p_max");
        row.RequireOrder("p_min", least, "p_max", most);
        var cost = new HourlyCost(
            [row.Number("cost_0", 0), row.Number("cost_1"), hasSquares ? row.Number("cost_2") : 0], []);
        return new ThermalUnitData(row.Text("name"), bus, least, most, cost, [])
        {
            Rates = (row.Size("rate_up", none), row.Size("rate_down", none)),
            Ramps = (row.Size("ramp_up", none), row.Size("ramp_down", none)),
            StartOutput = row.Has("p_start") ? row.Size("p_start") : null,
        };
    }

    private static bool IsOn(CsvTableRow row, string unit) => row.Text(unit).ToLowerInvariant() switch
    {
        "true" or "on" or "yes" => true,
        "false" or "off" or "no" => false,
        _ => row.Number(unit) is (0 or 1) and var state
            ? state == 1
            : throw row.Error($"The state of {unit} is neither 0 nor 1.", "Give 1 for on and 0 for off."),
    };

    private static bool IsUp(CsvTableRow row) => row.Text("direction").ToLowerInvariant() switch
    {
        "up" => true,
        "down" => false,
        _ => throw row.Error($"The direction is {Excerpt.Quote(row.Text("direction"))}.", "Write up or down."),
    };
}
