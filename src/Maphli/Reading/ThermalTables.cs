using Maphli.Building;
using Maphli.Tables;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>Reads thermal.csv, commitment.csv, reserves.csv, emissions.csv and emission_curves.csv.</summary>
internal static class ThermalTables
{
    private static readonly string[] UnitColumns =
    [
        "name", "p_min", "p_max", "cost_0", "cost_1", "cost_2", "bus", "rate_up", "rate_down", "ramp_up", "ramp_down",
        "p_start",
    ];

    public static void Read(
        CaseFolder folder, Timeline timeline, MatpowerCase? matpower, CaseDefinition definition, Origins origins)
    {
        var thermal = folder.Table("thermal", "name", "p_min", "p_max", "cost_1")?.Allow(UnitColumns);
        if (thermal is null) matpower?.AddUnitsTo(definition);
        NamedRows.Read(thermal, "thermal unit", definition.Thermal, row => ReadUnit(row, thermal!, origins), origins);

        var units = definition.Thermal.Keys;
        if (folder.Table("commitment", Timeline.Column) is { } commitment)
        {
            commitment.Allow([Timeline.Column, .. units], "thermal unit");
            foreach (string unit in units.Where(commitment.Has))
            {
                definition.Commitment.Add(unit, [.. timeline.Align(commitment).Select(row => IsOn(row, unit))]);
            }
        }

        var reserves = folder.Table("reserves", "name", "direction", "minutes")
            ?.Allow(["name", "direction", "minutes", "mw", "load_share"]);
        NamedRows.Read(reserves, "reserve", definition.Reserves, ReadReserve, origins);
        var emissions = folder.Table("emissions", "name", "limit")
            ?.Allow(["name", "limit", "first", "last", .. units], "known column or thermal unit");
        var curves = NamedRows.GroupParts(
            folder.Table("emission_curves", "cap", "unit")?.Allow(["cap", "unit", "rate_0", "rate_1", "rate_2"]),
            "cap", emissions, "emission cap");
        NamedRows.Read(
            emissions, "emission cap", definition.Emissions,
            row => ReadEmissionCap(row, units) with { Curves = ReadCurves(curves[row.Text("name")], origins) },
            origins);
    }

    private static ThermalUnit ReadUnit(CsvTableRow row, CsvTable table, Origins origins) => new()
    {
        PMin = row.Number("p_min"),
        PMax = row.Number("p_max"),
        Cost0 = row.Number("cost_0", 0),
        Cost1 = row.Number("cost_1"),
        Cost2 = table.Has("cost_2") ? row.Number("cost_2") : 0,
        Bus = origins.TextIfUsed(row, "bus"),
        RateUp = row.Limit("rate_up"),
        RateDown = row.Limit("rate_down"),
        RampUp = row.Limit("ramp_up"),
        RampDown = row.Limit("ramp_down"),
        PStart = row.OptionalNumber("p_start"),
    };

    private static Reserve ReadReserve(CsvTableRow row) => new()
    {
        Direction = row.Text("direction").ToLowerInvariant() switch
        {
            "up" => ReserveDirection.Up,
            "down" => ReserveDirection.Down,
            _ => throw row.Error($"The direction is {Excerpt.Quote(row.Text("direction"))}.", "Write up or down."),
        },
        Minutes = row.Number("minutes"),
        Mw = row.Number("mw", 0),
        LoadShare = row.Number("load_share", 0),
    };

    private static EmissionCap ReadEmissionCap(CsvTableRow row, IEnumerable<string> units) => new()
    {
        Limit = row.Number("limit"),
        First = row.OptionalText("first"),
        Last = row.OptionalText("last"),
        Rates = units.Where(row.Has).ToDictionary(unit => unit, row.Number),
    };

    private static Dictionary<string, EmissionCurve> ReadCurves(IEnumerable<CsvTableRow> rows, Origins origins)
    {
        var curves = new Dictionary<string, EmissionCurve>();
        foreach (var row in rows)
        {
            var curve = new EmissionCurve
            {
                Rate0 = row.Number("rate_0", 0),
                Rate1 = row.Number("rate_1", 0),
                Rate2 = row.Number("rate_2", 0),
            };
            if (curves.TryAdd(row.Required("unit"), origins.Add(curve, row.Path, row.Line))) continue;
            throw row.Error($"{Excerpt.Quote(row.Text("unit"))} has two curves under this cap.", "Keep one.");
        }

        return curves;
    }

    private static bool IsOn(CsvTableRow row, string unit) => row.Text(unit).ToLowerInvariant() switch
    {
        "true" or "on" or "yes" => true,
        "false" or "off" or "no" => false,
        _ => row.Number(unit) switch
        {
            1 => true,
            0 => false,
            _ => throw row.Error($"The state of {unit} is neither 0 nor 1.", "Give 1 for on and 0 for off."),
        },
    };
}
