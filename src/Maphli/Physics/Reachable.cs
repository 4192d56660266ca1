using Maphli.Cases;

namespace Maphli.Physics;

/// <summary>Ranges that hold every schedule's volumes and releases, from the water that there is.</summary>
internal sealed class Reachable
{
    private readonly CaseData hydroCase;
    private readonly TravelTime travel;

    /// <summary>The most Hm³ that can have reached each reservoir by the end of each interval.</summary>
    private readonly double[]?[] arrivals;

    private readonly double[][] supplies;

    public Reachable(CaseData hydroCase)
    {
        this.hydroCase = hydroCase;
        travel = new TravelTime(hydroCase.Intervals);
        arrivals = new double[hydroCase.Reservoirs.Length][];
        supplies = [.. Enumerable.Range(0, arrivals.Length).Select(SumOwnSupplies)];
    }

    private int Last => hydroCase.Intervals.Length - 1;

    /// <summary>
    /// The volume at the end of an interval, or at the start for −1. It is no more than all that can have come, and no
    /// less than what the end needs beyond all that can still come.
    /// </summary>
    public (double Min, double Max) VolumeOf(int index, int interval)
    {
        var reservoir = hydroCase.Reservoirs[index];
        if (interval < 0) return (reservoir.StartVolume, reservoir.StartVolume);
        var (least, most) = reservoir.VolumeRange(interval);
        double fromAbove = ListAbove(index).Sum(above => Math.Max(0, MostReleasedBy(above, Last)));
        double toCome = fromAbove + supplies[index][Last] - supplies[index][interval];
        most = Math.Min(most, reservoir.StartVolume + ArrivalsAt(index)[interval]);
        least = Math.Max(least, reservoir.VolumeRange(Last).Min - (interval == Last ? 0 : toCome));
        return (Math.Min(least, most), most);
    }

    /// <summary>In m³/s.</summary>
    public double MostRelease(int index, int interval) => Math.Min(
        hydroCase.Reservoirs[index].SpillMax + hydroCase.Turbines[index].Sum(
            k => hydroCase.Machines[k].At(interval).MaxFlow),
        Math.Max(0, MostReleasedBy(index, interval)) / (Water.VolumePerFlowHour * hydroCase.Intervals[interval].Hours));

    private IEnumerable<int> ListAbove(int index) =>
        Enumerable.Range(0, arrivals.Length).Where(other => hydroCase.Reservoirs[other].Downstream == index);

    private double MostReleasedBy(int index, int interval) =>
        hydroCase.Reservoirs[index].StartVolume + ArrivalsAt(index)[interval] - VolumeOf(index, interval).Min;

    private double[] ArrivalsAt(int index) => arrivals[index] ??=
    [
        .. Enumerable.Range(0, Last + 1).Select(
            t => supplies[index][t] + ListAbove(index).Sum(above => Math.Max(0, MostReleasedBy(above, t)))),
    ];

    /// <summary>
    /// The Hm³ of inflow, of pumping at the most, and of earlier releases, by the end of each interval.
    /// </summary>
    private double[] SumOwnSupplies(int index)
    {
        var pumps = Array.FindAll(hydroCase.Machines, pump => pump.IsPump && pump.Reservoir == index);
        var sums = new double[Last + 1];
        for (int t = 0; t <= Last; t++)
        {
            double flow = hydroCase.Reservoirs[index].Inflow[t] + pumps.Sum(pump => pump.At(t).MaxFlow);
            double earlier = ListAbove(index).Sum(above => travel.ArrivalFromBefore(t, hydroCase.Reservoirs[above]));
            sums[t] = (t > 0 ? sums[t - 1] : 0)
                + (Water.VolumePerFlowHour * ((flow * hydroCase.Intervals[t].Hours) + earlier));
        }

        return sums;
    }
}
