using Noxcb.Engine;
using Noxcb.Tests;

namespace Maphli.Tests;

/// <summary>Inputs at the edge of what version 0.1.0 opens or refuses, with that version's costs.</summary>
public sealed class CompatibilityTests : CaseTests
{
    private const string Prices = "intervals: interval,price | 1,10";
    private const string Lake = "reservoirs: name,v_min,v_max,v_start,v_end_min";
    private const string Turbine = "turbines: name,reservoir,q_max,p_q | T,Lake,10,1";

    [Theory]
    [InlineData("head_0", "n/a")]
    [InlineData("head_1", "-")]
    [InlineData("head_2", "inf")]
    [InlineData("head_3,head_3", "1,2")]
    [InlineData("reserve_decay", "n/a")]
    [InlineData("reserve_bonus,reserve_decay", "0,-")]
    [InlineData("bus,bus", "Hill,Town")]
    public void An_unused_cell_of_a_reservoir_may_hold_anything(string columns, string cells)
    {
        var hydroCase = Read(Prices, $"{Lake},{columns} | Lake,0,5,3,0,{cells}", Turbine);
        Assert.Equal(-100, Scheduler.Solve(hydroCase).Cost, 1e-6);
        Assert.Equal(-100, Scheduler.Solve(hydroCase.ToBuilder().Build()).Cost, 1e-6);
    }

    [Theory]
    [InlineData("head_0,head_1", "50,n/a", "The head_1 is 'n/a'")]
    [InlineData("head_0,reserve_bonus,reserve_decay", "50,1,-", "The reserve_decay is '-'")]
    public void The_same_cell_is_refused_once_it_is_used(string columns, string cells, string words) => AssertRefused(
        () => Read(
            Prices, $"{Lake},{columns} | Lake,0,5,3,0,{cells}", "turbines: name,reservoir,q_max,rho_0 | T,Lake,10,0.9"),
        "reservoirs.csv", 2, words);

    [Fact]
    public void A_file_of_the_users_own_may_have_a_later_tables_name()
    {
        var hydroCase = Read(Prices, $"{Lake} | Lake,0,5,3,0", Turbine, "links: title,address | Notes,on the share");
        Assert.Equal(-100, Scheduler.Solve(hydroCase).Cost, 1e-6);
        Assert.StartsWith("'links.csv' is not read.", Assert.Single(hydroCase.Warnings));
    }

    [Fact]
    public void A_units_bus_is_read_only_with_a_grid()
    {
        Costs(50, "load: interval,Town | 1,5", "thermal: name,p_min,p_max,cost_1,bus,bus | Gas,0,9,10,Hill,Town");
        AssertRefused(() => Read("lines: name,from,to,x | L,Hill,Town,0.1"), "thermal.csv", 2, "two columns named bus");
    }

    [Fact]
    public void A_first_pump_may_be_a_row_of_totals() => AssertRefused(
        () => Read(
            Prices, $"{Lake} | Lake,0,5,3,0", Turbine, "pumps: name,reservoir,q_max,mw_per_flow | Total,Lake,5,1"),
        "pumps.csv", 2, "row of totals");

    [Fact]
    public void A_huge_Pmax_is_finite_and_so_allows_reserves()
    {
        Triangle("1 200 0;", "1 1e30 0;");
        var hydroCase = Read("load: interval,scale | 1,1", "reserves: name,direction,minutes,mw | Spinning,up,10,5");
        Assert.Equal(1e30, hydroCase.ToBuilder().Thermal["gen1"].PMax);
    }

    [Fact]
    public void A_number_computed_from_a_MATPOWER_file_may_be_huge()
    {
        var hydroCase = HydroCase.Read(Triangle("20 800 200 13400", "200 800 200.001 9e29"));
        Assert.Equal(360, Scheduler.Solve(hydroCase.ToBuilder().Build()).Cost, 1e-6);
    }

    [Theory]
    [InlineData("1e30 1e31")]
    [InlineData("Inf Inf")]
    [InlineData("-Inf -Inf")]
    public void Angle_limits_out_of_reach_are_infeasible(string limits)
    {
        var hydroCase = HydroCase.Read(Triangle("40 0 0 0 0 1 -360 360", $"40 0 0 0 0 1 {limits}"));
        Assert.Equal(SolveStatus.Infeasible, Scheduler.Solve(hydroCase).Status);
    }

    [Fact]
    public void A_slope_may_fall_by_one_part_in_ten_thousand_and_no_more()
    {
        var hydroCase = HydroCase.Read(Triangle("20 800 200 13400", "100 3000.3 200 6000.3"));
        Assert.Equal(1500.09, Scheduler.Solve(hydroCase).Cost, 1e-6);
        AssertRefused(
            () => HydroCase.Read(Triangle("20 800 200 13400", "100 3000.3001 200 6000.3001")), "grid.m", 17, "convex");
    }

    private static void AssertRefused(Func<HydroCase> read, string file, int line, string words)
    {
        var error = Assert.Throws<InputException>(read);
        Assert.Equal((file, line), (Path.GetFileName(error.File), error.Line));
        Assert.Contains(words, error.Message);
    }

    private string Triangle(string right, string wrong)
    {
        Folder.Write("grid.m", File.ReadAllText(Repository.File("examples/triangle.m")).Replace(right, wrong));
        return Folder["grid.m"];
    }
}
