using Noxcb.Engine;
using Noxcb.Tests;

namespace Maphli.Tests;

public sealed class BuilderTests : CaseTests
{
    private static readonly Reservoir Lake = new() { VMin = 0, VMax = 1, VStart = 0.054, VEndMin = 0 };
    private static readonly Turbine Wheel = new() { Reservoir = "Lake", QMax = 100, PQ = 1 };
    private static readonly Pump Lift = new() { Reservoir = "Lake", QMax = 5, MwPerFlow = 2 };
    private static readonly ThermalUnit Gas = new() { PMin = 0, PMax = 500, Cost1 = 0, Cost2 = 1 };
    private static readonly Line Tie = new() { From = "Town", To = "Hill", X = 0.1 };
    private static readonly EmissionCap Cap = new() { Limit = 1, Rates = new Dictionary<string, double>() };

    /// <summary>Each edit of <see cref="PeakShaving"/>, under the start of the message that refuses it.</summary>
    private static readonly Dictionary<string, Action<HydroCaseBuilder>> Faults = new()
    {
        ["The case: It has no intervals."] = b => b.Intervals.Clear(),
        ["The case: It has thermal units or lines but no load."] = b => b.Load.Clear(),
        ["Interval '2': The hours are not"] = b => b.Intervals[1] = new() { Hours = 0 },
        ["Interval 'noon': The price counts only"] = b => b.Intervals[1] = new() { Label = "noon", Price = 3 },
        ["The load of 'Town': It has 3 values, and the case has 2"] = b => b.Load["Town"] = [1, 2, 3],
        ["The load of 'Town': The value in interval 2 is not a number."] = b => b.Load["Town"][1] = double.NaN,
        ["The inflow of 'Lak': The name is 'Lak', which is no reservoir of this case. Did you mean 'Lake'?"] =
            b => b.Inflow["Lak"] = [1, 2],
        ["The commitment of 'Gas': It has 1 values"] = b => b.Commitment["Gas"] = [true],
        ["Reservoir 'Lake': The v_min is 2, which is above the v_max, 1."] =
            b => b.Reservoirs["Lake"] = Lake with { VMin = 2 },
        ["Reservoir 'Lake': The cascade has a cycle"] = b => b.Reservoirs["Lake"] = Lake with { Downstream = "Lake" },
        ["Reservoir 'Lake': The loss_1"] = b => b.Reservoirs["Lake"] = Lake with { Loss1 = 1 },
        ["Reservoir 'Lake': The reservoir has no head"] = b => b.Turbines["T"] = Wheel with { PQ = 0, Rho0 = 0.9 },
        ["Reservoir 'Lake': The bus is missing."] = b => b.Lines["L"] = Tie,
        ["Reservoir 'Pond': It is null."] = b => b.Reservoirs["Pond"] = null,
        ["Reservoir ' ': The name is missing."] = b => b.Reservoirs[" "] = Lake,
        ["Turbine 'T': The reservoir is 'Sea'"] = b => b.Turbines["T"] = Wheel with { Reservoir = "Sea" },
        ["Turbine 'T': The turbine has two curves."] = b => b.Turbines["T"] = Wheel with { Rho0 = 0.9 },
        ["Pump 't': A turbine has the same name."] = b => b.Pumps["t"] = Lift,
        ["Pump 'P': The pump needs an efficiency or"] = b => b.Pumps["P"] = Lift with { Efficiency = 0.8 },
        ["Pump 'P': The efficiency is not"] = b => b.Pumps["P"] = Lift with { Efficiency = 85, MwPerFlow = null },
        ["Thermal unit 'Gas': The ramp_up is negative."] = b => b.Thermal["Gas"] = Gas with { RampUp = -1 },
        ["Thermal unit 'Gas': The cost_3 is infinite"] = b => b.Thermal["Gas"] = Gas with { HigherCosts = [1e31] },
        ["Thermal unit 'Gas': The piecewise-linear cost is not convex."] =
            b => b.Thermal["Gas"] = Gas with { CostKinks = [new() { Output = 10, ExtraSlope = -1 }] },
        ["Line 'L': The line starts and ends at one bus."] = b => b.Lines["L"] = Tie with { To = "TOWN" },
        ["Line 'L': The r is negative."] = b => b.Lines["L"] = Tie with { R = -1 },
        ["Line 'L': The from is missing."] = b => b.Lines["L"] = Tie with { From = null },
        ["Emission cap 'C': The last is '3', which is no interval."] = b => b.Emissions["C"] = Cap with { Last = "3" },
        ["Emission cap 'C': The unit is 'Oil'"] =
            b => b.Emissions["C"] = Cap with { Rates = new Dictionary<string, double> { ["Oil"] = 1 } },
    };

    public static TheoryData<string> Refusals => [.. Faults.Keys];

    /// <summary>15 m³/s for an hour lower the peak to 80 MW, at a cost of the output's square.</summary>
    [Fact]
    public void A_case_built_in_code_is_scheduled()
    {
        var schedule = Scheduler.Solve(PeakShaving().Build());
        Assert.Equal(6400 + 3600, schedule.Cost, 1e-3);
        Assert.Equal(15, schedule.Discharge["T"][0], 1e-6);
    }

