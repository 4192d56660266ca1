using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Verification;
using static System.FormattableString;

namespace Noxcb.Engine;

/// <summary>
/// Checks a claim against the model as the user gave it. It shares nothing with the methods but the objective.
/// </summary>
public static class Verifier
{
    /// <summary>The relative violation, gap or reduced gradient that an optimum may have.</summary>
    internal const double Tolerance = Tolerances.Proof;

    /// <summary>The least margin of a certificate whose largest entry is 1.</summary>
    private const double ProofMargin = 1e-9;

    /// <summary>The share of the largest price that rounding may leave in a reduced cost.</summary>
    private const double PriceRounding = 1e-12;

    /// <summary>
    /// Whether a result proves its status for a model, which need not be the one that it came from. An optimum must be
    /// feasible and stationary to a relative 1e-6, and a certificate must hold. Other statuses prove nothing.
    /// </summary>
    public static Verdict Check(Model model, SolveResult result)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(result);
        if (SplitClaims.Lift(model, result) is { } lifted) (model, result) = (lifted.Model, lifted);
        var flows = result.Flows.Span;
        return (result.Status, result.Certificate) switch
        {
            (SolveStatus.Optimal, _) =>
                CheckOptimum(model, flows, result.NodePrices.Span, result.RowPrices.Span, result.Objective),
            (SolveStatus.Infeasible, { } proof) => CheckInfeasible(model, proof.NodePrices.Span, proof.RowPrices.Span),
            (SolveStatus.Unbounded, { } proof) => CheckUnbounded(model, proof.Ray.Span, origin: flows),
            _ => Verdict.Fails($"its status is {result.Status.Word()}, which proves nothing"),
        };
    }

    /// <summary>
    /// An optimum is feasible, and its prices either close the duality gap or leave no reduced gradient.
    /// </summary>
    internal static Verdict CheckOptimum(
        Model model, ReadOnlySpan<double> flows, ReadOnlySpan<double> nodePrices, ReadOnlySpan<double> rowPrices,
        double claimedObjective)
    {
        if ((Malformed("flows", flows, model.ArcCount) ?? MalformedPrices(model, nodePrices, rowPrices)) is { } fault)
        {
            return fault;
        }

        var activity = new Activity(model, flows);
        if (activity.FindViolation(flows) is { } violation) return Verdict.Fails(violation);

        var slopes = new double[model.ArcCount];
        double value = new ModelObjective(model).Evaluate(flows, slopes), scale = Math.Max(1, Math.Abs(value));
        if (!(Math.Abs(value - claimedObjective) <= Tolerance * scale))
        {
            return Verdict.Fails(
                Invariant($"the objective is given as {claimedObjective}, but the flows give {value}"));
        }

        model.SubtractPrices(nodePrices, rowPrices, slopes);
        var measure = new OptimalityMeasure(model.Maximizes ? -1 : 1, Math.Max(1, LargestMagnitude(flows)));
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            measure.Add(slopes[arc], flows[arc], model.Lower[arc], model.Upper[arc], Math.Max(1, Math.Abs(flows[arc])));
        }

        activity.AddTo(ref measure, nodePrices, rowPrices);
        double gap = measure.Gap / scale, residual = measure.Residual / PriceScale(nodePrices, rowPrices);
        return gap <= Tolerance || residual <= Tolerance
            ? new Verdict(true, Invariant($"optimal, objective {value:G12}"))
            : Verdict.Fails(Invariant($"not optimal: relative gap {gap:0.0e0}, reduced gradient {residual:0.0e0}"));
    }

    /// <summary>Farkas: the priced constraints demand more than any flows within their bounds can give.</summary>
    internal static Verdict CheckInfeasible(
        Model model, ReadOnlySpan<double> nodePrices, ReadOnlySpan<double> rowPrices)
    {
        if (MalformedPrices(model, nodePrices, rowPrices) is { } fault) return fault;
        double margin = ProofMargin * Math.Max(LargestMagnitude(nodePrices), LargestMagnitude(rowPrices));
        var slopes = new double[model.ArcCount];
        model.SubtractPrices(nodePrices, rowPrices, slopes);
        return Shortfall(model, nodePrices, rowPrices, slopes, margin) > margin
            ? new Verdict(true, "infeasible, proved by the certificate")
            : Verdict.Fails("the certificate does not prove infeasibility");
    }

    /// <summary>
    /// By how much the priced constraints are missed at best. A slope within the margin meets no infinite bound.
    /// </summary>
    internal static double Shortfall(
        Model model, ReadOnlySpan<double> nodePrices, ReadOnlySpan<double> rowPrices, double[] slopes, double margin)
    {
        double shortfall = Dense.Dot(nodePrices, model.Supplies);
        for (int row = 0; row < model.RowCount; row++)
        {
            shortfall += Least(rowPrices[row], model.RowLower[row], model.RowUpper[row]);
        }

        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            shortfall += Least(slopes[arc], model.Lower[arc], model.Upper[arc]);
        }

        return shortfall;

        double Least(double slope, double lower, double upper)
        {
            double bound = slope > 0 ? lower : upper;
            return double.IsInfinity(bound) && Math.Abs(slope) <= margin ? 0 : slope * bound;
        }
    }

    /// <summary>The value that these prices prove a linear objective cannot beat: the Lagrangian's optimum.</summary>
    internal static double ProveBound(Model model, double[] nodePrices, double[] rowPrices)
    {
        double sense = model.Maximizes ? -1 : 1;
        var objective = new ModelObjective(model);
        double[] slopes = Array.ConvertAll(objective.LinearCosts, cost => sense * cost);
        model.SubtractPrices(nodePrices, rowPrices, slopes);
        double margin = PriceRounding * Math.Max(LargestMagnitude(nodePrices), LargestMagnitude(rowPrices));
        return objective.Constant + (sense * Shortfall(model, nodePrices, rowPrices, slopes, margin));
    }

    /// <summary>A ray meets no bound, and the objective still improves far along it.</summary>
    /// <param name="model">The model.</param>
    /// <param name="ray">The change of each flow.</param>
    /// <param name="origin">Where the ray starts, which matters to a nonlinear objective; by default near zero.</param>
    internal static Verdict CheckUnbounded(Model model, ReadOnlySpan<double> ray, ReadOnlySpan<double> origin = default)
    {
        if (Malformed("ray", ray, model.ArcCount) is { } fault) return fault;
        double largest = LargestMagnitude(ray);
        if (largest == 0) return Verdict.Fails("the ray is zero");
        double[] direction = ray.ToArray();
        for (int arc = 0; arc < direction.Length; arc++) direction[arc] /= largest;
        if (new Activity(model, direction).FindBlock(direction, ProofMargin) is { } block) return Verdict.Fails(block);

        var objective = new ModelObjective(model);
        var point = new double[ray.Length];
        var gradient = new double[ray.Length];
        foreach (double distance in (ReadOnlySpan<double>)[1e9, 1e12])
        {
            for (int arc = 0; arc < point.Length; arc++)
            {
                double start = origin.IsEmpty ? 0 : origin[arc];
                point[arc] = Math.Clamp(start + (distance * direction[arc]), model.Lower[arc], model.Upper[arc]);
            }

            objective.Evaluate(point, gradient);
            double slope = gradient.Zip(direction, (derivative, change) => derivative * change).Sum();
            if (!((model.Maximizes ? -slope : slope) < -ProofMargin))
            {
                return Verdict.Fails("the ray does not improve the objective");
            }
        }

        return new Verdict(true, "unbounded, proved by the ray");
    }

    /// <summary>The thesis's θ(π), (5.24).</summary>
    private static double PriceScale(ReadOnlySpan<double> nodePrices, ReadOnlySpan<double> rowPrices)
    {
        double total = 0;
        foreach (double price in nodePrices) total += Math.Abs(price);
        foreach (double price in rowPrices) total += Math.Abs(price);
        return Math.Max(1, total / Math.Sqrt(Math.Max(1, nodePrices.Length + rowPrices.Length)));
    }

    private static double LargestMagnitude(ReadOnlySpan<double> values) =>
        values.IsEmpty ? 0 : Math.Abs(System.Numerics.Tensors.TensorPrimitives.MaxMagnitude(values));

    private static Verdict? MalformedPrices(
        Model model, ReadOnlySpan<double> nodePrices, ReadOnlySpan<double> rowPrices) =>
        Malformed("node prices", nodePrices, model.NodeCount) ?? Malformed("row prices", rowPrices, model.RowCount);

    private static Verdict? Malformed(string name, ReadOnlySpan<double> values, int expected)
    {
        if (values.Length != expected)
        {
            return Verdict.Fails($"{name}: {values.Length} values, but the model needs {expected}");
        }

        return double.IsFinite(LargestMagnitude(values))
            ? null
            : Verdict.Fails($"{name}: a value is not a finite number");
    }
}
