using Noxcb.Tests;

namespace Maphli.Tests;

/// <summary>Hand calculations with a cheap unit A and a dear unit B.</summary>
public sealed class PowerTests : CaseTests
{
    private const string Units = "thermal: name,p_min,p_max,cost_1";
    private const string AtBuses = Units + ",bus | A,0,200,1,a | B,0,200,5,c";
    private const string Lines = "lines: name,from,to,r,x,p_max";

    [Fact]
    public void A_ramp_limit_calls_on_the_dear_unit() =>
        Costs(110 + 200, Units + ",ramp_up | A,0,200,1,10 | B,0,200,5,", "load: interval,a | 1,50 | 2,100");

    [Fact]
    public void An_emission_cap_holds_over_all_its_intervals() =>
        Costs(
            120 + 150, Units + " | A,0,200,1 | B,0,200,5", "load: interval,a | 1,50 | 2,100",
            "emissions: name,limit,A | SO2,240,2");

    [Fact]
    public void A_unit_that_is_off_gives_nothing() =>
        Costs(
            50 + 500, Units + " | A,0,200,1 | B,0,200,5", "load: interval,a | 1,50 | 2,100",
            "commitment: interval,A | 1,1 | 2,0");

    /// <summary>B can hold 20 of the 25 MW in ten minutes, so A holds 5.</summary>
    [Fact]
    public void A_reserve_is_priced_at_the_output_that_it_displaces()
    {
        var schedule = Costs(
            95 + 125, Units
                + ",rate_up | A,0,100,1,1 | B,0,100,5,2", "load: interval,a | 1,120",
                "reserves: name,direction,minutes,mw | R,up,10,25 | S,up,30,50");
        Assert.Equal(
            (4, 0), (Math.Round(schedule.ReservePrice["R"][0], 6), Math.Round(schedule.ReservePrice["S"][0], 6)));
    }

    /// <summary>As above, but one more MW of load also calls for 0.1 MW more of reserve, at 4.</summary>
    [Fact]
    public void A_nodal_price_includes_the_reserve_that_is_a_share_of_the_load()
    {
        var schedule = Costs(
            95 + 125, Units + ",rate_up | A,0,100,1,1 | B,0,100,5,2", "load: interval,a | 1,120",
            "reserves: name,direction,minutes,mw,load_share | R,up,10,13,0.1");
        Assert.Equal(5.4, schedule.NodalPrice["system"][0], 1e-6);
    }

    [Theory]
    [InlineData("1,a,b,0,0.1, | 2,b,c,0,0.1, | 3,a,c,0,0.1,40", 60)]
    [InlineData("1,a,c,0,0.1,100 | 2,a,c,0,-0.2,", 50)]
    [InlineData("1,a,c,0,0,30 | 2,a,c,0,0.1,", 30)]
    [InlineData("1,a,c,0,0,30 | 2,a,c,0,0,40", 70)]
    [InlineData("1,a,b,0,0.1, | 2,c,d,0,0.1,", 0)]
    public void The_voltage_law_limits_what_the_cheap_unit_sends(string lines, double sent) =>
        Costs(sent + (5 * (90 - sent)), AtBuses, $"{Lines} | {lines}", "load: interval,c | 1,90");

    [Fact]
    public void Losses_are_priced() => Costs(
        90 + 81, AtBuses, Lines + " | 1,a,c,1,0.1,", "load: interval,c | 1,90", "intervals: interval,loss_price | 1,1");

    [Fact]
    public void A_shortage_is_named_with_its_interval() => Assert.Equal(
        ["interval 2: the supply to the load is short by 30 MW"],
        Scheduler.Solve(Read(Units + " | A,0,70,1", "load: interval,a | 1,50 | 2,100")).Reasons);

    /// <summary>
    /// B's cost has slopes of 40 and 70. A tap of 2 halves the direct line's susceptance, so 80 MW can be sent.
    /// </summary>
    [Theory]
    [InlineData("40 0 0 0", DcModel.Matpower, 600 + 800 + 700)]
    [InlineData("40 0 0 2", DcModel.Matpower, 800 + 400)]
    [InlineData("40 0 0 2", DcModel.Pglib, 600 + 800 + 700)]
    public void A_MATPOWER_file_is_a_case_of_one_hour(string ratingsAndTap, DcModel model, double cost)
    {
        string text = File.ReadAllText(Repository.File("examples/triangle.m")).Replace("40 0 0 0", ratingsAndTap);
        Assert.Equal(
            cost,
            Scheduler.Solve(HydroCase.Read(Folder.Write("grid.m", text)), new ScheduleOptions { DcModel = model }).Cost,
            1e-6);
    }

    [Fact]
    public void A_MATPOWER_file_serves_as_a_cases_grid()
    {
        File.Copy(Repository.File("examples/triangle.m"), Folder["grid.m"]);
        Costs(2100 + 220, "load: interval,scale | 1,1 | 2,0.2");
    }
}
