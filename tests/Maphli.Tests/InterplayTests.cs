using Noxcb.Engine;

namespace Maphli.Tests;

/// <summary>Tables that bear on one another.</summary>
public sealed class InterplayTests : CaseTests
{
    private static readonly string[] Plain =
    [
        "load: interval,Town | 1,100", "thermal: name,p_min,p_max,cost_1 | Coal,0,200,10",
        "reservoirs: name,v_min,v_max,v_start,v_end_min | Lake,0,100,50,0",
        "turbines: name,reservoir,q_max,p_q | Wheel,Lake,10,1",
    ];

    /// <summary>The lake is full, so its spill is free, and coal makes the 90 MW that the turbine cannot.</summary>
    [Theory]
    [InlineData(100, 50)]
    [InlineData(20, 50)]
    public void Spill_is_penalised_by_the_room_under_the_intervals_own_limit(int own, int varied) => Costs(
        900,
        [
            .. Plain, $"series: interval,Lake.v_max | 1,{varied}",
            $"reservoirs: name,v_min,v_max,v_start,v_end_min,inflow,spill_penalty | Lake,0,{own},50,0,500,10",
        ]);

    /// <summary>The turbine's 200 MW meet the load and hold 100, and idle coal holds the rest.</summary>
    [Fact]
    public void Water_backs_a_reserve_through_a_turbine_that_only_a_series_opens() => Costs(
        0,
        [
            .. Plain, "turbines: name,reservoir,q_max,p_q | Wheel,Lake,0,1", "series: interval,Wheel.q_max | 1,200",
            "reserves: name,direction,minutes,mw,sustain | Spare,up,10,280,1",
        ]);

    [Fact]
    public void A_group_may_not_split_turbines_that_share_a_loss()
    {
        var error = Assert.Throws<InputException>(() => Read(
            "intervals: interval,price | 1,50",
            "reservoirs: name,v_min,v_max,v_start,v_end_min,loss_2 | Lake,0,9,5,0,1",
            "turbines: name,reservoir,q_max,p_q | A,Lake,9,1 | B,Lake,9,1", "groups: name | G",
            "members: group,plant | G,A"));
        Assert.Contains("only some turbines of 'Lake'", error.Message);
    }

    [Theory]
    [InlineData("no effect without a downstream", "releases: reservoir,hours_before,release | Lake,2,5")]
    [InlineData("the reservoir that it fills", "pumps: name,reservoir,source,q_max,mw_per_flow | P,Lake,Lake,1,2")]
    [InlineData(
        "names several intervals", "load: interval,Town | a,1 | b,1 | a,1",
        "emissions: name,limit,last,Coal | C,9,a,1")]
    [InlineData(
        "replaces the line", "thermal: name,p_min,p_max | Coal,0,9", "series: interval,Coal.cost_0 | 1,5",
        "cost_points: unit,mw,cost | Coal,0,1 | Coal,5,6 | Coal,9,20")]
    public void What_may_not_be_meant_gets_a_warning(string words, params string[] tables) =>
        Assert.Contains(words, Assert.Single(Read([.. Plain, .. tables]).Warnings));
}