    /// <summary>The cost is 2·P + 0.001·P³, and 3 more for each MW above 40.</summary>
    [Fact]
    public void Higher_costs_and_kinks_add_to_the_cost()
    {
        var builder = PeakShaving();
        builder.Turbines.Clear();
        builder.Load["Town"] = [50, 30];
        builder.Thermal["Gas"] = Gas with
        {
            Cost1 = 2,
            Cost2 = 0,
            HigherCosts = [0.001],
            CostKinks = [new() { Output = 40, ExtraSlope = 3 }],
        };
        var schedule = Scheduler.Solve(builder.Build());
        Assert.Equal(100 + 125 + 30 + 60 + 27, schedule.Cost, 1e-6);
        Assert.Equal(2 + 7.5 + 3, schedule.NodalPrice["system"][0], 1e-6);
    }

    [Theory]
    [InlineData("examples/valley")]
    [InlineData("examples/triangle.m")]
    [InlineData("data/hydro/A24")]
    [InlineData("data/hydro/four-reservoirs-spill")]
    public void A_case_that_is_built_again_has_the_same_schedule(string path) =>
        AssertSurvivesBuilding(HydroCase.Read(Repository.File(path)));

    /// <summary>The direct line gets a negative resistance, a tap, a phase shift and angle limits.</summary>
    [Fact]
    public void A_MATPOWER_case_loses_nothing_that_the_tables_cannot_say()
    {
        var hydroCase = HydroCase.Read(Folder.Write("grid.m", """
            mpc.baseMVA = 50;
            mpc.bus = [ 7 1 90 0 2; 1 3 0 0 0; 9 1 0 0 0 ];
            mpc.gen = [ 1 0 0 0 0 0 0 1 Inf 0; 7 0 0 0 0 0 0 1 200 0 ];
            mpc.branch = [ 1 7 -0.01 0.1 0 0 0 0 2 1 1 -3 3; 7 7 0 0.1 0 0 0 0 0 0 1 0 0 ];
            mpc.gencost = [ 2 0 0 4 0.001 0 1 0; 1 0 0 3 0 0 20 800 200 13400 ];
            """));
        AssertSurvivesBuilding(hydroCase);

        // Two degrees are left after the shift, across 0.2 · 2 per unit on 100 MVA.
        var builder = hydroCase.ToBuilder();
        Assert.Equal(["7", "1", "9"], builder.Buses);
        Assert.Equal(100 * (2 * Math.PI / 180) / 0.4, Scheduler.Solve(builder.Build()).LineFlow["branch1"][0], 1e-6);
    }

    /// <summary>With the direct line's rating at 60 MW, the cheap unit supplies all 90.</summary>
    [Fact]
    public void An_edit_changes_the_new_case_only()
    {
        var triangle = HydroCase.Read(Repository.File("examples/triangle.m"));
        var builder = triangle.ToBuilder();
        builder.Lines["BRANCH3"] = builder.Lines["branch3"] with { PMax = 60 };
        Assert.Equal(900, Scheduler.Solve(builder.Build()).Cost, 1e-6);
        builder.Load["3"][0] = 0;
        Assert.Equal(2100, Scheduler.Solve(triangle.ToBuilder().Build()).Cost, 1e-6);
    }

    [Fact]
    public void A_built_case_keeps_copies_of_the_callers_arrays()
    {
        double[] load = [95, 60], inflow = [0, 0], higher = [0];
        bool[] states = [true, true];
        var rates = new Dictionary<string, double> { ["Gas"] = 1 };
        var builder = PeakShaving();
        builder.Load["Town"] = load;
        builder.Inflow["Lake"] = inflow;
        builder.Commitment["Gas"] = states;
        builder.Thermal["Gas"] = Gas with { HigherCosts = higher };
        builder.Emissions["CO2"] = new() { Limit = 200, Rates = rates };
        var hydroCase = builder.Build();

        load[0] = inflow[0] = higher[0] = rates["Gas"] = 7;
        states[1] = false;
        builder.Turbines.Clear();
        Assert.Equal(10_000, Scheduler.Solve(hydroCase).Cost, 1e-3);
        Assert.Equal(10_000, Scheduler.Solve(hydroCase.ToBuilder().Build()).Cost, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Refusals))]
    public void Bad_data_is_refused_with_its_item_and_cause(string message)
    {
        var builder = PeakShaving();
        Faults[message](builder);
        Assert.StartsWith(message, Assert.Throws<InvalidOperationException>(builder.Build).Message);
    }

    [Fact]
    public void A_generated_case_has_the_size_that_was_asked_for()
    {
        var generator = new HydroCaseGenerator { Intervals = 3, Reservoirs = 2, Units = 4, Buses = 5, Seed = 1 };
        var builder = generator.Generate().ToBuilder();
        Assert.Equal(
            (3, 2, 4, 4, 5),
            (builder.Intervals.Count, builder.Reservoirs.Count, builder.Turbines.Count, builder.Thermal.Count,
                builder.Load.Count));
        Assert.Throws<ArgumentOutOfRangeException>(() => generator with { Buses = 0 });
    }

    private static HydroCaseBuilder PeakShaving() => new()
    {
        Intervals = { new(), new() },
        Load = { ["Town"] = [95, 60] },
        Reservoirs = { ["Lake"] = Lake },
        Turbines = { ["T"] = Wheel },
        Thermal = { ["Gas"] = Gas },
    };

    private static void AssertSurvivesBuilding(HydroCase hydroCase)
    {
        var read = Scheduler.Solve(hydroCase);
        var built = Scheduler.Solve(hydroCase.ToBuilder().Build());
        Assert.Equal(SolveStatus.Optimal, read.Status);
        Assert.Equal(read.Cost, built.Cost);
        Assert.Equal(Tables(read), Tables(built));
    }

    private static byte[] Tables(Schedule schedule)
    {
        using var stream = new MemoryStream();
        foreach (string name in Schedule.TableNames) schedule.WriteTable(stream, name);
        return stream.ToArray();
    }
}
