using System.Text.Json;
using Noxcb.Engine;

namespace Maphli.Tests;

/// <summary>Losses of head, measured curves and quadratic emissions. Each cost is a hand calculation.</summary>
public sealed class CurveTests : CaseTests
{
    private const string Load = "load: interval,Town | 1,200";
    private const string Gas = "thermal: name,p_min,p_max,cost_1 | Gas,0,500,1";
    private const string Lake = "reservoirs: name,v_min,v_max,v_start,v_end_min,head_0 | Lake,0,9,5,0,100";
    private const string Wheel = "turbines: name,reservoir,q_max | T,Lake,100";

    /// <summary>q·(100 − 0.01·q²) is greatest at q = 100/√3, where the head is 200/3.</summary>
    [Fact]
    public void A_penstock_loss_makes_full_discharge_a_waste()
    {
        double best = 100 / Math.Sqrt(3);
        var schedule = Costs(
            200 - (0.0098 * 0.9 * best * 200 / 3), Load, Gas, Lake,
            "turbines: name,reservoir,q_max,rho_0,penstock_loss | T,Lake,90,0.9,0.01");
        Assert.Equal(best, schedule.Discharge["T"][0], 0.05);
    }

    /// <summary>Together they release r, and r·(100 − r) is greatest at 50.</summary>
    [Fact]
    public void Turbines_raise_the_tailrace_for_each_other() => Costs(
        200 - (0.0098 * 0.9 * 50 * 50), Load, Gas,
        "reservoirs: name,v_min,v_max,v_start,v_end_min,head_0,tail_1 | Lake,0,9,5,0,100,1",
        "turbines: name,reservoir,q_max,rho_0 | A,Lake,40,0.9 | B,Lake,40,0.9");

    /// <summary>The full lake must pass all its 60 m³/s, which leaves a head of 100 − 0.5·60 − 0.001·60².</summary>
    [Fact]
    public void Spill_raises_the_tailrace_too() => Costs(
        200 - (0.0098 * 0.9 * 66.4 * 40), Load, Gas,
        "reservoirs: name,v_min,v_max,v_start,v_end_min,inflow,head_0,tail_1,tail_2 | Lake,5,5,5,5,60,100,0.5,0.001",
        "turbines: name,reservoir,q_max,rho_0 | T,Lake,40,0.9");

    /// <summary>The points lie on 0.5 + 0.01·q − 0.00006·q², which is 0.9 at 100.</summary>
    [Fact]
    public void Measured_efficiencies_give_their_curve()
    {
        string[] tables =
        [
            Load, Gas, Lake, Wheel,
            "turbine_points: turbine,q,efficiency | T,25,0.7125 | T,50,0.85 | T,75,0.9125 | T,100,0.9",
        ];
        Costs(200 - (0.0098 * 0.9 * 100 * 100), tables);
        Assert.Equal(0, Read(tables).CurveFits["T"].LargestError, 1e-12);
        Assert.Empty(Read(tables).Warnings);
    }

    /// <summary>The efficiency is 0.8 at 80 m and 0.9 at 120 m, so it is 0.85 at the lake's 100 m.</summary>
    [Fact]
    public void Outputs_at_two_heads_give_the_curve_between_them() => Costs(
        200 - (0.0098 * 0.85 * 100 * 100), Load, Gas, Lake, Wheel,
        "turbine_points: turbine,q,head,mw | T,50,80,31.36 | T,100,80,62.72 | T,50,120,52.92 | T,100,120,105.84");

    [Fact]
    public void Outputs_without_a_head_need_none_from_the_reservoir() => Costs(
        200 - 70, Load, Gas, "reservoirs: name,v_min,v_max,v_start,v_end_min | Lake,0,9,5,0", Wheel,
        "turbine_points: turbine,q,mw | T,0,0 | T,40,22 | T,70,48 | T,100,70");

    /// <summary>Two values at one discharge are fitted by their mean, which misses each by 0.05 of 0.9.</summary>
    [Fact]
    public void The_error_of_a_fit_is_reported()
    {
        var hydroCase = Read(Load, Gas, Lake, Wheel, "turbine_points: turbine,q,efficiency | T,50,0.8 | T,50,0.9");
        Assert.Equal(0.05 / 0.9, hydroCase.CurveFits["T"].RmsError, 1e-12);
        Assert.Collection(
            hydroCase.Warnings,
            warning => Assert.Contains("misses a measured point by 5.6", warning),
            warning => Assert.Contains("The points end at 50 m³/s", warning));
        Scheduler.Solve(hydroCase).WriteJson(Folder["result.json"]);
        using var json = JsonDocument.Parse(Folder.Read("result.json"));
        var fit = json.RootElement.GetProperty("curve_fit").GetProperty("T");
        Assert.Equal(0.05 / 0.9, fit.GetProperty("largest_error").GetDouble(), 1e-12);
    }

    [Theory]
    [InlineData("turbine,q,efficiency | T,50,0.8 | T,60,85", 3, "The efficiency is not from 0 to 1.")]
    [InlineData("turbine,q,efficiency,mw | T,50,0.8, | T,60,,40", 3, "The point has other columns")]
    [InlineData("turbine,q,efficiency,mw | T,50,0.8,30", 2, "The point needs an efficiency or a mw.")]
    [InlineData("turbine,q,mw | T,50,30 | U,50,30", 3, "The turbine is 'U', which is no turbine")]
    public void A_faulty_point_is_refused_at_its_line(string points, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Read(Load, Gas, Lake, Wheel, "turbine_points: " + points));
        Assert.Equal((Folder["turbine_points.csv"], line), (error.File, error.Line));
        Assert.StartsWith(cause, error.Cause);
    }

    /// <summary>
    /// Coal emits 5 + P + 0.01·P² an hour, and 410 over the two hours allows 100 MW in each. One more MW of load falls
    /// to gas.
    /// </summary>
    [Fact]
    public void A_quadratic_cap_spreads_the_emission_evenly()
    {
        var schedule = Costs(
            (2 * 100 * 10) + ((50 + 200) * 30), "load: interval,Town | 1,150 | 2,300",
            "thermal: name,p_min,p_max,cost_1 | Coal,20,500,10 | Gas,0,500,30", "emissions: name,limit | NOx,410",
            "emission_curves: cap,unit,rate_0,rate_1,rate_2 | NOx,Coal,5,1,0.01");
        Assert.Equal(100, schedule.Thermal["Coal"][0], 1e-3);
        Assert.Equal(30, schedule.NodalPrice["system"][1], 1e-5);
    }

    /// <summary>The lake gives 88.2 MW, and 0.01·P² ≤ 25 allows coal 50.</summary>
    [Fact]
    public void A_quadratic_cap_holds_beside_turbine_curves() => Costs(
        (50 * 10) + ((200 - 88.2 - 50) * 30), Load, Lake, "turbines: name,reservoir,q_max,rho_0 | T,Lake,100,0.9",
        "thermal: name,p_min,p_max,cost_1 | Coal,0,500,10 | Gas,0,500,30", "emissions: name,limit | NOx,25",
        "emission_curves: cap,unit,rate_2 | NOx,Coal,0.01");

    [Fact]
    public void A_quadratic_cap_that_cannot_be_met_is_named()
    {
        var schedule = Scheduler.Solve(
            Read(Load, Gas, "emissions: name,limit | NOx,300", "emission_curves: cap,unit,rate_2 | NOx,Gas,0.01"));
        Assert.Equal(["interval 1: emission cap NOx is passed by 100"], schedule.Reasons);
    }
}
