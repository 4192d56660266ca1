using Noxcb.Engine.Objectives;
using Noxcb.Engine.Verification;

namespace Noxcb.Engine.Analysis;

/// <summary>The figures that the tables of a solution derive from it.</summary>
internal static class SolutionView
{
    /// <summary>Empty when the flows lie outside their bounds, where the objective must not be evaluated.</summary>
    public static double[] GradientAt(this Model model, SolveResult result)
    {
        if (!double.IsFinite(result.Objective)) return [];
        var gradient = new double[model.ArcCount];
        new ModelObjective(model).Evaluate(result.Flows.Span, gradient);
        return gradient;
    }

    /// <summary>Empty in the same case, and when a solve stopped before it had prices.</summary>
    public static double[] ReducedCostsAt(this Model model, SolveResult result)
    {
        if (result.NodePrices.Length != model.NodeCount || result.RowPrices.Length != model.RowCount) return [];
        double[] reduced = model.GradientAt(result);
        if (reduced.Length > 0) Verifier.SubtractPrices(model, result.NodePrices.Span, result.RowPrices.Span, reduced);
        return reduced;
    }
}
