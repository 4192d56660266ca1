using Maphli.Cases;
using Maphli.Tables;
using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>Reads reservoirs.csv, inflow.csv, turbines.csv and pumps.csv.</summary>
internal sealed class WaterTables
{
    private static readonly string[] HeadColumns = ["head_0", "head_1", "head_2", "head_3"];
    private static readonly string[] EfficiencyColumns = ["rho_0", "rho_h", "rho_q", "rho_hq", "rho_hh", "rho_qq"];
    private static readonly string[] PowerColumns = ["p_0", "p_v", "p_q", "p_vq", "p_vv", "p_qq"];
    private static readonly string[] SaleColumns = ["loss_1", "loss_2", "reserve_bonus", "reserve_decay"];

    private static readonly string[] ReservoirColumns =
    [
        "name", "downstream", "v_min", "v_max", "v_start", "v_end_min", "v_end_max", "delay", "release_before",
        "inflow",
        "spill_max", "spill_penalty", "water_value", "bus", .. HeadColumns,
    ];

    private readonly IReadOnlyList<CsvTableRow> rows;
    private readonly Names names;
    private readonly Func<CsvTableRow, int> busOf;

    public WaterTables(CaseFolder folder, Timeline timeline, Func<CsvTableRow, int> busOf, bool isHydroOnly)
    {
        var table = folder.Table("reservoirs", "name", "v_min", "v_max", "v_start");
        rows = table?.Allow([.. ReservoirColumns, .. isHydroOnly ? SaleColumns : []]).Rows ?? [];
        names = Names.Of("reservoir", rows);
        this.busOf = busOf;
        var inflow = folder.Table("inflow", Timeline.Column)?.Allow([Timeline.Column, .. names.All], "reservoir");
        Reservoirs =
        [
            .. rows.Select(row => ReadReservoir(row, inflow?.Has(row.Text("name")) == true
                ? timeline.Series(inflow, row.Text("name"))
                : [.. Enumerable.Repeat(row.Number("inflow", 0), timeline.Count)])),
        ];
        RefuseCycles();

        var turbines = folder.Table("turbines", "name", "reservoir", "q_max")
            ?.Allow(["name", "reservoir", "q_max", "q_min", "p_min", .. EfficiencyColumns, .. PowerColumns]).Rows;
        if (turbines is null && rows.Count > 0)
        {
            throw new InputException(folder.Path, 0, "The case has reservoirs but no turbines.csv.", "Add that table.");
        }

        var pumps = folder.Table("pumps", "name", "reservoir", "q_max")
            ?.Allow(["name", "reservoir", "source", "q_max", "efficiency", "mw_per_flow", "bus"]).Rows ?? [];
        Names.Of("turbine or pump", [.. turbines ?? [], .. pumps]);
        Machines = [.. (turbines ?? []).Select(ReadTurbine), .. pumps.Select(ReadPump)];
    }

    public ReservoirData[] Reservoirs { get; }

    public Machine[] Machines { get; }

    private ReservoirData ReadReservoir(CsvTableRow row, double[] inflow)
    {
        double least = row.Number("v_min"), most = row.Number("v_max");
        double endLeast = Math.Max(least, row.Number("v_end_min"));
        double endMost = Math.Min(most, row.Number("v_end_max", double.PositiveInfinity));
        row.RequireOrder("v_min", least, "v_max", most);
        row.RequireOrder("v_end_min", endLeast, endMost < most ? "v_end_max" : "v_max", endMost);
        return new ReservoirData
        {
            Name = row.Text("name"),
            Downstream = row.Has("downstream") ? names.Find(row, "downstream") : -1,
            Delay = row.Size("delay", 0) is < 1e7 and var delay
                ? delay
                : throw row.Error("The delay is over 1e7 hours.", "Give it in hours."),
            ReleaseBefore = row.Size("release_before", 0),
            Volume = (least, most),
            StartVolume = row.Number("v_start"),
            EndVolume = (endLeast, endMost),
            Inflow = inflow,
            SpillMax = row.Size("spill_max", double.PositiveInfinity),
            SpillPenalty = row.Size("spill_penalty", 0),
            WaterValue = row.Number("water_value", 0),
            Loss = (row.Number("loss_1", 0), row.Size("loss_2", 0)),
            Bonus = row.Size("reserve_bonus", 0) is > 0 and var bonus ? (bonus, row.Size("reserve_decay")) : default,
        };
    }

    private void RefuseCycles()
    {
        for (int start = 0; start < Reservoirs.Length; start++)
        {
            var course = new List<int> { start };
            while (course.Count <= Reservoirs.Length && Reservoirs[course[^1]].Downstream is >= 0 and int next)
            {
                course.Add(next);
                if (next != start) continue;
                throw rows[start].Error(
                    "The cascade has a cycle: "
                    + $"{string.Join(" to ", course.Select(k => Excerpt.Quote(Reservoirs[k].Name)))}.",
                    "Leave the last reservoir's downstream empty. Water that is lifted belongs in pumps.csv.");
            }
        }
    }

    private Machine ReadTurbine(CsvTableRow row)
    {
        int reservoir = names.Find(row, "reservoir");
        double least = row.Size("q_min", 0), most = row.Size("q_max");
        row.RequireOrder("q_min", least, "q_max", most);
        double[] efficiency = Numbers(row, EfficiencyColumns), power = Numbers(row, PowerColumns);
        bool byHead = Array.Exists(efficiency, term => term != 0);
        if (byHead == Array.Exists(power, term => term != 0))
        {
            throw row.Error(
                $"The turbine has {(byHead ? "two curves" : "no curve")}.",
                "Fill in either rho_0 to rho_qq or p_0 to p_qq.");
        }

        OutputCurve curve = byHead ? new HeadCurve(HeadOf(reservoir), efficiency) : new QuadraticCurve(power);
        return new Machine(row.Text("name"), reservoir, busOf(rows[reservoir]), curve, least, most)
        {
            MinOutput = row.Number("p_min", double.NegativeInfinity),
        };
    }

    private Machine ReadPump(CsvTableRow row)
    {
        int reservoir = names.Find(row, "reservoir");
        if (row.Has("efficiency") == row.Has("mw_per_flow"))
        {
            throw row.Error("The pump needs an efficiency or a mw_per_flow.", "Fill in exactly one.");
        }

        if (row.Has("efficiency") && row.Number("efficiency") is not (>= 0.01 and <= 1))
        {
            throw row.Error("The efficiency is not from 0.01 to 1.", "Give a share, such as 0.85.");
        }

        OutputCurve curve = row.Has("efficiency")
            ? new HeadCurve(HeadOf(reservoir), [-1 / row.Number("efficiency"), 0, 0, 0, 0, 0])
            : new QuadraticCurve([0, 0, -row.Size("mw_per_flow"), 0, 0, 0]);
        return new Machine(
            row.Text("name"), reservoir, busOf(row.Has("bus") ? row : rows[reservoir]), curve, 0, row.Size("q_max"))
        {
            IsPump = true,
            Source = row.Has("source") ? names.Find(row, "source") : Reservoirs[reservoir].Downstream,
        };
    }

    private Cubic HeadOf(int reservoir) =>
        Numbers(rows[reservoir], HeadColumns) is var head && Array.Exists(head, term => term != 0)
        ? new Cubic(head[0], head[1], head[2], head[3])
        : throw rows[reservoir]
            .Error("The reservoir has no head, which a machine's efficiency needs.", "Fill in head_0 to head_3.");

    private static double[] Numbers(CsvTableRow row, string[] columns) =>
        Array.ConvertAll(columns, column => row.Number(column, 0));
}
