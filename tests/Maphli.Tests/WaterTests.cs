using Noxcb.Tests;

namespace Maphli.Tests;

/// <summary>Hand calculations. One m³/s for an hour is 0.0036 Hm³, and p_q is a turbine's MW per m³/s.</summary>
public sealed class WaterTests : CaseTests
{
    private const string Reservoirs = "reservoirs: name,v_min,v_max,v_start,v_end_min";
    private const string Turbine = "turbines: name,reservoir,q_max,p_q | T,U,100,1";
    private const string Square = "thermal: name,p_min,p_max,cost_1,cost_2 | G,0,500,0,1";
    private const string Prices = "intervals: interval,price | 1,10 | 2,1 | 3,1";

    [Fact]
    public void Water_shaves_the_peak_and_is_worth_the_price_there()
    {
        var schedule = Costs(
            6400 + 3600, Reservoirs + " | U,0,1,0.054,0", Turbine, Square, "load: interval,a | 1,95 | 2,60");
        Assert.Equal(160, schedule.NodalPrice["system"][0], 1e-4);
        Assert.Equal(160 / 0.0036, schedule.WaterValue["U"][0], 0.1);
    }

    [Fact]
    public void A_longer_interval_takes_more_water() =>
        Costs(
            3 * 8100, Reservoirs + " | U,0,1,0.108,0", Turbine, Square, "load: interval,a | 1,100 | 2,100",
            "intervals: interval,hours | 1,2 | 2,1");

    [Theory]
    [InlineData("0.036,0,0.5,0", 100 + 100 + 10)]
    [InlineData("0.036,0,1,0", 100 + 20)]
    [InlineData("0.036,0,2.25,0", 100 + 15)]
    [InlineData("0,0,1.5,4", 80 + 4)]
    public void Released_water_arrives_after_its_delay(string upper, double earnings) =>
        Costs(
            -earnings, $"{Reservoirs},delay,release_before,downstream | U,0,1,{upper},L | L,0,0,0,0,0,0,",
            Turbine + " | S,L,100,2", Prices);

    [Theory]
    [InlineData(5000, 0)]
    [InlineData(1000, 36 - 100)]
    public void Water_is_kept_when_it_is_worth_more_at_the_end(double value, double cost) =>
        Costs(cost, $"{Reservoirs},water_value | U,0,1,0.036,0,{value}", Turbine, Prices);

    [Fact]
    public void A_pump_buys_cheap_and_sells_dear() => Costs(
        -5 * (10 - 2), Reservoirs
        + " | U,0,1,0,0", Turbine, "pumps: name,reservoir,q_max,mw_per_flow | P,U,5,2",
        "intervals: interval,price | 1,1 | 2,10");

    /// <summary>The end volume forces out 50 m³/s past the turbine's 100, while 0.54 Hm³ of room is left.</summary>
    [Fact]
    public void Spilling_with_room_to_spare_is_penalised() => Costs(
        -1000 + (7 * 0.18 * 0.54), Reservoirs
        + ",v_end_max,spill_penalty | U,0,1,1,0,0.46,7", Turbine, "intervals: interval,price | 1,10");

    /// <summary>(8.12): 10·p − p − 0.1·p² peaks at p = 45.</summary>
    [Fact]
    public void Losses_limit_what_is_worth_selling() =>
        Costs(-202.5, Reservoirs + ",loss_1,loss_2 | U,0,1,1,0,1,0.1", Turbine, "intervals: interval,price | 1,10");

    /// <summary>The bonus's slope, 20·exp(−spare/10), meets the price at a spare capacity of 10·ln 2.</summary>
    [Fact]
    public void The_reserve_bonus_holds_capacity_back() => Costs(
        -(10 * (100 - (10 * Math.Log(2)))) - 100, Reservoirs
        + ",reserve_bonus,reserve_decay | U,0,1,1,0,200,0.1", Turbine, "intervals: interval,price | 1,10");

    /// <summary>Ipopt's costs on the exact model, and the thesis's table 10.8.</summary>
    [Theory]
    [InlineData("A24", 73_063_212, 73.10e6)]
    [InlineData("A48", 124_260_323, 124.23e6)]
    [InlineData("B48", 123_312_037, 123.07e6)]
    public void The_thesis_cases_reach_their_published_costs(string name, double exact, double printed)
    {
        var hydroCase = HydroCase.Read(Repository.File("data/hydro/" + name));
        Assert.InRange(Scheduler.Solve(hydroCase).Cost / exact, 0.997, 1.001);
        var rough = Scheduler.Solve(hydroCase, new ScheduleOptions { Linearisation = Linearisation.Thesis });
        Assert.InRange(rough.Cost / printed, 0.995, 1.005);
        Assert.InRange(rough.Linearisations, 1, 5);
    }

    [Theory]
    [InlineData("four-reservoirs", 925_866.41)]
    [InlineData("four-reservoirs-spill", 913_550.82)]
    public void The_convex_cases_match_Ipopt(string name, double cost) =>
        Assert.Equal(cost, Scheduler.Solve(HydroCase.Read(Repository.File("data/hydro/" + name))).Cost, 1e-6 * cost);
}
