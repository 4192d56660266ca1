using Noxcb.Engine;
using Noxcb.Tests;

namespace Maphli.Tests;

/// <summary>Renewables, storage, links, water, groups and series. Costs are hand calculations unless said.</summary>
public sealed class SystemTests : CaseTests
{
    private const string Units = "thermal: name,p_min,p_max,cost_1";
    private const string CheapAndDear = Units + " | A,0,100,10 | B,0,200,50";
    private const string Hour = "load: interval,Town | 1,150";
    private const string TwoHours = "load: interval,Town | 1,50 | 2,150";
    private const string Lake = "reservoirs: name,v_min,v_max,v_start,v_end_min";
    private const string Wheel = "turbines: name,reservoir,q_max,p_q | T,Lake,100,1";

    /// <summary>The values are HiGHS's.</summary>
    [Theory]
    [InlineData("wind-and-battery", Security.None, CommitmentMode.Given, 296_440.2037)]
    [InlineData("cascade-with-cuts", Security.None, CommitmentMode.Given, 371_949.3912)]
    [InlineData("secure", Security.NMinusOne, CommitmentMode.Given, 361_574.2466)]
    [InlineData("secure-commitment", Security.NMinusOne, CommitmentMode.Choose, 415_587.9478)]
    public void A_small_system_has_its_known_cost(string name, Security security, CommitmentMode mode, double cost)
    {
        var hydroCase = HydroCase.Read(Repository.File("tests/Maphli.Tests/systems/" + name));
        var schedule = Scheduler.Solve(hydroCase, new() { Security = security, Commitment = mode, Gap = 5e-6 });
        Assert.Equal(SolveStatus.Optimal, schedule.Status);
        Assert.Equal(cost, schedule.Cost, 5e-6 * cost);
    }

    [Fact]
    public void A_renewable_is_curtailed_to_the_load()
    {
        var schedule = Costs(
            (50 * 2) + (80 * 2) + (70 * 10), CheapAndDear, TwoHours, "renewables: name,cost | Wind,2",
            "availability: interval,Wind | 1,120 | 2,80");
        Assert.Equal([50, 80], schedule.Renewable["Wind"]);
    }

    /// <summary>The 40 MW that it may draw store 32 MWh, which give 16.</summary>
    [Fact]
    public void A_store_loses_energy_each_way()
    {
        var schedule = Costs(
            (90 * 10) + (100 * 10) + (34 * 50), CheapAndDear, TwoHours,
            "storage: name,e_max,p_max,efficiency_in,efficiency_out | Battery,100,40,0.8,0.5");
        Assert.Equal(32, schedule.StoredEnergy["Battery"][0], 1e-6);
        Assert.Equal(-40, schedule.Storage["Battery"][0], 1e-6);
    }

    [Theory]
    [InlineData("West,East", 60)]
    [InlineData("East,West", -60)]
    public void A_link_loses_its_share_in_either_direction(string ends, double flow)
    {
        var schedule = Costs(
            (60 * 10) + (96 * 50), Units + ",bus | A,0,100,10,West | B,0,200,50,East", "load: interval,East | 1,150",
            $"links: name,from,to,p_max,loss_1 | Cable,{ends},60,0.1");
        Assert.Equal(flow, schedule.LinkFlow["Cable"][0], 1e-6);
    }

    /// <summary>Of the 50 MW that leave, 50 − 1 − 0.02·50 arrive. The branch takes 30 more.</summary>
    [Fact]
    public void A_MATPOWER_DC_line_has_its_losses()
    {
        string path = Folder.Write("grid.m", """
            mpc.baseMVA = 100;
            mpc.bus = [1 3 0 0 0; 2 1 100 0 0];
            mpc.gen = [1 0 0 0 0 1 100 1 300 0; 2 0 0 0 0 1 100 1 300 0];
            mpc.branch = [1 2 0 0.1 0 30 0 0 0 0 1];
            mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 50 0];
            mpc.dcline = [1 2 1 0 0 0 0 1 1 0 50 0 0 0 0 1 0.02];
            """);
        Assert.Equal((80 * 10) + (22 * 50), Scheduler.Solve(HydroCase.Read(path)).Cost, 1e-6);
    }

