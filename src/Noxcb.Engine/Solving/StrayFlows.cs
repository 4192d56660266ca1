using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Verification;

namespace Noxcb.Engine.Solving;

/// <summary>Under a huge penalty, a flow that only rounding keeps from zero shows in the objective.</summary>
internal static class StrayFlows
{
    private const double FlowRounding = 1e-15, VisibleShare = 1e-9;

    /// <summary>
    /// A tiny flow is no rounding if its slope differs from that at zero by this share, as a root's or a logarithm's
    /// does.
    /// </summary>
    private const double SteadyShare = 1e-6;

    /// <summary>The flows without such noise. Null if none could show, or the constraints need it.</summary>
    /// <param name="model">The user's.</param>
    /// <param name="flows">Its optimum.</param>
    /// <param name="value">The objective there.</param>
    /// <param name="slopes">Its gradient there.</param>
    public static double[]? Clear(Model model, double[] flows, double value, double[] slopes)
    {
        if (model.Commodities is not null) return null;
        double worth = FlowRounding * Dense.LargestMagnitude(flows) * Dense.LargestMagnitude(slopes);
        if (!(worth > VisibleShare * Math.Abs(value))) return null;

        double[] cleared = SnapToZero(new PointCheck(model, flows));
        if (cleared.SequenceEqual(flows)) return null;
        var clearedSlopes = new double[flows.Length];
        new ModelObjective(model).EvaluateExactly(cleared, clearedSlopes);
        for (int arc = 0; arc < flows.Length; arc++)
        {
            bool isSteady = Math.Abs(clearedSlopes[arc] - slopes[arc]) <= SteadyShare * Math.Abs(slopes[arc]);
            if (!isSteady) cleared[arc] = flows[arc];
        }

        return new PointCheck(model, cleared).FindViolation() is null ? cleared : null;
    }

    /// <summary>The arcs of a row's function keep their flows, since it may be singular at zero.</summary>
    private static double[] SnapToZero(PointCheck point)
    {
        var model = point.Model;
        double[] flows = point.Flows.ToArray();
        for (int arc = 0; arc < flows.Length; arc++)
        {
            var (part, unit) = point.Units.OfArc(arc);
            bool isNoise = Math.Abs(flows[arc]) <= FlowRounding * point.ReachOf(part) * unit;
            if (isNoise) flows[arc] = Math.Clamp(0, model.Lower[arc], model.Upper[arc]);
        }

        for (int row = 0; point.Rows is { } rows && row < model.RowCount; row++)
        {
            foreach (int arc in rows.ArcsOf(row)) flows[arc] = point.Flows.Span[arc];
        }

        return flows;
    }
}
