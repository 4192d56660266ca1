namespace Noxcb.Engine.Units;

/// <summary>Clears the entries of a certificate that are small beside its largest, in natural units.</summary>
internal static class NoiseFilter
{
    /// <param name="model">The model.</param>
    /// <param name="prices">The nodes' prices, then the rows'.</param>
    /// <param name="share">The share of the largest up to which an entry is cleared.</param>
    public static double[] OfPrices(Model model, double[] prices, double share)
    {
        var units = MatrixUnits.Of(model);
        return Filter(prices, constraint => units.OfConstraint(constraint).Unit, share);
    }

    public static double[] OfRay(Model model, double[] ray, double share)
    {
        var units = MatrixUnits.Of(model);
        return Filter(ray, arc => 1 / units.OfArc(arc).Unit, share);
    }

    private static double[] Filter(double[] values, Func<int, double> weightOf, double share)
    {
        double[] sizes = [.. values.Select((value, item) => Math.Abs(value) * weightOf(item))];
        double least = share * sizes.DefaultIfEmpty(0).Max();
        return [.. values.Select((value, item) => sizes[item] <= least ? 0 : value)];
    }
}