    [Fact]
    public void Unserved_load_and_surplus_have_their_prices()
    {
        var schedule = Costs(
            (60 * 10) + (10 * 7) + (100 * 10) + (50 * 900), Units + " | A,60,100,10", TwoHours,
            "intervals: interval,shed_price,surplus_price | 1,900,7 | 2,900,7");
        Assert.Equal([0, 50], schedule.Unserved["system"]);
        Assert.Equal([10, 0], schedule.Surplus["system"]);
        Assert.Equal([-7, 900], schedule.NodalPrice["system"]);
    }

    [Fact]
    public void A_load_that_is_only_rounded_is_met()
    {
        var schedule = Costs(1000, Units + " | A,100,200,10", "load: interval,a,b,c | 1,33.3333,33.3333,33.3333");
        Assert.Contains("taken for rounding", Assert.Single(schedule.Warnings));
        Assert.Equal(10, schedule.NodalPrice["system"][0], 1e-6);
    }

    /// <summary>Of the 60 MWh in the lake, 20 must go in the hour when they save only 10.</summary>
    [Fact]
    public void A_least_release_takes_water_from_the_peak() => Costs(
        (30 * 10) + (100 * 10) + (10 * 50), CheapAndDear, TwoHours, Wheel, Lake + ",release_min | Lake,0,1,0.216,0,20");

    /// <summary>Water is worth 5 a MWh above 0.72 Hm³, and 100 below, where the cuts cross at 2,000.</summary>
    [Fact]
    public void The_dearest_cut_is_the_future_cost() => Costs(
        (70 * 10) + 2000, CheapAndDear, Hour, Wheel, Lake + " | Lake,0,2,1.008,0",
        "cuts: name,constant,Lake | wet,3000,1388.888888889 | dry,22000,27777.77777778");

    /// <summary>At full discharge the second plane is the lower: 10 + 0.5·60, with no volume left.</summary>
    [Fact]
    public void Planes_limit_a_reservoirs_turbines_together()
    {
        var schedule = Costs(
            (100 * 10) + (10 * 50), CheapAndDear, Hour, Lake + " | Lake,0,1,0.216,0",
            "turbines: name,reservoir,q_max,p_max | T,Lake,30,15 | U,Lake,30,25",
            "planes: reservoir,constant,q,v | Lake,0,1,0 | Lake,10,0.5,3");
        Assert.Equal(15, schedule.Hydro["T"][0], 1e-6);
    }

    /// <summary>
    /// With two hours of delay, the first gets half an hour each of 8 and 20 m³/s, and the second 20.
    /// </summary>
    [Fact]
    public void Earlier_releases_arrive_one_delay_later() => Costs(
        (36 * 10) + (100 * 10) + (30 * 50), CheapAndDear, TwoHours, Wheel,
        Lake + ",downstream,delay,release_before | Top,0,0,0,0,Lake,2,8 | Lake,0,0,0,0,,,",
        "releases: reservoir,hours_before,release | Top,1.5,20");

    [Fact]
    public void A_pump_lifts_over_every_plant_that_its_water_comes_back_through() => Costs(
        100 * 10, Units + " | A,0,2000,10", "load: interval,Town | 1,100",
        Lake + ",downstream,head_0 | Top,0,1,0.5,0.5,Middle,100 | Middle,0,1,0.5,0.5,Bottom,100 | Bottom,0,1,0.5,0.5,,",
        "turbines: name,reservoir,q_max,rho_0 | Upper,Top,50,0.9 | Lower,Middle,50,0.9",
        "pumps: name,reservoir,source,q_max,efficiency | Lift,Top,Bottom,50,0.9");

    [Fact]
    public void A_pump_whose_given_power_makes_energy_gets_a_warning()
    {
        var hydroCase = Read(
            CheapAndDear, Hour, Wheel, Lake + " | Lake,0,1,0,0",
            "pumps: name,reservoir,q_max,mw_per_flow | P,Lake,9,0.8");
        Assert.Contains("which makes energy", Assert.Single(hydroCase.Warnings));
    }

