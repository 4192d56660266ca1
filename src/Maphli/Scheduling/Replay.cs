using Maphli.Cases;
using Maphli.Networks;
using Maphli.Physics;

namespace Maphli.Scheduling;

/// <summary>
/// A dispatch under the true curves: what the machines give, what it costs, and how far the tangents erred.
/// </summary>
internal sealed class Replay
{
    /// <summary>In MW. It stands in for the load of an interval that has next to none.</summary>
    private const double LeastScale = 0.1;

    private readonly CaseData hydroCase;
    private readonly double[][] capacities;

    /// <param name="hydroCase">The case.</param>
    /// <param name="dispatch">A solution of its network.</param>
    /// <param name="tangents">Those that it was solved on, or null for the true curves.</param>
    public Replay(CaseData hydroCase, Dispatch dispatch, Tangent[][]? tangents)
    {
        this.hydroCase = hydroCase;
        Dispatch = dispatch;
        var machines = hydroCase.Machines;
        var count = hydroCase.Intervals.Length;
        Points = Series.Of(
            machines.Length, count,
            (k, t) => hydroCase.PointOf(dispatch.Volumes, dispatch.Flows, dispatch.Spills, k, t));
        var curves = Series.Of(machines.Length, count, (k, t) => machines[k].Curve.At(Points[k][t]).Output);
        Outputs = Series.Of(machines.Length, count, (k, t) => curves[k][t].At(Points[k][t].Flow));
        capacities = Series.Of(
            machines.Length, count, (k, t) => curves[k][t].At(curves[k][t].Peak(machines[k].MaxFlow)));
        for (int interval = 0; interval < count; interval++)
        {
            Mismatch = Math.Max(Mismatch, MeasureMismatch(interval, tangents));
            Cost += hydroCase.Intervals[interval].Hours * HourlyCost(interval);
        }

        Cost -= Enumerable.Range(0, hydroCase.Reservoirs.Length).Sum(WorthOfWaterLeft);
    }

    public Dispatch Dispatch { get; }

    public OperatingPoint[][] Points { get; }

    /// <summary>Each machine's true output in MW.</summary>
    public double[][] Outputs { get; }

    public double Cost { get; }

    /// <summary>
    /// The largest error of the tangents in any balance or reserve, as a share of its interval's load.
    /// </summary>
    public double Mismatch { get; }

    private IEnumerable<int> Turbines => Enumerable.Range(0, Outputs.Length).Where(k => !hydroCase.Machines[k].IsPump);

    public double HydroReserve(ReserveData reserve, int interval) =>
        Turbines.Sum(k => reserve.IsUp ? capacities[k][interval] - Outputs[k][interval] : Outputs[k][interval]);

    public double ThermalReserve(ReserveData reserve, int interval) =>
        hydroCase.Units.Index()
            .Sum(pair => pair.Item.HeldReserve(reserve, interval, Dispatch.Thermal[pair.Index][interval]));

    private double MeasureMismatch(int interval, Tangent[][]? tangents)
    {
        double balance = 0, headroom = 0, floor = 0, capacity = 0;
        foreach (var (index, plant) in Dispatch.Plants.Index())
        {
            balance += Math.Abs(Dispatch.PlantOutputs[index][interval] - plant.Sum(k => Outputs[k][interval]));
        }

        foreach (int k in Turbines)
        {
            capacity += capacities[k][interval];
            if (tangents?[k][interval] is not { } tangent) continue;
            double error = tangent.Output.At(Points[k][interval]) - Outputs[k][interval];
            floor = Math.Max(floor, Math.Min(error, hydroCase.Machines[k].MinOutput - Outputs[k][interval]));
            headroom += tangent.Capacity.At(Points[k][interval]) - capacities[k][interval] - error;
        }

        if (!Array.Exists(hydroCase.Reserves, reserve => reserve.IsUp)) headroom = 0;
        double scale = hydroCase.IsHydroOnly ? capacity : Math.Abs(hydroCase.LoadAt(interval));
        return Math.Max(Math.Max(balance, headroom), floor) / Math.Max(scale, LeastScale);
    }

    private double HourlyCost(int interval)
    {
        var span = hydroCase.Intervals[interval];
        double cost = 0;
        foreach (var (k, unit) in hydroCase.Units.Index())
        {
            if (unit.IsOn[interval]) cost += unit.Cost.At(Dispatch.Thermal[k][interval]);
        }

        foreach (var (k, line) in hydroCase.Lines.Index())
        {
            double flow = Dispatch.LineFlows[k][interval];
            cost += span.LossPrice * line.LossFactor * flow * flow;
        }

        foreach (var (k, reservoir) in hydroCase.Reservoirs.Index())
        {
            double room = reservoir.Volume.Max - Dispatch.Volumes[k][interval];
            cost += reservoir.SpillPenalty * Dispatch.Spills[k][interval] * Water.VolumePerFlowHour * room;
        }

        return cost + (hydroCase.IsHydroOnly ? Dispatch.Plants.Sum(plant => CostOfSelling(plant, interval)) : 0);
    }

    /// <summary>(8.12b) to (8.12d).</summary>
    private double CostOfSelling(int[] plant, int interval)
    {
        double output = plant.Sum(k => Outputs[k][interval]), earned = hydroCase.Intervals[interval].Price * output;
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
        double worth = reservoir.WaterValue * (Dispatch.Volumes[index][^1] - reservoir.StartVolume);
        double value = reservoir.Downstream < 0 ? 0 : hydroCase.Reservoirs[reservoir.Downstream].WaterValue;
        if (value == 0) return worth;

        var travel = new TravelTime(hydroCase.Intervals);
        for (int interval = 0; interval < count; interval++)
        {
            double share = travel.Arrivals(interval, reservoir.Delay).Find(arrival => arrival.Interval == count).Share;
            double release = Dispatch.Spills[index][interval]
                + hydroCase.Turbines[index].Sum(k => Dispatch.Flows[k][interval]);
            worth += value * share * release * hydroCase.Intervals[interval].Hours * Water.VolumePerFlowHour;
        }

        return worth;
    }
}
