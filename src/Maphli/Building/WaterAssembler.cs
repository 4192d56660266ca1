using Maphli.Cases;
using Noxcb.Engine.Text;

namespace Maphli.Building;

/// <summary>Checks the reservoirs, their inflows, the turbines and the pumps.</summary>
internal sealed class WaterAssembler
{
    public static readonly string[] HeadColumns = ["head_0", "head_1", "head_2", "head_3"];
    public static readonly string[] TailColumns = ["tail_1", "tail_2", "tail_3"];
    public static readonly string[] EfficiencyColumns = ["rho_0", "rho_h", "rho_q", "rho_hq", "rho_hh", "rho_qq"];
    public static readonly string[] PowerColumns = ["p_0", "p_v", "p_q", "p_vq", "p_vv", "p_qq"];

    /// <summary>In hours. A longer delay would swallow an interval's length in rounding.</summary>
    private const double MostDelay = 1e7;

    /// <summary>A pump's power is divided by its efficiency.</summary>
    private const double LeastEfficiency = 0.01;

    private readonly CaseDefinition definition;
    private readonly IntervalData[] intervals;
    private readonly GridAssembler grid;
    private readonly ItemCheck whole;
    private readonly Names names;

    public WaterAssembler(CaseDefinition definition, IntervalData[] intervals, GridAssembler grid, ItemCheck whole)
    {
        this.definition = definition;
        this.intervals = intervals;
        this.grid = grid;
        this.whole = whole;
        names = new Names("reservoir", definition.Reservoirs.Keys);
        foreach (var (name, series) in definition.Inflow)
        {
            names.Find(whole.Of("The inflow of", name, series), "name", name);
        }

        Reservoirs = [.. definition.Reservoirs.Select(reservoir => Assemble(reservoir.Key, reservoir.Value))];
        RefuseCycles();
        Machines =
        [
            .. definition.Turbines.Select(turbine => Assemble(turbine.Key, turbine.Value)),
            .. definition.Pumps.Select(pump => Assemble(pump.Key, pump.Value)),
        ];
    }

    public ReservoirData[] Reservoirs { get; }

    public Machine[] Machines { get; }

    private ReservoirData Assemble(string name, Reservoir reservoir)
    {
        var check = whole.Of("Reservoir", name, reservoir);
        double least = check.Number("v_min", reservoir.VMin), most = check.Number("v_max", reservoir.VMax);
        double endLeast = Math.Max(least, check.Number("v_end_min", reservoir.VEndMin));
        double endMost = Math.Min(most, check.UpperBound("v_end_max", reservoir.VEndMax));
        check.RequireOrder("v_min", least, "v_max", most);
        check.RequireOrder("v_end_min", endLeast, endMost < most ? "v_end_max" : "v_max", endMost);
        if (check.NonNegative("delay", reservoir.Delay) >= MostDelay)
        {
            throw check.Fault("The delay is over 1e7 hours.", "Give it in hours.");
        }

        if (!definition.IsHydroOnly && reservoir is not { Loss1: 0, Loss2: 0, ReserveBonus: 0 })
        {
            throw check.Fault("The loss_1, loss_2 and reserve_bonus count only without load.", "Leave them out.");
        }

        return new ReservoirData
        {
            Name = name,
            Downstream = reservoir.Downstream is { } below ? names.Find(check, "downstream", below) : -1,
            Delay = reservoir.Delay,
            ReleaseBefore = check.NonNegative("release_before", reservoir.ReleaseBefore),
            Volume = (least, most),
            StartVolume = check.Number("v_start", reservoir.VStart),
            EndVolume = (endLeast, endMost),
            Inflow = definition.Inflow.TryGetValue(name, out double[]? series)
                ? whole.Of("The inflow of", name, series).NumberSeries(series, intervals)
                : [.. Enumerable.Repeat(check.Number("inflow", reservoir.Inflow), intervals.Length)],
            SpillMax = check.Capacity("spill_max", reservoir.SpillMax),
            HasTailrace = !TailraceOf(reservoir, check).IsZero,
            SpillPenalty = check.NonNegative("spill_penalty", reservoir.SpillPenalty),
            WaterValue = check.Number("water_value", reservoir.WaterValue),
            Loss = (check.Number("loss_1", reservoir.Loss1), check.NonNegative("loss_2", reservoir.Loss2)),
            Bonus = BonusOf(reservoir, check),
        };
    }

    private static Polynomial TailraceOf(Reservoir reservoir, ItemCheck check) =>
        new([0, .. check.Numbers(TailColumns, reservoir.Tail1, reservoir.Tail2, reservoir.Tail3)]);

    private static (double Most, double Decay) BonusOf(Reservoir reservoir, ItemCheck check)
    {
        if (check.NonNegative("reserve_bonus", reservoir.ReserveBonus) == 0) return (0, 0);
        double decay = reservoir.ReserveDecay ?? throw check.Fault("The reserve_decay is missing.", "Fill it in.");
        return (reservoir.ReserveBonus, check.NonNegative("reserve_decay", decay));
    }