    [Theory]
    [InlineData("", 70 * 10, 80 * 50)]
    [InlineData("15", (100 * 10) + (30 * 15), 50 * 50)]
    public void A_group_keeps_to_its_limit_or_pays_its_price(string price, double cheap, double dear) => Costs(
        cheap + dear, CheapAndDear, Hour, $"groups: name,p_max,price | Mine,70,{price}",
        "members: group,plant | Mine,A");

    /// <summary>Only A is in the zone, whose load of 100 MW calls for 20.</summary>
    [Fact]
    public void A_zone_holds_the_share_of_its_own_load() => Costs(
        (80 * 10) + (70 * 50), Units + ",bus | A,0,100,10,West | B,0,200,50,East",
        "load: interval,West,East | 1,100,50",
        "lines: name,from,to,x | L,West,East,0.1", "groups: name | Zone", "members: group,bus | Zone,West",
        "reserves: name,direction,minutes,load_share,group | R,up,10,0.2,Zone");

    [Fact]
    public void Reserve_from_an_empty_reservoir_gets_a_warning_or_needs_water()
    {
        string[] tables = [Units + " | A,0,100,10", "load: interval,Town | 1,100", Wheel, Lake + " | Lake,0,1,0,0"];
        var unbacked = Costs(1000, [.. tables, "reserves: name,direction,minutes,mw | R,up,30,80"]);
        Assert.Contains("counts on an empty reservoir in interval 1", Assert.Single(unbacked.Warnings));
        var backed = Scheduler.Solve(Read([.. tables, "reserves: name,direction,minutes,mw,sustain | R,up,30,80,1"]));
        Assert.Equal(["interval 1: reserve R is short by 80 MW"], backed.Reasons);
    }

    /// <summary>Holding 20 MW for two hours keeps 40 of the lake's 60 MWh.</summary>
    [Fact]
    public void Backed_reserve_keeps_its_water() => Costs(
        (100 * 10) + (30 * 50), Units + ",rate_up | A,0,100,10,0 | B,0,200,50,0", Hour, Wheel,
        Lake + " | Lake,0,1,0.216,0", "reserves: name,direction,minutes,mw,sustain | R,up,10,20,2");

    [Fact]
    public void A_series_changes_only_the_cells_that_it_fills() => Costs(
        (30 * 10) + (20 * 50) + (100 * 12) + (50 * 50), CheapAndDear, TwoHours,
        "series: interval,A.p_max,thermal.a.COST_1 | 1,30, | 2,,12");

    [Theory]
    [InlineData("series: interval,A.p_mx | 1,3 | 2,4", "series.csv:1", "No item has a column that varies as 'A.p_mx'")]
    [InlineData("series: interval,A.p_min | 1,3 | 2,400", "series.csv:1", "That is for 'A' in interval 2.")]
    [InlineData("renewables: name | Wind", "renewables.csv:2", "The plant has no availability.")]
    [InlineData("storage: name,e_max,p_max,efficiency_in | S,9,9,92", "storage.csv:2", "is not from 0.01 to 1")]
    [InlineData("storage: name,e_max,p_max,e_start | S,9,9,10", "storage.csv:2", "above the e_max")]
    [InlineData("members: group,plant | G,A", "members.csv:2", "which is no group of this case")]
    [InlineData("cost_points: unit,mw,cost | A,0,0 | A,9,9", "thermal.csv:2", "another in cost_points.csv")]
    [InlineData("start_costs: unit,hours_off,cost | A,2,9 | A,5,8", "start_costs.csv:3", "costs less after a longer")]
    [InlineData("reserves: name,direction,minutes,group | R,up,5,G", "reserves.csv:2", "no group of this case")]
    public void A_fault_is_refused_at_its_line(string table, string place, string cause)
    {
        var error = Assert.Throws<InputException>(() => Read(CheapAndDear, TwoHours, table));
        Assert.Equal(Folder[place], $"{error.File}:{error.Line}");
        Assert.Contains(cause, error.Cause);
    }

    [Fact]
    public void A_file_that_is_nearly_a_new_table_gets_a_warning()
    {
        var hydroCase = Read(CheapAndDear, TwoHours, "renewable: name | Wind");
        Assert.StartsWith("'renewable.csv' is not read. Save it as renewables.csv", Assert.Single(hydroCase.Warnings));
    }
}
