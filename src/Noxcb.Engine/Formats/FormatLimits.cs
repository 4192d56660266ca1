using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Formats;

/// <summary>The part of a model that each format cannot hold, as a phrase, or null if it holds the whole.</summary>
internal static class FormatLimits
{
    public static string? BeyondDat(Model model) => model switch
    {
        { UserObjectives.Length: > 0 } => "an objective that is given as code",
        { RowFunctions.Users.Length: > 0 } => "side rows that are given as code",
        { ArcCount: 0, Constant: not 0 } => "a constant without any arc",
        _ => null,
    };

    public static string? BeyondDimacs(Model model) => model switch
    {
        { RowCount: > 0 } => "side rows",
        { HasGains: true } => "gains",
        { Maximizes: true } => "a maximised objective",
        { Constant: not 0 } => "a constant in the objective",
        not { Family.Kind: CostFamilyKind.Linear, QuadraticTerms: [], Expressions: [], UserObjectives: [] } =>
            "more than a linear cost",
        _ => model.Lower.Concat(model.Upper).All(double.IsFinite) ? null : "an infinite bound",
    };

    public static string? BeyondMps(Model model)
    {
        if (!new ModelObjective(model).IsQuadratic) return "an objective that is neither linear nor quadratic";
        if (model.RowFunctions is { } rows && (rows.Users.Length > 0 || !rows.Batches.All(batch => batch.IsQuadratic)))
        {
            return "a side row that is neither linear nor quadratic";
        }

        var widths = model.RowUpper.Zip(model.RowLower, (upper, lower) => upper - lower);
        return widths.Any(width => FarBounds.OpenLimit(width) != width) ? "a row whose bounds are 1e20 apart" : null;
    }
}
