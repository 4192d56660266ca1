using Maphli.Cases;
using Noxcb.Engine.Text;
using static System.FormattableString;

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

    /// <summary>A fitted efficiency may stray above 1, but not this far.</summary>
    private const double LeastPercentage = 10;

    private readonly CaseDefinition definition;
    private readonly IntervalData[] intervals;
    private readonly GridAssembler grid;
    private readonly ItemCheck whole;
    private readonly Variations variations;

    public WaterAssembler(Assembly assembly, GridAssembler grid)
    {
        (definition, intervals, whole) = assembly;
        variations = assembly.Variations;
        this.grid = grid;
        Names = new Names("reservoir", definition.Reservoirs.Keys);
        foreach (var (name, series) in definition.Inflow)
        {
            Names.Find(whole.Of("The inflow of", name, series), "name", name);
        }

        Reservoirs = [.. definition.Reservoirs.Select(reservoir => Assemble(reservoir.Key, reservoir.Value))];
        RefuseCycles();
        Machine[] turbines = [.. definition.Turbines.Select(turbine => Assemble(turbine.Key, turbine.Value))];
        var pumps = new PumpAssembler(this, turbines);
        Machines = [.. turbines, .. definition.Pumps.Select(pump => Assemble(pump.Key, pump.Value, pumps))];
    }

    public Names Names { get; }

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

        var data = new ReservoirData
        {
            Name = name,
            Downstream = reservoir.Downstream is { } below ? Names.Find(check, "downstream", below) : -1,
            Delay = reservoir.Delay,
            EarlierReleases = HistoryOf(reservoir, check),
            LeastRelease = check.NonNegative("release_min", reservoir.ReleaseMin),
            Planes = PlanesOf(reservoir, check),
            Volume = (least, most),
            StartVolume = check.Number("v_start", reservoir.VStart),
            EndVolume = (reservoir.VEndMin, reservoir.VEndMax),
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
        if (data.StartVolume < least || data.StartVolume > most)
        {
            check.Warn(Invariant(
                $"Its v_start of {data.StartVolume} is not from its v_min of {least} to its v_max of {most}."));
        }

        bool hasReleased = reservoir.ReleaseBefore > 0 || reservoir.EarlierReleases.Any(earlier => earlier.Release > 0);
        if (hasReleased && data is { Delay: 0 } or { Downstream: < 0 })
        {
            check.Warn("Its earlier releases have no effect without a downstream and a delay.");
        }

        data = variations.Apply(
            "reservoirs", name, data, Validate,
            ("v_min", (item, value) => item with { Volume = (value, item.Volume.Max) }),
            ("v_max", (item, value) => item with { Volume = (item.Volume.Min, value) }),
            ("release_min", (item, value) => item with { LeastRelease = value }));
        (endLeast, endMost) = data.VolumeRange(intervals.Length - 1);
        check.RequireOrder("least end volume", endLeast, "greatest one", endMost);
        return data;

        static void Validate(ReservoirData reservoir, ItemCheck check)
        {
            check.RequireOrder("v_min", reservoir.Volume.Min, "v_max", reservoir.Volume.Max);
            check.NonNegative("release_min", reservoir.LeastRelease);
        }
    }

    private static (double, double)[] HistoryOf(Reservoir reservoir, ItemCheck check)
    {
        List<(double HoursBefore, double)> history =
            [(double.PositiveInfinity, check.NonNegative("release_before", reservoir.ReleaseBefore))];
        var releases = check.Required("list of releases", reservoir.EarlierReleases);
        foreach (var release in releases.OrderByDescending(release => release?.HoursBefore))
        {
            var own = check.OfPart(check.Required("release", release));
            if (own.NonNegative("hours_before", release.HoursBefore) == history[^1].HoursBefore)
            {
                throw own.Fault("The reservoir has another release for the same hours.", "Keep one.");
            }

            history.Add((release.HoursBefore, own.NonNegative("release", release.Release)));
        }

        return [.. history];
    }

    private (double, double, double, double)[] PlanesOf(Reservoir reservoir, ItemCheck check)
    {
        if (check.Required("list of planes", reservoir.Planes).Count > 0 && definition.IsHydroOnly)
        {
            throw check.Fault("Planes count only in a case with load.", "Give its turbines curves.");
        }

        return
        [
            .. from plane in reservoir.Planes
               let own = check.OfPart(check.Required("plane", plane))
               select (
                   own.Number("constant", plane.Constant), own.Number("q", plane.Q), own.Number("v", plane.V),
                   own.Number("spill", plane.Spill)),
        ];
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
        int reservoir = Names.Find(check, "reservoir", turbine.Reservoir);
        var measured = check.Required("list of points", turbine.Points).Count > 0
            ? new MeasuredCurve(turbine, check)
            : null;
        int bus = turbine.Bus is null ? BusOf(reservoir) : grid.BusOf(check, turbine.Bus);
        var curve = CurveOf(turbine, measured, reservoir, check);
        var machine = new Machine(name, reservoir, bus, curve, turbine.QMin, turbine.QMax)
        {
            MinOutput = check.LowerBound("p_min", turbine.PMin),
            MaxOutput = turbine.PMax,
            IsOnPlanes = Reservoirs[reservoir].Planes.Length > 0,
            Fit = measured?.Fit,
        };
        Validate(machine, check);
        return variations.Apply(
            "turbines", name, machine, Validate, ("q_min", (item, value) => item with { MinFlow = value }),
            ("q_max", (item, value) => item with { MaxFlow = value }),
            ("p_min", (item, value) => item with { MinOutput = value }),
            ("p_max", (item, value) => item with { MaxOutput = value }));
    }

    private OutputCurve CurveOf(Turbine turbine, MeasuredCurve? measured, int reservoir, ItemCheck check)
    {
        double[] efficiency = check.Numbers(
            EfficiencyColumns, turbine.Rho0, turbine.RhoH, turbine.RhoQ, turbine.RhoHq, turbine.RhoHh, turbine.RhoQq);
        double[] power =
            check.Numbers(PowerColumns, turbine.P0, turbine.PV, turbine.PQ, turbine.PVq, turbine.PVv, turbine.PQq);
        bool[] kinds =
            [IsGiven(efficiency), IsGiven(power), measured is not null, Reservoirs[reservoir].Planes.Length > 0];
        int curves = kinds.Count(isGiven => isGiven);
        if (curves != 1)
        {
            throw check.Fault(
                $"The turbine has {(curves > 1 ? "two curves" : "no curve")}.",
                "Fill in either rho_0 to rho_qq or p_0 to p_qq, or else give it points, or its reservoir planes.");
        }

        var (above, checkAbove) = ReservoirAt(reservoir);
        var tailrace = TailraceOf(above, checkAbove);
        double loss = check.NonNegative("penstock_loss", turbine.PenstockLoss);
        if (measured?.NeedsHead ?? IsGiven(efficiency))
        {
            if (measured is null) RefusePercentages(turbine, HeadOf(reservoir).At(above.VStart), check);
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

    private static void RefusePercentages(Turbine turbine, double head, ItemCheck check)
    {
        double flow = (turbine.QMin + turbine.QMax) / 2;
        double efficiency = turbine.Rho0 + (head * (turbine.RhoH + (turbine.RhoHh * head) + (turbine.RhoHq * flow)))
            + (flow * (turbine.RhoQ + (turbine.RhoQq * flow)));
        if (efficiency < LeastPercentage) return;
        throw check.Fault(
            Invariant($"The turbine's efficiency is {efficiency:G4} at half flow, which looks like a percentage."),
            "Give rho_0 to rho_qq for a share, such as 0.9.");
    }

    private Machine Assemble(string name, Pump pump, PumpAssembler pumps)
    {
        var check = whole.Of("Pump", name, pump);
        if (definition.Turbines.ContainsKey(name)) throw check.Fault("A turbine has the same name.", "Rename one.");
        return variations.Apply(
            "pumps", name, pumps.Assemble(name, pump, check, grid), Validate,
            ("q_max", (item, value) => item with { MaxFlow = value }));
    }

    private static void Validate(Machine machine, ItemCheck check)
    {
        double least = check.NonNegative("q_min", machine.MinFlow);
        check.RequireOrder("q_min", least, "q_max", check.NonNegative("q_max", machine.MaxFlow));
        check.RequireOrder("p_min", machine.MinOutput, "p_max", check.Capacity("p_max", machine.MaxOutput));
        if (!machine.IsOnPlanes && double.IsFinite(machine.MaxOutput))
        {
            throw check.Fault("The p_max counts only under planes.", "Limit a turbine with a curve by its q_max.");
        }
    }

    private (Reservoir Item, ItemCheck Check) ReservoirAt(int index)
    {
        var (name, reservoir) = definition.Reservoirs.GetAt(index);
        return (reservoir, whole.Of("Reservoir", name, reservoir));
    }

    public int BusOf(int index)
    {
        var (reservoir, check) = ReservoirAt(index);
        return grid.BusOf(check, reservoir.Bus);
    }

    public bool HasHead(int index) => ReservoirAt(index).Item is not { Head0: 0, Head1: 0, Head2: 0, Head3: 0 };

    public Polynomial HeadOf(int index)
    {
        var (reservoir, check) = ReservoirAt(index);
        double[] head = check.Numbers(HeadColumns, reservoir.Head0, reservoir.Head1, reservoir.Head2, reservoir.Head3);
        if (IsGiven(head)) return new Polynomial(head);
        throw check.Fault(
            "The reservoir has no head, which a machine's efficiency needs.", "Fill in head_0 to head_3.");
    }

    private static bool IsGiven(double[] polynomial) => Array.Exists(polynomial, term => term != 0);
}
