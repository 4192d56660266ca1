using System.Runtime.CompilerServices;

namespace Noxcb.Engine.Objectives;

/// <summary>Decides whether a local optimum is sure to be global. "No" means only that no proof was found.</summary>
internal static class Convexity
{
    /// <summary>A model never changes, and a solve asks about it more than once.</summary>
    private static readonly ConditionalWeakTable<Model, StrongBox<bool>> Answers = [];

    public static bool IsKnown(Model model) => Answers.GetValue(model, key => new(Prove(key))).Value;

    private static bool Prove(Model model)
    {
        if (model.Commodities is { } shared) model = new LinkObjective(model, shared).Totals;
        var objective = new ModelObjective(model);
        double sense = model.Maximizes ? -1 : 1;

        // A ratio of linear functions is monotone along every line.
        if (objective.Terms is [] or [Ratio]) return objective.IsLinear || !objective.LinearCosts.ContainsAnyExcept(0);
        if (!objective.Terms.All(term => term.IsQuadratic || IsConvex(term))) return false;

        // Squares of long sums are proved far sooner by their form than by their Hessian.
        bool isPlain = objective.Terms.Any(term => term is CompositeTerm)
            && objective.Terms.All(term => !term.IsQuadratic || IsConvex(term));
        return isPlain || Semidefiniteness.IsProved(objective.QuadraticPart(), model, sense);

        bool IsConvex(ObjectiveTerm term) => term is NamurCouplings
            ? sense * model.Family.Second > 0 && model.Family.Third > 0
            : term.Formulas?.All(formula => Curvature.Of(formula, model).Times(sense).IsConvex) == true;
    }
}
