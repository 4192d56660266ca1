using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.NonlinearRows;

/// <summary>Restates one row's terms as an objective, so that whatever is known of objectives serves for it.</summary>
internal static class RowObjective
{
    /// <summary>A model with no constraints over the terms' own arcs, and the whole model's number for each.</summary>
    public static (Model Model, int[] Arcs) Of(Expression[] terms, double[] lower, double[] upper)
    {
        int[] arcs = [.. terms.SelectMany(term => term.Arcs).Distinct().Order()];
        var own = new TermCollector();
        foreach (var term in terms)
        {
            own.Add(term.Substitute(flow => Expression.Flow(Array.BinarySearch(arcs, flow.Index))));
        }

        var model = new Model
        {
            Supplies = [0],
            Tails = new int[arcs.Length],
            Heads = new int[arcs.Length],
            Lower = Array.ConvertAll(arcs, arc => lower[arc]),
            Upper = Array.ConvertAll(arcs, arc => upper[arc]),
            Costs = new double[arcs.Length],
            Expressions = own.ToBatches(),
        };
        return (model, arcs);
    }
}