    private void RefuseCycles()
    {
        for (int start = 0; start < Reservoirs.Length; start++)
        {
            var course = new List<int> { start };
            while (course.Count <= Reservoirs.Length && Reservoirs[course[^1]].Downstream >= 0)
            {
                course.Add(Reservoirs[course[^1]].Downstream);
                if (course[^1] != start) continue;
                string cycle = string.Join(" to ", course.Select(k => Excerpt.Quote(Reservoirs[k].Name)));
                throw ReservoirAt(start).Check.Fault(
                    $"The cascade has a cycle: {cycle}.",
                    "Leave the last reservoir's downstream empty. Water that is lifted needs a pump.");
            }
        }
    }

    private Machine Assemble(string name, Turbine turbine)
    {
        var check = whole.Of("Turbine", name, turbine);
        int reservoir = names.Find(check, "reservoir", turbine.Reservoir);
        double least = check.NonNegative("q_min", turbine.QMin), most = check.NonNegative("q_max", turbine.QMax);
        check.RequireOrder("q_min", least, "q_max", most);
        var measured = check.Required("list of points", turbine.Points).Count > 0
            ? new MeasuredCurve(turbine, check)
            : null;
        return new Machine(name, reservoir, BusOf(reservoir), CurveOf(turbine, measured, reservoir, check), least, most)
        {
            MinOutput = check.LowerBound("p_min", turbine.PMin),
            Fit = measured?.Fit,
        };
    }

    private OutputCurve CurveOf(Turbine turbine, MeasuredCurve? measured, int reservoir, ItemCheck check)
    {
        double[] efficiency = check.Numbers(
            EfficiencyColumns, turbine.Rho0, turbine.RhoH, turbine.RhoQ, turbine.RhoHq, turbine.RhoHh, turbine.RhoQq);
        double[] power =
            check.Numbers(PowerColumns, turbine.P0, turbine.PV, turbine.PQ, turbine.PVq, turbine.PVv, turbine.PQq);
        int curves = new[] { IsGiven(efficiency), IsGiven(power), measured is not null }.Count(isGiven => isGiven);
        if (curves != 1)
        {
            throw check.Fault(
                $"The turbine has {(curves > 1 ? "two curves" : "no curve")}.",
                "Fill in either rho_0 to rho_qq or p_0 to p_qq, or list its points in turbine_points.csv.");
        }

        var (above, checkAbove) = ReservoirAt(reservoir);
        var tailrace = TailraceOf(above, checkAbove);
        double loss = check.NonNegative("penstock_loss", turbine.PenstockLoss);
        if (measured?.NeedsHead ?? IsGiven(efficiency))
        {
            return new HeadCurve(HeadOf(reservoir), measured?.Efficiency ?? efficiency)
            {
                Tailrace = tailrace,
                PenstockLoss = loss,
            };
        }

        if (loss > 0 || !tailrace.IsZero)
        {
            string cause = loss > 0 ? "its penstock_loss" : "its reservoir's tailrace";
            throw check.Fault(
                $"The turbine's curve has no head, which {cause} would lower.",
                "Give its curve as an efficiency, or leave the loss out.");
        }

        return measured is null
            ? new QuadraticCurve(power)
            : new HeadCurve(new Polynomial(MeasuredCurve.NominalHead), measured.Efficiency);
    }

    private Machine Assemble(string name, Pump pump)
    {
        var check = whole.Of("Pump", name, pump);
        if (definition.Turbines.ContainsKey(name)) throw check.Fault("A turbine has the same name.", "Rename one.");
        int reservoir = names.Find(check, "reservoir", pump.Reservoir);
        OutputCurve curve = (pump.Efficiency, pump.MwPerFlow) switch
        {
            ( >= LeastEfficiency and <= 1 and double efficiency, null) =>
                new HeadCurve(HeadOf(reservoir), [-1 / efficiency, 0, 0, 0, 0, 0]),
            (not null, null) =>
                throw check.Fault("The efficiency is not from 0.01 to 1.", "Give a share, such as 0.85."),
            (null, double power) => new QuadraticCurve([0, 0, -check.NonNegative("mw_per_flow", power), 0, 0, 0]),
            _ => throw check.Fault("The pump needs an efficiency or a mw_per_flow.", "Fill in exactly one."),
        };
        int bus = pump.Bus is null ? BusOf(reservoir) : grid.BusOf(check, pump.Bus);
        return new Machine(name, reservoir, bus, curve, 0, check.NonNegative("q_max", pump.QMax))
        {
            IsPump = true,
            Source = pump.Source is null ? Reservoirs[reservoir].Downstream : names.Find(check, "source", pump.Source),
        };
    }

    private (Reservoir Item, ItemCheck Check) ReservoirAt(int index)
    {
        var (name, reservoir) = definition.Reservoirs.GetAt(index);
        return (reservoir, whole.Of("Reservoir", name, reservoir));
    }

    private int BusOf(int index)
    {
        var (reservoir, check) = ReservoirAt(index);
        return grid.BusOf(check, reservoir.Bus);
    }

    private Polynomial HeadOf(int index)
    {
        var (reservoir, check) = ReservoirAt(index);
        double[] head = check.Numbers(HeadColumns, reservoir.Head0, reservoir.Head1, reservoir.Head2, reservoir.Head3);
        if (IsGiven(head)) return new Polynomial(head);
        throw check.Fault(
            "The reservoir has no head, which a machine's efficiency needs.", "Fill in head_0 to head_3.");
    }

    private static bool IsGiven(double[] polynomial) => Array.Exists(polynomial, term => term != 0);
}
