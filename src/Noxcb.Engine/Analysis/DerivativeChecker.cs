using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine;

/// <summary>
/// Compares a model's derivatives with finite differences, to find mistakes in an <see cref="IObjective"/> or in
/// <see cref="IRowFunctions"/>.
/// </summary>
public static class DerivativeChecker
{
    private const double RelativeStep = 1e-5;
    private const double Rounding = 1e-14;

    /// <summary>
    /// Lists the derivatives at <paramref name="flows"/> that disagree with their estimates, second derivatives
    /// missing from a pattern included. Of the side rows, it checks the first derivatives. It takes two evaluations per
    /// arc, all within the arcs' bounds.
    /// </summary>
    /// <param name="model">The model whose whole objective and side rows are checked.</param>
    /// <param name="flows">A point within the bounds. It need not balance at the nodes.</param>
    /// <param name="tolerance">The difference to accept, relative to the derivative or to 1 if that is larger.</param>
    public static IReadOnlyList<DerivativeMismatch> Check(
        Model model, ReadOnlySpan<double> flows, double tolerance = 1e-5)
    {
        ArgumentNullException.ThrowIfNull(model);
        RequireWithinBounds(model, flows);
        var objective = new ModelObjective(model);
        var rows = model.HasNonlinearRows ? new RowEvaluator(model) : null;
        var center = new Sample(flows, rows);
        var near = new Sample(flows, rows);
        var far = new Sample(flows, rows);
        center.Evaluate(objective);
        var hessian = objective.HasHessian ? objective.CreateHessian() : null;
        if (hessian is not null) objective.EvaluateHessian(flows, hessian);

        var mismatches = new List<DerivativeMismatch>();
        var unit = new double[flows.Length];
        var column = new double[flows.Length];
        for (int arc = 0; arc < flows.Length; arc++)
        {
            double step = StepWithinBounds(flows[arc], model.Lower[arc], model.Upper[arc]);
            if (step == 0) continue;
            near.EvaluateMoved(objective, arc, step);
            far.EvaluateMoved(objective, arc, 2 * step);
            Compare(arc, null, center.Gradient[arc], center.Value, near.Value, far.Value, step);
            if (rows is not null) CompareRows(arc, step);
            if (hessian is null) continue;
            unit[arc] = 1;
            hessian.Multiply(unit, column);
            unit[arc] = 0;
            for (int other = arc; other < flows.Length; other++)
            {
                Compare(
                    arc, other, column[other], center.Gradient[other], near.Gradient[other], far.Gradient[other], step);
            }
        }

        return mismatches;

        void CompareRows(int arc, double step)
        {
            var (here, beside, beyond) = (center.Rows!, near.Rows!.Values, far.Rows!.Values);
            foreach (int row in rows.Rows)
            {
                int place = here.Slopes.IndicesOf(row).IndexOf(arc);
                double given = place < 0 ? 0 : here.Slopes.ValuesOf(row)[place];
                Compare(arc, null, given, here.Values[row], beside[row], beyond[row], step, row);
            }
        }

        // A one-sided difference of second order works at a bound as well as between bounds.
        void Compare(
            int arc, int? other, double given, double atCenter, double atNear, double atFar, double step,
            int? row = null)
        {
            double estimate = ((4 * atNear) - (3 * atCenter) - atFar) / (2 * step);
            double allowed = (tolerance * Math.Max(1, Math.Abs(estimate))) + (Rounding * Math.Abs(atCenter / step));
            if (!(Math.Abs(given - estimate) <= allowed))
            {
                mismatches.Add(new DerivativeMismatch(arc, other, given, estimate) { Row = row });
            }
        }
    }

    private static void RequireWithinBounds(Model model, ReadOnlySpan<double> flows)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(flows.Length, model.ArcCount);
        for (int arc = 0; arc < flows.Length; arc++)
        {
            if (flows[arc] >= model.Lower[arc] && flows[arc] <= model.Upper[arc]) continue;
            throw new ArgumentException($"The flow on arc {arc} lies outside its bounds.", nameof(flows));
        }
    }

    private static double StepWithinBounds(double flow, double lower, double upper)
    {
        double wanted = RelativeStep * Math.Max(1, Math.Abs(flow));
        return upper - flow >= flow - lower
            ? Math.Min(wanted, (upper - flow) / 4)
            : -Math.Min(wanted, (flow - lower) / 4);
    }

    private sealed class Sample(ReadOnlySpan<double> flows, RowEvaluator? rows)
    {
        private readonly double[] point = flows.ToArray();

        public double[] Gradient { get; } = new double[flows.Length];

        public double Value { get; private set; }

        public RowPoint? Rows { get; } = rows?.NewPoint();

        public void Evaluate(ModelObjective objective)
        {
            Value = objective.Evaluate(point, Gradient);
            rows?.Evaluate(point, Rows!);
        }

        public void EvaluateMoved(ModelObjective objective, int arc, double step)
        {
            double original = point[arc];
            point[arc] += step;
            Evaluate(objective);
            point[arc] = original;
        }
    }
}

/// <summary>A derivative that disagrees with its finite-difference estimate.</summary>
/// <param name="Arc">The arc whose flow was varied.</param>
/// <param name="SecondArc">The other arc of a second derivative, or null for a first derivative.</param>
/// <param name="Given">What the function returned.</param>
/// <param name="Estimate">What the differences suggest.</param>
public readonly record struct DerivativeMismatch(int Arc, int? SecondArc, double Given, double Estimate)
{
    /// <summary>The side row whose function it is, or null for the objective.</summary>
    public int? Row { get; internal init; }
}
