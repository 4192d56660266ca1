namespace Noxcb.Engine.Objectives;

/// <summary>Decides whether a local optimum is sure to be global. "No" means only that no proof was found.</summary>
internal static class Convexity
{
    private const double Rounding = 1e-10;
    private const long MostWork = 20_000_000;

    public static bool IsKnown(Model model)
    {
        var objective = new ModelObjective(model);
        double sense = model.Maximizes ? -1 : 1;

        // A ratio of linear functions is monotone along every line.
        if (objective.Terms is [] or [Ratio]) return objective.IsLinear || !objective.LinearCosts.ContainsAnyExcept(0);
        bool restIsConvex = objective.Terms.All(term => term.IsQuadratic || term is BatchTerm
            || (term is NamurCouplings && sense * model.Family.Second > 0 && model.Family.Third > 0));
        return restIsConvex
            && model.Expressions.Where(batch => !batch.IsQuadratic).SelectMany(batch => batch.Terms)
                .All(term => Curvature.Of(term, model).Times(sense).IsConvex)
            && IsSemidefinite(objective.QuadraticPart(), model, sense);
    }

    /// <summary>Symmetric elimination, fewest neighbours first, which must meet no negative pivot.</summary>
    private static bool IsSemidefinite(Hessian hessian, Model model, double sense)
    {
        double[] diagonal = [.. hessian.Diagonal.Select((entry, arc) => IsFree(arc) ? sense * entry : 0)];
        double[] sizes = Array.ConvertAll(diagonal, Math.Abs);
        if (Array.Exists(diagonal, entry => entry < 0)) return false;
        var neighbours = new Dictionary<int, Dictionary<int, double>>();
        foreach (var ((first, second), coupling) in hessian.Pairs.Zip(hessian.Couplings))
        {
            if (!IsFree(first) || !IsFree(second)) continue;
            Add(first, second, sense * coupling);
            Add(second, first, sense * coupling);
        }

        if (neighbours.All(row => row.Value.Values.Sum(Math.Abs) <= (1 + Rounding) * diagonal[row.Key])) return true;
        long work = 0;
        foreach (var (arc, row) in neighbours.OrderBy(entry => entry.Value.Count).ToList())
        {
            double pivot = diagonal[arc] + (Rounding * sizes[arc]);
            if (pivot < 0 || (work += (long)row.Count * row.Count) > MostWork) return false;
            foreach (var (other, entry) in row.Where(pair => pair.Value != 0))
            {
                diagonal[other] -= entry * entry / pivot;
                foreach (var (third, next) in row.Where(pair => pair.Key != other))
                {
                    Add(other, third, -entry * next / pivot);
                }
            }

            foreach (int other in row.Keys) neighbours[other].Remove(arc);
        }

        return true;

        bool IsFree(int arc) => model.Lower[arc] < model.Upper[arc];

        void Add(int first, int second, double value)
        {
            if (!neighbours.TryGetValue(first, out var row)) neighbours[first] = row = [];
            row[second] = row.GetValueOrDefault(second) + value;
        }
    }
}
