namespace Noxcb.Engine;

/// <summary>
/// The rule that a bound of 1e20 or beyond is no bound, as in HiGHS and Ipopt. It only ever widens a range: a lower
/// bound of +1e20, an upper one of −1e20 and an equation keep their numbers, since infinity would leave no room.
/// </summary>
internal static class FarBounds
{
    /// <summary>The least magnitude that stands for infinity.</summary>
    public const double Threshold = 1e20;

    public static (double Lower, double Upper) Open(double lower, double upper) => lower == upper
        ? (lower, upper)
        : (lower <= -Threshold ? double.NegativeInfinity : lower, OpenLimit(upper));

    /// <summary>The rule for a capacity or a width, which has no lower bound to be compared with.</summary>
    public static double OpenLimit(double limit) => limit >= Threshold ? double.PositiveInfinity : limit;

    /// <summary>
    /// The rule for a whole model. Readers apply it last, so that <c>cap</c> in an expression is the number as written.
    /// </summary>
    public static Model Open(Model model)
    {
        if (model.Commodities is not null) return model;
        var (lower, upper) = Open(model.Lower, model.Upper);
        var (rowLower, rowUpper) = Open(model.RowLower, model.RowUpper);
        if (lower == model.Lower && rowLower == model.RowLower) return model;
        return new Model(model)
        {
            Lower = lower,
            Upper = upper,
            RowLower = rowLower,
            RowUpper = rowUpper,
            Source = model.Source with
            {
                HasFarBounds = true,
                Links =
                [
                    .. model.Source.Links.Select((link, arc) => link with { Lower = lower[arc], Upper = upper[arc] }),
                ],
            },
        };
    }

    /// <summary>Puts numbers that read back as infinite in place of the arcs' infinite bounds.</summary>
    public static Model Close(Model model) => new(model)
    {
        Lower = [.. model.Lower.Zip(model.Upper, (lower, upper) => -CloseUpper(-upper, -lower))],
        Upper = [.. model.Lower.Zip(model.Upper, CloseUpper)],
    };

    private static double CloseUpper(double lower, double upper) =>
        double.IsFinite(upper) ? upper : Math.Max(Threshold, Math.BitIncrement(lower));

    /// <summary>Returns the same two arrays if the rule changes nothing.</summary>
    private static (double[] Lower, double[] Upper) Open(double[] lower, double[] upper)
    {
        double[]? newLower = null;
        double[]? newUpper = null;
        for (int k = 0; k < lower.Length; k++)
        {
            var opened = Open(lower[k], upper[k]);
            if (opened == (lower[k], upper[k])) continue;
            newLower ??= [.. lower];
            newUpper ??= [.. upper];
            (newLower[k], newUpper[k]) = opened;
        }

        return (newLower ?? lower, newUpper ?? upper);
    }
}
