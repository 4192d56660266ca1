using Maphli.Cases;

namespace Maphli.Physics;

/// <summary>Water released evenly over an interval arrives evenly over the same span, one delay later.</summary>
internal sealed class TravelTime
{
    /// <summary>Shares below this come from rounding in the lengths of the intervals.</summary>
    private const double Negligible = 1e-9;

    private readonly double[] starts;

    public TravelTime(IntervalData[] intervals)
    {
        starts = new double[intervals.Length + 2];
        for (int k = 0; k < intervals.Length; k++) starts[k + 1] = starts[k] + intervals[k].Hours;
        starts[^1] = double.PositiveInfinity;
    }

    /// <summary>The share that arrives in each interval. The one after the last stands for all later time.</summary>
    public List<(int Interval, double Share)> Arrivals(int released, double delay)
    {
        double from = starts[released] + delay, to = starts[released + 1] + delay;
        var arrivals = new List<(int, double)>();
        for (int interval = released; starts[interval] < to; interval++)
        {
            double share = Overlap(interval, from, to) / (to - from);
            if (share > Negligible) arrivals.Add((interval, share));
        }

        return arrivals;
    }

    /// <summary>What arrives in an interval, in m³/s × hours, of a reservoir's releases before the horizon.</summary>
    public double ArrivalFromBefore(int interval, ReservoirData reservoir) => reservoir.EarlierReleases
        .Zip([.. reservoir.EarlierReleases.Skip(1).Select(next => next.HoursBefore), 0])
        .Sum(span => span.First.Flow * Overlap(
            interval, reservoir.Delay - span.First.HoursBefore, reservoir.Delay - span.Second));

    private double Overlap(int interval, double from, double to) =>
        Math.Max(0, Math.Min(to, starts[interval + 1]) - Math.Max(from, starts[interval]));
}
