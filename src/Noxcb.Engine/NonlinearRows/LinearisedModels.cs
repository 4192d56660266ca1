using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.NonlinearRows;

/// <summary>Models with linear rows that stand in for one with nonlinear rows. The rows keep their numbers.</summary>
internal static class LinearisedModels
{
    /// <summary>The share of its terms by which a tangent is loosened, so that rounding cannot make it cut.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Each row replaced by its tangent at a point.</summary>
    public static Model Tangent(RowEvaluator rows, RowPoint point)
    {
        var model = rows.Model;
        return new Model(model)
        {
            RowFunctions = null,
            SideRows = SparsePatterns.WithoutZeros(rows.JacobianAt(point)),
            RowLower = [.. model.RowLower.Select((bound, row) => bound - point.OffsetOf(row))],
            RowUpper = [.. model.RowUpper.Select((bound, row) => bound - point.OffsetOf(row))],
        };
    }

    /// <summary>The rows that have functions lose their bounds.</summary>
    public static Model WithoutFunctions(Model model)
    {
        var functions = model.RowFunctions!;
        double[] lower = [.. model.RowLower], upper = [.. model.RowUpper];
        var rows = functions.Batches.SelectMany(batch => batch.Rows)
            .Concat(functions.Constants.Select(constant => constant.Row))
            .Concat(functions.CodedRows);
        foreach (int row in rows) (lower[row], upper[row]) = (double.NegativeInfinity, double.PositiveInfinity);
        return new Model(model) { RowFunctions = null, RowLower = lower, RowUpper = upper };
    }

    /// <summary>
    /// A model that holds every feasible point, so that a proof of its infeasibility is one of the true model's. A
    /// convex row lies above its tangent, which may therefore keep the upper bound, and a concave one below. Every
    /// other bound is dropped, as all are if the flows give no tangents.
    /// </summary>
    public static Model Outer(Model model, ReadOnlySpan<double> flows)
    {
        if (!model.HasNonlinearRows) return model;
        if (flows.Length != model.ArcCount || !Singularities.AreFinite(flows)) return WithoutFunctions(model);
        var rows = new RowEvaluator(model);
        var point = rows.NewPoint();

        // A slope from next to a singularity is no subgradient at it.
        rows.EvaluateExactly(flows, point);
        if (!point.IsFinite) return WithoutFunctions(model);
        var tangent = Tangent(rows, point);
        var convexity = RowConvexity.Of(model);
        foreach (int row in rows.Rows)
        {
            double margin = Rounding * (point.Sizes[row] + Math.Abs(point.OffsetOf(row)));
            tangent.RowUpper[row] = double.IsFinite(model.RowUpper[row]) && convexity.IsConvex(row, 1)
                ? tangent.RowUpper[row] + margin
                : double.PositiveInfinity;
            tangent.RowLower[row] = double.IsFinite(model.RowLower[row]) && convexity.IsConvex(row, -1)
                ? tangent.RowLower[row] - margin
                : double.NegativeInfinity;
        }

        return tangent;
    }

    /// <summary>
    /// A model whose every point is one of the true model's: the arcs that any function depends on are fixed.
    /// </summary>
    public static Model Inner(Model model, ReadOnlySpan<double> flows)
    {
        var rows = new RowEvaluator(model);
        var point = rows.At(flows);
        double[] lower = [.. model.Lower], upper = [.. model.Upper];
        foreach (int row in rows.Rows)
        {
            if (double.IsInfinity(model.RowLower[row]) && double.IsInfinity(model.RowUpper[row])) continue;
            foreach (int arc in rows.ArcsOf(row)) lower[arc] = upper[arc] = point.Flows[arc];
        }

        Array.Clear(point.Slopes.Values);
        return new Model(Tangent(rows, point)) { Lower = lower, Upper = upper };
    }
}
