using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Problems;

/// <summary>
/// The objective as the methods see it: always minimised, a function of the arcs that presolve left, and never
/// evaluated outside the bounds. It holds work space, so methods that run at once need one each.
/// </summary>
internal sealed class WorkingObjective
{
    /// <summary>
    /// How far inside its bounds a function such as x·log x is evaluated, once it has failed on them.
    /// </summary>
    private const double Margin = 1e-12;

    private readonly ModelObjective objective;
    private readonly Tally tally;
    private readonly int[] arcs;
    private readonly double[] flows;
    private readonly double[] gradient;
    private readonly double sense;
    private double[] lower;
    private double[] upper;
    private bool avoidsBounds;
    private Hessian? wholeHessian;
    private int[] keptPairs = [];

    /// <summary>The objective of all of a model's arcs.</summary>
    public WorkingObjective(Model model, Tally tally)
        : this(model, [.. Enumerable.Range(0, model.ArcCount)], new double[model.ArcCount], tally)
    {
    }

    /// <param name="model">The user's model.</param>
    /// <param name="arcs">The model's number for each arc of the working problem, ascending.</param>
    /// <param name="flows">The flows of the other arcs, in an array that this object may overwrite.</param>
    /// <param name="tally">Counts the evaluations.</param>
    public WorkingObjective(Model model, int[] arcs, double[] flows, Tally tally)
    {
        this.tally = tally;
        this.arcs = arcs;
        this.flows = flows;
        objective = new ModelObjective(model);
        gradient = new double[model.ArcCount];
        lower = model.Lower;
        upper = model.Upper;
        sense = model.Maximizes ? -1 : 1;
    }

    public bool IsLinear => objective.IsLinear;

    public bool IsQuadratic => objective.IsQuadratic;

    public bool HasHessian => objective.HasHessian;

    /// <summary>What a value of the user's linear objective means for c·x, if no arc was removed.</summary>
    public double ToLinearPart(double value) => sense * (value - objective.Constant);

    /// <summary>
    /// Sets the first entries of the gradient, one per arc, and returns the value; NaN if either is not finite.
    /// </summary>
    public double Evaluate(double[] values, double[] slopes)
    {
        tally[Counted.Evaluations]++;
        Scatter(values);
        double value = EvaluateWhole(flows, gradient);
        if (arcs.Length == flows.Length) gradient.CopyTo(slopes, 0);
        else Gather(gradient, slopes);
        return value;
    }

    /// <summary>The same over all of the model's arcs. It moves the flows to where it evaluated them.</summary>
    public double EvaluateWhole(double[] allFlows, double[] slopes)
    {
        TensorPrimitives.MaxNumber<double>(allFlows, lower, allFlows);
        TensorPrimitives.MinNumber<double>(allFlows, upper, allFlows);
        double value = sense * objective.Evaluate(allFlows, slopes);
        if (sense < 0) TensorPrimitives.Negate<double>(slopes, slopes);
        if (double.IsFinite(value + Dense.LargestMagnitude(slopes))) return value;
        return AvoidBounds() ? EvaluateWhole(allFlows, slopes) : double.NaN;
    }

    public Hessian CreateHessian()
    {
        wholeHessian ??= objective.CreateHessian();
        var newNumbers = Buffers.Filled(flows.Length, -1);
        for (int k = 0; k < arcs.Length; k++) newNumbers[arcs[k]] = k;
        var pairs = Array.ConvertAll(
            wholeHessian.Pairs, pair => (First: newNumbers[pair.First], Second: newNumbers[pair.Second]));
        keptPairs = [.. Enumerable.Range(0, pairs.Length).Where(k => pairs[k].First >= 0 && pairs[k].Second >= 0)];
        double[] vector = wholeHessian.RankOneVector;
        return new Hessian(
            arcs.Length, Array.ConvertAll(keptPairs, k => pairs[k]), vector.Length == 0
                ? []
                : Array.ConvertAll(arcs, arc => vector[arc]));
    }

    /// <summary>
    /// Fills a Hessian from <see cref="CreateHessian"/>, at the point of the last <see cref="Evaluate"/>.
    /// </summary>
    public void EvaluateHessian(Hessian hessian)
    {
        var whole = wholeHessian!;
        objective.EvaluateHessian(flows, whole);
        if (!double.IsFinite(Dense.LargestMagnitude(whole.Diagonal) + Dense.LargestMagnitude(whole.Couplings))
            && AvoidBounds())
        {
            EvaluateWhole(flows, gradient);
            objective.EvaluateHessian(flows, whole);
        }

        for (int k = 0; k < arcs.Length; k++) hessian.Diagonal[k] = sense * whole.Diagonal[arcs[k]];
        for (int k = 0; k < keptPairs.Length; k++) hessian.Couplings[k] = sense * whole.Couplings[keptPairs[k]];
        hessian.RankOneWeight = sense * whole.RankOneWeight;
    }

    /// <summary>
    /// The arcs whose slopes can change, or null if some term couples two arcs or hides its curvature.
    /// </summary>
    public int[]? ListCurvedArcs()
    {
        if (!HasHessian || objective.Terms.Any(term => term.Pairs.Length > 0)) return null;
        var isCurved = new bool[flows.Length];
        foreach (int arc in objective.Terms.SelectMany(term => term.CurvedArcs ?? arcs)) isCurved[arc] = true;
        return [.. Enumerable.Range(0, arcs.Length).Where(k => isCurved[arcs[k]])];
    }

    /// <summary>Renews the derivatives of those arcs alone, after one <see cref="EvaluateHessian"/>.</summary>
    public void EvaluateCurved(int[] curved, double[] values, double[] slopes, double[] curvatures)
    {
        double[] diagonal = wholeHessian!.Diagonal;
        foreach (int k in curved)
        {
            int arc = arcs[k];
            flows[arc] = Math.Clamp(values[k], lower[arc], upper[arc]);
            gradient[arc] = objective.LinearCosts[arc];
            diagonal[arc] = 0;
        }

        objective.AddTerms(flows, gradient, wholeHessian);
        foreach (int k in curved) (slopes[k], curvatures[k]) = (sense * gradient[arcs[k]], sense * diagonal[arcs[k]]);
    }

    private bool AvoidBounds()
    {
        if (avoidsBounds) return false;
        avoidsBounds = true;
        lower = [.. lower];
        upper = [.. upper];
        for (int arc = 0; arc < lower.Length; arc++)
        {
            double room = (upper[arc] - lower[arc]) / 4;
            if (double.IsFinite(lower[arc])) lower[arc] += Math.Min(room, Margin * (1 + Math.Abs(lower[arc])));
            if (double.IsFinite(upper[arc])) upper[arc] -= Math.Min(room, Margin * (1 + Math.Abs(upper[arc])));
        }

        return true;
    }

    private void Scatter(double[] values)
    {
        if (arcs.Length == flows.Length) Array.Copy(values, flows, flows.Length);
        else for (int k = 0; k < arcs.Length; k++) flows.At(arcs[k]) = values.At(k);
    }

    private void Gather(double[] whole, double[] part)
    {
        for (int k = 0; k < arcs.Length; k++) part.At(k) = whole.At(arcs[k]);
    }
}
