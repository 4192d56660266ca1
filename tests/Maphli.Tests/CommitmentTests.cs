using Noxcb.Engine;
using Noxcb.Tests;

namespace Maphli.Tests;

/// <summary>Choosing the units' states. Costs are hand calculations, or the best of all states given in turn.</summary>
public sealed class CommitmentTests : CaseTests
{
    private const string Units = "thermal: name,p_min,p_max,cost_0,cost_1,start_cost,min_up,min_down,p_start";
    private const string Dear = " | Dear,0,200,0,50,0,0,0,";
    private const string Peak = "load: interval,Town | 1,10 | 2,100 | 3,10";

    private static readonly string Pglib = File.ReadAllText(Repository.File("examples/two-units.json"));
    private static readonly ScheduleOptions Choose = new() { Commitment = CommitmentMode.Choose, Gap = 0 };

    [Theory]
    [InlineData("Cheap,40,100,100,10,300,0,0,", 300 + 100 + 1000 + 1000, 1)]
    [InlineData("Cheap,40,100,100,10,4000,0,0,", 120 * 50, 0)]
    [InlineData("Cheap,40,100,100,10,300,2,0,", 120 * 50, 0)]
    [InlineData("Cheap,40,100,100,10,300,0,2,50", 120 * 50, 0)]
    public void A_unit_runs_for_the_peak_if_it_pays_and_may(string unit, double cost, double state)
    {
        var schedule = Chooses(cost, $"{Units} | {unit}{Dear}", Peak);
        Assert.Equal([0, state, 0], schedule.Commitment["Cheap"]);
        Assert.Equal(50, schedule.NodalPrice["system"][0], 1e-6);
    }

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 900)]
    public void A_start_costs_more_after_a_longer_time_off(double hoursBefore, double startCost) => Chooses(
        startCost + 2100, $"{Units},hours_before | Cheap,40,100,100,10,300,0,0,,{hoursBefore}{Dear},", Peak,
        "start_costs: unit,hours_off,cost | Cheap,3,900");

    [Fact]
    public void A_run_of_one_interval_keeps_to_both_caps() => Chooses(
        300 + 100 + (60 * 10) + (60 * 50), $"{Units},start_ramp,stop_ramp | Cheap,40,100,100,10,300,0,0,,70,60{Dear},,",
        Peak);

    [Fact]
    public void Only_blank_states_are_chosen()
    {
        string[] tables =
        [
            $"{Units} | Cheap,0,100,400,10,0,0,0,{Dear}", "load: interval,Town | 1,5 | 2,5 | 3,100",
            "commitment: interval,Cheap | 1,1 | 2, | 3,0",
        ];
        Assert.Equal([1, 0, 0], Chooses(450 + 250 + 5000, tables).Commitment["Cheap"]);
        Assert.Contains("is on wherever its state is blank", Assert.Single(Costs(450 + 450 + 5000, tables).Warnings));
    }

    [Fact]
    public void Given_states_that_break_a_least_time_are_named()
    {
        var hydroCase = Read($"{Units} | A,0,100,0,10,7,2,0,{Dear}", Peak, "commitment: interval,A | 1,0 | 2,1 | 3,0");
        const string Fault = "interval 3: unit A stops after 1 hours on, and its min_up is 2";
        Assert.Equal([Fault], Scheduler.Solve(hydroCase, Choose).Reasons);
        var given = Scheduler.Solve(hydroCase);
        Assert.Equal(7 + 1000 + 1000, given.Cost, 1e-6);
        Assert.Contains(Fault, Assert.Single(given.Warnings));
    }

    /// <summary>A share of the unit could meet the load, so only the search shows that no states can.</summary>
    [Fact]
    public void A_load_that_no_states_can_meet_is_infeasible()
    {
        var schedule = Scheduler.Solve(Read($"{Units} | A,40,100,0,10,0,0,0,", "load: interval,Town | 1,10"), Choose);
        Assert.Equal((SolveStatus.Infeasible, false), (schedule.Status, schedule.Holds));
        Assert.Equal(["interval 1: the supply to the load is short by 10 MW"], schedule.Reasons);
    }

    /// <summary>
    /// Coal can reach 90 MW in hour 2 with its reserve, so gas starts, after three hours off, and gives its least. Coal
    /// must leave hour 3 to the wind.
    /// </summary>
    [Fact]
    public void A_file_of_PGLib_UC_is_a_case_whose_states_are_chosen()
    {
        var schedule = Scheduler.Solve(HydroCase.Read(Folder.Write("day.json", Pglib)));
        Assert.Equal(600 + 900 + 70 + 500, schedule.Cost, 1e-6);
        Assert.Equal([1, 1, 0], schedule.Commitment["Coal"]);
        Assert.Equal([0, 0, 50], schedule.Renewable["Wind"]);
    }

    [Theory]
    [InlineData("\"ramp_up_limit\": 30,", "", "thermal_generators.Coal: It has no ramp_up_limit.")]
    [InlineData("[0, 10, 0]", "[0, 10]", "reserves: It has 2 values, and the case has 3 periods.")]
    [InlineData("\"cost\": 70", "\"cost\": \"70\"", "thermal_generators.Gas.startup[1].cost: It is not a number.")]
    [InlineData("} } }", "}", "This is not valid JSON.")]
    public void A_fault_in_such_a_file_names_its_place(string text, string replacement, string cause)
    {
        string path = Folder.Write("day.json", Pglib.Replace(text, replacement));
        Assert.Equal(cause, Assert.Throws<InputException>(() => HydroCase.Read(path)).Cause);
    }

    [Fact]
    public void A_search_that_is_stopped_keeps_its_best_schedule()
    {
        using var stop = new CancellationTokenSource();
        var island = HydroCase.Read(Repository.File("examples/island"));
        var options = Choose with { Security = Security.NMinusOne, CommitmentProgress = new StopAtFirstSchedule(stop) };
        var schedule = Scheduler.Solve(island, options, stop.Token);
        Assert.Equal((SolveStatus.Limit, true), (schedule.Status, schedule.Holds));
        Assert.InRange(schedule.Bound, 0.9 * schedule.Cost, schedule.Cost);
        schedule.WriteTables(Folder["out"]);
        Assert.Contains("thermal,Diesel,on,0", Folder.Read("out/schedule.csv"));
    }

    /// <summary>Costs and emissions are quadratic. Turbines have true curves in every other case.</summary>
    [Fact]
    public void The_bound_is_below_every_choice_of_states()
    {
        foreach (int seed in Enumerable.Range(0, 16))
        {
            var builder = BuildSmallCase(new Random(seed), hasCurves: seed % 2 == 1);
            var chosen = Scheduler.Solve(builder.Build(), Choose);
            double best = Enumerable.Range(0, 1 << 4).Min(bits =>
            {
                builder.Commitment["G0"] = [(bits & 1) > 0, (bits & 2) > 0];
                builder.Commitment["G1"] = [(bits & 4) > 0, (bits & 8) > 0];
                return Scheduler.Solve(builder.Build()) is { Holds: true } given ? given.Cost : double.PositiveInfinity;
            });
            Assert.InRange(chosen.Bound, 0.8 * best, best * (1 + 1e-7));
            Assert.Equal(best, chosen.Cost, (seed % 2 == 1 ? 1e-2 : 1e-6) * best);
        }
    }

    private static HydroCaseBuilder BuildSmallCase(Random random, bool hasCurves)
    {
        var builder = new HydroCaseBuilder
        {
            Intervals = { new() { ShedPrice = 300 }, new() { ShedPrice = 300, Hours = 2 } },
            Load = { ["Town"] = [Between(70, 200), Between(70, 200)] },
        };
        foreach (string name in new[] { "G0", "G1" })
        {
            builder.Thermal[name] = new()
            {
                PMin = Between(10, 40),
                PMax = 110,
                Cost0 = Between(100, 600),
                Cost1 = Between(10, 30),
                Cost2 = Between(0.05, 0.3),
                StartCost = Between(0, 500),
            };
        }

        builder.Emissions["NOx"] = new()
        {
            Limit = Between(300, 600),
            Rates = new Dictionary<string, double>(),
            Curves = new Dictionary<string, EmissionCurve> { ["G0"] = new() { Rate0 = 20, Rate2 = 0.02 } },
        };
        if (!hasCurves) return builder;
        builder.Reservoirs["Lake"] =
            new() { VMin = 1, VMax = 2, VStart = 1.5, VEndMin = 1.2, Head0 = 60, Head1 = 30, Head2 = -4 };
        builder.Turbines["T"] = new() { Reservoir = "Lake", QMax = 50, Rho0 = 0.6, RhoQ = 0.016, RhoQq = -0.00022 };
        return builder;

        double Between(double least, double most) => least + ((most - least) * random.NextDouble());
    }

    private Schedule Chooses(double expected, params string[] tables)
    {
        var schedule = Scheduler.Solve(Read(tables), Choose);
        Assert.Equal(SolveStatus.Optimal, schedule.Status);
        Assert.Equal(expected, schedule.Cost, 1e-6 * expected);
        Assert.Equal(expected, schedule.Bound, 1e-6 * expected);
        return schedule;
    }

    private sealed class StopAtFirstSchedule(CancellationTokenSource stop) : IProgress<CommitmentReport>
    {
        public void Report(CommitmentReport value)
        {
            if (double.IsFinite(value.Cost)) stop.Cancel();
        }
    }
}
