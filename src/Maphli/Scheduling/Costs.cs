using Maphli.Cases;
using Maphli.Networks;
using Maphli.Physics;

namespace Maphli.Scheduling;

/// <summary>A schedule's cost by kind, under the true curves.</summary>
internal sealed class Costs(CaseData hydroCase, Dispatch dispatch, double[][] outputs, double[][] capacities)
{
    private IEnumerable<double> EndVolumes => dispatch.Volumes.Select(series => series[^1]);

    public (string Kind, double Cost)[] List() =>
    [
        ("thermal", OverTime(t => hydroCase.Units.Index().Sum(unit =>
            unit.Item.States[t] == State.Off ? 0 : unit.Item.At(t).Cost.At(dispatch.Thermal[unit.Index][t])))),
        ("starts", hydroCase.Units.Sum(unit => unit.Rules.CostOfStarts(unit.IsOn, hydroCase.Times))),
        ("renewable", OverTime(
            t => hydroCase.Renewables.Zip(dispatch.Renewables).Sum(plant => plant.First.At(t).Cost * plant.Second[t]))),
        ("unserved", OverTime(t => Price(hydroCase.Intervals[t].ShedPrice, dispatch.Unserved.Sum(bus => bus[t])))),
        ("surplus", OverTime(t => Price(hydroCase.Intervals[t].SurplusPrice, dispatch.Surplus.Sum(bus => bus[t])))),
        ("groups", OverTime(CostOfGroups)),
        ("losses", OverTime(CostOfLosses)),
        ("spill", OverTime(CostOfSpill)),
        ("sales", hydroCase.IsHydroOnly ? OverTime(t => dispatch.Plants.Sum(plant => CostOfSelling(plant, t))) : 0),
        ("water", -Enumerable.Range(0, hydroCase.Reservoirs.Length).Sum(WorthOfWaterLeft)),
        ("future", hydroCase.Cuts.Select(cut => cut.At(EndVolumes)).DefaultIfEmpty().Max()),
    ];

    /// <summary>What has no price is not allowed, so there is none of it.</summary>
    private static double Price(double price, double power) => double.IsFinite(price) ? price * power : 0;

    private double OverTime(Func<int, double> hourlyCost) =>
        hydroCase.Intervals.Index().Sum(interval => interval.Item.Hours * hourlyCost(interval.Index));

    private double CostOfGroups(int t) => hydroCase.Groups.Zip(dispatch.GroupOutputs, (group, output) =>
        Price(group.Price, Math.Max(0, Math.Max(group.At(t).Min - output[t], output[t] - group.At(t).Max)))).Sum();

    private double CostOfLosses(int t) => hydroCase.Intervals[t].LossPrice
        * hydroCase.Lines.Zip(dispatch.LineFlows, (line, flows) => line.LossFactor * flows[t] * flows[t]).Sum();

    private double CostOfSpill(int interval) => hydroCase.Reservoirs.Select((reservoir, k) =>
        reservoir.SpillPenalty * dispatch.Spills[k][interval] * Water.VolumePerFlowHour
        * (reservoir.At(interval).Volume.Max - dispatch.Volumes[k][interval])).Sum();

    /// <summary>(8.12b) to (8.12d).</summary>
    private double CostOfSelling(int[] plant, int interval)
    {
        double output = plant.Sum(k => outputs[k][interval]), earned = hydroCase.Intervals[interval].Price * output;
        if (hydroCase.Machines[plant[0]].IsPump) return -earned;
        var reservoir = hydroCase.Reservoirs[hydroCase.Machines[plant[0]].Reservoir];
        double spare = plant.Sum(k => capacities[k][interval]) - output;
        return (output * (reservoir.Loss.Linear + (reservoir.Loss.Square * output))) - earned
            - (reservoir.Bonus.Most * (1 - Math.Exp(-reservoir.Bonus.Decay * spare)));
    }

    /// <summary>The reservoir's gain over the horizon, and what it released too late to arrive within it.</summary>
    private double WorthOfWaterLeft(int index)
    {
        var reservoir = hydroCase.Reservoirs[index];
        var count = hydroCase.Intervals.Length;
        double worth = reservoir.WaterValue * (dispatch.Volumes[index][^1] - reservoir.StartVolume);
        double value = reservoir.Downstream < 0 ? 0 : hydroCase.Reservoirs[reservoir.Downstream].WaterValue;
        if (value == 0) return worth;

        var travel = new TravelTime(hydroCase.Intervals);
        for (int interval = 0; interval < count; interval++)
        {
            double share = travel.Arrivals(interval, reservoir.Delay).Find(arrival => arrival.Interval == count).Share;
            double release = dispatch.Spills[index][interval]
                + hydroCase.Turbines[index].Sum(k => dispatch.Flows[k][interval]);
            worth += value * share * release * hydroCase.Intervals[interval].Hours * Water.VolumePerFlowHour;
        }

        return worth;
    }
}
