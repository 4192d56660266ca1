using Maphli.Building;

namespace Maphli.Reading;

/// <summary>A piecewise-linear hourly cost, as the line through its first piece and the kinks that add to it.</summary>
internal sealed record CostPoints(double Constant, double Slope, CostKink[] Kinks)
{
    /// <param name="points">At least one output with its cost.</param>
    /// <param name="refuse">Makes the error for a point's index, a cause and a fix.</param>
    public static CostPoints Join((double Output, double Cost)[] points, Func<int, string, string, Exception> refuse)
    {
        var slopes = new double[Math.Max(1, points.Length - 1)];
        for (int k = 0; k + 1 < points.Length; k++)
        {
            double width = points[k + 1].Output - points[k].Output;
            if (!(width > 0)) throw refuse(k + 1, "The cost's points are not in order of output.", "Sort them.");
            slopes[k] = (points[k + 1].Cost - points[k].Cost) / width;
        }

        for (int k = 1; k < slopes.Length; k++)
        {
            if (slopes[k] >= slopes[k - 1] - (ThermalAssembler.SlopeRounding * Math.Abs(slopes[k]))) continue;
            throw refuse(k + 1, "The piecewise-linear cost is not convex.", "Give points whose slopes never fall.");
        }

        var kinks = Enumerable.Range(1, slopes.Length - 1)
            .Select(k => new CostKink { Output = points[k].Output, ExtraSlope = slopes[k] - slopes[k - 1] });
        return new CostPoints(points[0].Cost - (slopes[0] * points[0].Output), slopes[0], [.. kinks]);
    }
}
