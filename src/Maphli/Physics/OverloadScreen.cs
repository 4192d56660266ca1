using Maphli.Cases;

namespace Maphli.Physics;

/// <summary>Finds the limits that a schedule's flows pass, in the whole grid or after the loss of one line.</summary>
internal sealed class OverloadScreen(CaseData hydroCase, DcModel model, DistributionFactors factors)
{
    /// <summary>In MW. Less is the solver's rounding.</summary>
    private const double LeastOverload = 1e-6;

    /// <summary>The outages' shares are kept between calls if there are no more of them than this.</summary>
    private const long MostKeptShares = 4_000_000;

    private readonly double[]?[] keptShares = new double[hydroCase.Lines.Length][];

    private readonly double[] leastRatings = Array.ConvertAll(
        hydroCase.Lines, line => (line.Variants ?? [line]).Min(variant => variant.RatingAfterOutage));

    /// <summary>Each limit that is passed, and by what share of the flow.</summary>
    public IEnumerable<(FlowLimit Limit, double Excess)> ListOverloads(double[][] flows)
    {
        for (int line = 0; line < flows.Length; line++)
        {
            for (int t = 0; t < hydroCase.Intervals.Length; t++)
            {
                var limit = new FlowLimit(line, t);
                if (MeasureExcess(limit, flows[line][t]) is > 0 and double excess) yield return (limit, excess);
            }
        }
    }

    /// <summary>The same after outages. The flows' peaks clear most pairs of lines for all intervals at once.</summary>
    public IEnumerable<(FlowLimit Limit, double Excess)> ListOverloadsAfterOutages(double[][] flows)
    {
        double[] peaks = Array.ConvertAll(flows, series => series.Max(Math.Abs));
        foreach (int lost in factors.Outages)
        {
            double[] shares = keptShares[lost] ?? factors.SharesOfOutage(lost);
            if ((long)flows.Length * flows.Length <= MostKeptShares) keptShares[lost] = shares;
            for (int line = 0; line < flows.Length; line++)
            {
                if (line == lost || peaks[line] + (Math.Abs(shares[line]) * peaks[lost]) <= leastRatings[line])
                {
                    continue;
                }

                for (int t = 0; t < hydroCase.Intervals.Length; t++)
                {
                    var limit = new FlowLimit(line, t, lost, shares[line]);
                    double excess = MeasureExcess(limit, flows[line][t] + (shares[line] * flows[lost][t]));
                    if (excess > 0) yield return (limit, excess);
                }
            }
        }
    }

    private double MeasureExcess(FlowLimit limit, double flow)
    {
        var (least, most) = limit.RangeIn(hydroCase, model);
        double overload = Math.Max(least - flow, flow - most);
        return overload > LeastOverload ? overload / (overload + Math.Abs(flow)) : 0;
    }
}
