using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Presolve;

/// <summary>Restates an objective for flows that are multiples of the model's own.</summary>
internal static class ObjectiveScaling
{
    /// <summary>The thesis's families and the user's code take the flows as they are.</summary>
    public static bool CanScale(Model model) =>
        model.Family.Kind is CostFamilyKind.Linear or CostFamilyKind.Fractional && model.UserObjectives.Length == 0;

    /// <param name="model">The model whose objective is restated. Its constraints are copied as they are.</param>
    /// <param name="multiples">Each new flow per unit of the old. Any beyond the model's arcs cost nothing.</param>
    /// <param name="earlier">The same call on a model of the same shape, whose expressions may be reused.</param>
    public static Model Apply(Model model, double[] multiples, (Model Given, Model Scaled)? earlier) => new(model)
    {
        Costs = Divide(model.Costs, multiples),
        Denominator = model.Denominator.Length == 0 ? [] : Divide(model.Denominator, multiples),
        QuadraticTerms = Array.ConvertAll(model.QuadraticTerms, term =>
            term with { Coefficient = term.Coefficient / (multiples[term.FirstArc] * multiples[term.SecondArc]) }),
        Expressions = earlier is var (given, scaled) && given.Expressions == model.Expressions
            ? scaled.Expressions
            : Substitute(model.Expressions, multiples),
    };

    private static double[] Divide(double[] coefficients, double[] multiples)
    {
        var quotients = new double[multiples.Length];
        for (int arc = 0; arc < coefficients.Length; arc++) quotients[arc] = coefficients[arc] / multiples[arc];
        return quotients;
    }

    private static TermBatch[] Substitute(TermBatch[] batches, double[] multiples) =>
        [.. batches.SelectMany(batch => Substitute(batch, multiples))];

    private static TermBatch[] Substitute(TermBatch batch, double[] multiples)
    {
        bool isUnchanged = batch.Inputs.Length > 0
            ? !multiples.ContainsAnyExcept(1)
            : batch.Arcs.SelectMany(arcs => arcs).All(arc => multiples[arc] == 1);
        if (isUnchanged) return [batch];
        var collector = new TermCollector();
        foreach (var term in batch.Terms)
        {
            collector.Add(term.Substitute(flow =>
                Expression.Apply(Operation.Divide, [flow, Expression.Constant(multiples[flow.Index])])));
        }

        return collector.ToBatches();
    }
}
