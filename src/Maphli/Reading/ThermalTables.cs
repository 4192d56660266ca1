using Maphli.Building;
using Maphli.Cases;
using Maphli.Tables;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>Reads the thermal units with their costs and states, the reserves and the emission caps.</summary>
internal static class ThermalTables
{
    private static readonly string[] UnitColumns =
    [
        "name", "p_min", "p_max", "cost_0", "cost_1", "cost_2", "bus", "rate_up", "rate_down", "ramp_up", "ramp_down",
        "p_start", "start_cost", "min_up", "min_down", "start_ramp", "stop_ramp", "hours_before", "technology",
    ];

    private static readonly string[] RateColumns = ["rate_0", "rate_1", "rate_2"];
    private static readonly string[] PointColumns = ["unit", "mw", "cost"];
    private static readonly string[] StartColumns = ["unit", "hours_off", "cost"];

    public static void Read(
        CaseFolder folder, Timeline timeline, MatpowerCase? matpower, CaseDefinition definition, Origins origins)
    {
        var points = folder.Table("cost_points", PointColumns)?.Allow(PointColumns);
        string[] required = points is null ? ["name", "p_min", "p_max", "cost_1"] : ["name", "p_min", "p_max"];
        var thermal = folder.Table("thermal", required)?.Allow(UnitColumns).WarnOfBlanks(["cost_0", "cost_1"]);
        if (thermal is null) matpower?.AddUnitsTo(definition);
        var costs = NamedRows.GroupParts(points, "unit", thermal, "unit in thermal.csv");
        var starts = NamedRows.GroupParts(
            folder.Table("start_costs", StartColumns)?.Allow(StartColumns), "unit", thermal, "unit in thermal.csv");
        NamedRows.Read(thermal, "thermal unit", definition.Thermal, ReadWithParts, origins);

        var units = definition.Thermal.Keys;
        if (folder.Table("commitment", Timeline.Column) is { } commitment) ReadStates(commitment, timeline, definition);
        var reserves = folder.Table("reserves", "name", "direction", "minutes")
            ?.Allow(["name", "direction", "minutes", "mw", "load_share", "group", "sustain", "within_ramps"]);
        NamedRows.Read(reserves, "reserve", definition.Reserves, ReadReserve, origins);
        var emissions = folder.Table("emissions", "name", "limit")
            ?.Allow(["name", "limit", "first", "last", .. units], "known column or thermal unit");
        var curves = NamedRows.GroupParts(
            folder.Table("emission_curves", "cap", "unit")?.Allow(["cap", "unit", .. RateColumns])
                .WarnOfBlanks(RateColumns),
            "cap", emissions, "emission cap");
        emissions?.WarnOfBlanks(
            units.Except(curves.SelectMany(rows => rows).Select(row => row.Text("unit")), NameComparer.Instance));
        NamedRows.Read(
            emissions, "emission cap", definition.Emissions,
            row => ReadEmissionCap(row, units) with { Curves = ReadCurves(curves[row.Text("name")], origins) },
            origins);

        ThermalUnit ReadWithParts(CsvTableRow row) => ReadUnit(row, [.. costs[row.Text("name")]], origins) with
        {
            StartCostSteps = origins.ReadAll(starts[row.Text("name")], ReadStartCost),
        };
    }

    /// <summary>A column with an empty cell leaves that state open, so it is a series.</summary>
    private static void ReadStates(CsvTable table, Timeline timeline, CaseDefinition definition)
    {
        table.Allow([Timeline.Column, .. definition.Thermal.Keys], "thermal unit");
        foreach (string unit in definition.Thermal.Keys.Where(table.Has))
        {
            bool?[] states = [.. timeline.Align(table).Select(row => row.YesOrNo(
                unit, () => row.Error($"The state of {unit} is neither 0 nor 1.", "Give 1 for on and 0 for off.")))];
            if (!states.Contains(null)) definition.Commitment.Add(unit, Array.ConvertAll(states, isOn => isOn == true));
            else definition.Series.Add($"thermal.{unit}.state", Array.ConvertAll(states, ToNumber));
        }

        static double ToNumber(bool? isOn) => isOn switch { true => 1, false => 0, null => double.NaN };
    }

    private static ThermalUnit ReadUnit(CsvTableRow row, CsvTableRow[] points, Origins origins)
    {
        if (points.Length == 0)
        {
            return ReadLimits(row, origins) with
            {
                Cost0 = row.Number("cost_0", 0),
                Cost1 = row.Number("cost_1"),
                Cost2 = row.NumberIfListed("cost_2", 0),
            };
        }

        if (row.Number("cost_0", 0) != 0 || row.Number("cost_1", 0) != 0 || row.Number("cost_2", 0) != 0)
        {
            throw row.Error("The unit has a cost here, and another in cost_points.csv.", "Keep one of the two.");
        }

        var unit = ReadLimits(row, origins);
        if (points.Length == 1 && unit.PMin < unit.PMax)
        {
            throw points[0].Error("The unit has only this point.", "Add at least one more.");
        }

        var cost = CostPoints.Join(
            Array.ConvertAll(points, point => (point.Number("mw"), point.Number("cost"))),
            (index, cause, fix) => points[index].Error(cause, fix));
        return unit with { Cost0 = cost.Constant, Cost1 = cost.Slope, CostKinks = cost.Kinks };
    }

    private static StartCostStep ReadStartCost(CsvTableRow row) =>
        new() { HoursOff = row.Number("hours_off"), Cost = row.Number("cost") };

    private static ThermalUnit ReadLimits(CsvTableRow row, Origins origins) => new()
    {
        PMin = row.Number("p_min"),
        PMax = row.Number("p_max"),
        Cost1 = 0,
        Bus = origins.TextIfUsed(row, "bus"),
        RateUp = row.Limit("rate_up"),
        RateDown = row.Limit("rate_down"),
        RampUp = row.Limit("ramp_up"),
        RampDown = row.Limit("ramp_down"),
        PStart = row.OptionalNumber("p_start"),
        StartCost = row.Number("start_cost", 0),
        MinUp = row.Number("min_up", 0),
        MinDown = row.Number("min_down", 0),
        StartRamp = row.Limit("start_ramp"),
        StopRamp = row.Limit("stop_ramp"),
        HoursBefore = row.Limit("hours_before"),
        Technology = row.OptionalText("technology"),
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
        Group = row.OptionalText("group"),
        Sustain = row.Number("sustain", 0),
        WithinRamps = row.YesOrNo(
            "within_ramps", () => row.Error("The within_ramps is neither 0 nor 1.", "Give yes or no.")) == true,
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
}
