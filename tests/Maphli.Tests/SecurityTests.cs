using Noxcb.Engine;

namespace Maphli.Tests;

/// <summary>Limits that are added as they are needed. Costs are hand calculations.</summary>
public sealed class SecurityTests : CaseTests
{
    private static readonly ScheduleOptions Secure = new() { Security = Security.NMinusOne };

    /// <summary>Either parallel line alone must carry all that is sent, and the weaker stands 70 MW.</summary>
    [Fact]
    public void An_outage_binds_and_a_spur_is_skipped()
    {
        var schedule = Scheduler.Solve(
            Read(
                "thermal: name,p_min,p_max,cost_1,bus | A,0,200,10,a | B,0,200,50,b", "load: interval,b,c | 1,100,50",
                "lines: name,from,to,x,p_max,p_emergency | Old,a,b,0.1,60,70 | New,a,b,0.1,90, | Spur,b,c,0.1,50,"),
            Secure);
        Assert.Equal((70 * 10) + (80 * 50), schedule.Cost, 1e-6);
        Assert.Equal(["Spur"], schedule.SkippedOutages);
        var binding = Assert.Single(schedule.BindingOutages);
        Assert.Equal(
            ("New", "Old", "1", 40), (binding.Outage, binding.Line, binding.Interval, Math.Round(binding.Price, 6)));
    }

    [Fact]
    public void A_grid_that_cannot_stand_an_outage_names_it()
    {
        var schedule = Scheduler.Solve(
            Read(
                "thermal: name,p_min,p_max,cost_1,bus | A,0,200,10,a", "load: interval,b | 1,100",
                "lines: name,from,to,x,p_max | Old,a,b,0.1,70 | New,a,b,0.1,100"),
            Secure);
        Assert.Equal(["interval 1: line Old, after the loss of New, is overloaded by 30 MW"], schedule.Reasons);
    }

    /// <summary>
    /// A chain of 400 buses, with enough parallel lines to be solved by distribution factors. Each has 1 MW of load,
    /// and the lines before the last 100 buses carry only 80.
    /// </summary>
    [Fact]
    public void A_large_grid_sheds_load_behind_its_bottleneck()
    {
        const int Buses = 400, Bottleneck = 300, Parallel = 8;
        var builder = new HydroCaseBuilder
        {
            Intervals = { new() { ShedPrice = 900 }, new() { ShedPrice = 900 } },
            Thermal = { ["A"] = new() { Bus = "0", PMin = 0, PMax = 1000, Cost1 = 10 } },
        };
        for (int bus = 0; bus < Buses; bus++)
        {
            builder.Load[$"{bus}"] = [1, 1];
            double rating = bus == Bottleneck ? 80.0 / Parallel : 100;
            foreach (int k in Enumerable.Range(0, bus > 0 ? Parallel : 0))
            {
                builder.Lines[$"{bus}/{k}"] = new() { From = $"{bus - 1}", To = $"{bus}", X = 0.1, PMax = rating };
            }
        }

        var schedule = Scheduler.Solve(builder.Build());
        Assert.Equal(SolveStatus.Optimal, schedule.Status);
        Assert.InRange(schedule.Linearisations, 3, 20);
        Assert.Equal(2 * ((380 * 10) + (20 * 900)), schedule.Cost, 1e-4);
        Assert.Equal(10, schedule.NodalPrice["299"][1], 1e-6);
        Assert.Equal(900, schedule.NodalPrice["399"][1], 1e-6);
        Assert.Equal(10, schedule.LineFlow["300/0"][1], 1e-6);
    }
}
