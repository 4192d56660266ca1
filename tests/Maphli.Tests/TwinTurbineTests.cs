using Noxcb.Engine;
using Noxcb.Tests;

namespace Maphli.Tests;

/// <summary>
/// Plants of identical turbines, with just the water and the thermal output that a known schedule needs.
/// </summary>
public sealed class TwinTurbineTests
{
    private const double BestEfficiency = 0.9, StartVolume = 50;

    [Theory]
    [InlineData(0)]
    [InlineData(250)]
    [InlineData(500)]
    [InlineData(750)]
    public void A_tight_case_costs_no_more_than_the_schedule_that_it_was_built_round(int firstSeed)
    {
        foreach (int seed in Enumerable.Range(firstSeed, 250))
        {
            var (hydroCase, knownCost) = BuildTightCase(new Random(seed));
            var schedule = Scheduler.Solve(hydroCase);
            Assert.True(
                schedule.Status == SolveStatus.Optimal && schedule.Cost <= 1.005 * knownCost,
                $"Seed {seed} is {schedule.Status} at {schedule.Cost}, and the known schedule costs {knownCost}.");
        }
    }

    /// <summary>The costs are those of the schedules that the cases were built round.</summary>
    [Theory]
    [InlineData("twin-cost", 205.06)]
    [InlineData("twin-infeasible", 146.87)]
    public void Twins_do_not_all_run_at_part_load(string name, double knownCost)
    {
        var schedule = Scheduler.Solve(HydroCase.Read(Repository.File("tests/Maphli.Tests/systems/" + name)));
        Assert.Equal(SolveStatus.Optimal, schedule.Status);
        Assert.InRange(schedule.Cost, 0, knownCost);
    }

    private static (HydroCase Case, double KnownCost) BuildTightCase(Random random)
    {
        int intervals = random.Next(2, 5), turbines = random.Next(2, 6);
        double most = Pick(40, 60, 80, 100), knee = Between(0.6, 0.85) * most, idle = Between(0.3, 0.7);
        var turbine = new Turbine
        {
            Reservoir = "Lake",
            QMax = most,
            Rho0 = idle,
            RhoQ = 2 * (BestEfficiency - idle) / knee,
            RhoQq = -(BestEfficiency - idle) / (knee * knee),
        };
        var diesel =
            new ThermalUnit { PMin = 0, PMax = Pick(2, 5, 10, 30, 100), Cost1 = 40, Cost2 = Pick(0.01, 0.1, 1) };
        double head = Pick(50, 150), steadyOutput = Between(0.1, 0.9) * diesel.PMax, volume = StartVolume, cost = 0;
        bool isIdeal = random.Next(2) == 0;
        var builder =
            new HydroCaseBuilder { Load = { ["Town"] = new double[intervals] }, Thermal = { ["Diesel"] = diesel } };
        for (int t = 0; t < intervals; t++)
        {
            int running = random.Next(turbines + 1);
            double flow = isIdeal ? knee : Between(0.5, 1) * most;
            double output = isIdeal ? steadyOutput : Between(0, 1) * diesel.PMax;
            double efficiency = turbine.Rho0 + (turbine.RhoQ * flow) + (turbine.RhoQq * flow * flow);
            builder.Intervals.Add(new Interval());
            builder.Load["Town"][t] = output + (running * 0.0098 * efficiency * head * flow);
            volume -= running * flow * 0.0036;
            cost += (diesel.Cost1 * output) + (diesel.Cost2 * output * output);
        }

        builder.Reservoirs["Lake"] =
            new() { VMin = 0, VMax = 100, VStart = StartVolume, VEndMin = volume - 1e-7, Head0 = head };
        for (int k = 0; k < turbines; k++) builder.Turbines[$"U{k}"] = turbine;
        return (builder.Build(), cost);

        double Between(double least, double greatest) => least + ((greatest - least) * random.NextDouble());

        double Pick(params double[] choices) => choices[random.Next(choices.Length)];
    }
}
