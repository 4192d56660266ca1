using Maphli.Cases;

namespace Maphli.Commitment;

/// <summary>
/// Convex piecewise-linear costs that never exceed the units' own, so that a relaxation is a linear program.
/// </summary>
/// <remarks>
/// A chord of width w lies at most M·w²/8 above a function whose curvature is at most M. So the line through the ends
/// of the range, and through points between that are lowered by so much, lies below it. For a quadratic those are its
/// tangents.
/// </remarks>
internal static class Underestimate
{
    private const int FewestPieces = 2, MostPieces = 64, CurvatureSamples = 64;

    /// <summary>The lowering may take this part of the gap that is asked for.</summary>
    private const double ShareOfGap = 0.2;

    public static CaseData Of(CaseData hydroCase, double gap) => hydroCase with
    {
        Units = Array.ConvertAll(hydroCase.Units, unit => Of(unit, gap) with
        {
            Variants = unit.Variants is null ? null : Array.ConvertAll(unit.Variants, variant => Of(variant, gap)),
        }),
    };

    private static ThermalUnitData Of(ThermalUnitData unit, double gap)
    {
        // A unit with no greatest output is always on, so its own cost can stay.
        var cost = unit.Cost;
        double range = unit.Max - unit.Min;
        if (cost.Coefficients.Skip(2).All(term => term == 0) || double.IsInfinity(range)) return unit;
        if (range == 0) return unit with { Cost = new HourlyCost([cost.At(unit.Min), 0], []) };

        double curvature = Math.Max(0, BoundCurvature(cost, unit.Min, range));
        double allowed = ShareOfGap * gap * Math.Abs(cost.At(unit.Min + (range / 2)));
        double wanted = curvature == 0 ? FewestPieces : Math.Ceiling(range * Math.Sqrt(curvature / (8 * allowed)));
        int pieces = (int)Math.Clamp(wanted, FewestPieces, MostPieces);
        double width = range / pieces, drop = curvature * width * width / 8;
        var between = Enumerable.Range(0, pieces).Select(k => unit.Min + ((k + 0.5) * width));
        var hull =
            FindLowerHull([PointAt(unit.Min, 0), .. between.Select(at => PointAt(at, drop)), PointAt(unit.Max, 0)]);

        double[] slopes = [.. hull.Zip(hull.Skip(1), SlopeBetween)];
        var kinks =
            Enumerable.Range(1, slopes.Length - 1).Select(k => (hull[k].Output, ExtraSlope: slopes[k] - slopes[k - 1]));
        return unit with
        {
            Cost = new HourlyCost(
                [hull[0].Cost - (slopes[0] * unit.Min), slopes[0]],
                [.. kinks.Concat(cost.Kinks).OrderBy(kink => kink.Output)]),
        };

        (double, double) PointAt(double output, double lowering) => (output, cost.Polynomial(output).Value - lowering);
    }

    /// <summary>The greatest of some samples, plus the greatest step between two of them.</summary>
    private static double BoundCurvature(HourlyCost cost, double least, double range)
    {
        var outputs = Enumerable.Range(0, CurvatureSamples + 1).Select(k => least + (range * k / CurvatureSamples));
        double[] samples = [.. outputs.Select(output => cost.Polynomial(output).Curvature)];
        return samples.Max() + samples.Zip(samples.Skip(1), (one, next) => Math.Abs(next - one)).Max();
    }

    private static double SlopeBetween((double Output, double Cost) from, (double Output, double Cost) to) =>
        (to.Cost - from.Cost) / (to.Output - from.Output);

    private static List<(double Output, double Cost)> FindLowerHull((double Output, double Cost)[] points)
    {
        var hull = new List<(double Output, double Cost)>();
        foreach (var point in points)
        {
            while (hull.Count >= 2 && SlopeBetween(hull[^2], hull[^1]) >= SlopeBetween(hull[^1], point))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(point);
        }

        return hull;
    }
}
