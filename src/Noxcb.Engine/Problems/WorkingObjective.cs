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
    /// A flow may be reported just off a singular bound if that changes the objective by a smaller share.
    /// </summary>
    private const double NegligibleChange = 1e-9;

    private readonly ModelObjective objective;
    private readonly Tally tally;
    private readonly int[] arcs;
    private readonly double[] flows;
    private readonly double[] gradient;
    private readonly double sense;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly Singularities singularities;

    /// <summary>The arcs that are known to have no finite slope on a bound.</summary>
    private readonly HashSet<int> singularArcs = [];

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
        singularities = new Singularities(model);
        gradient = new double[model.ArcCount];
        lower = model.Lower;
        upper = model.Upper;
        sense = model.Maximizes ? -1 : 1;
        if (Array.TrueForAll(model.Expressions, batch => batch.IsQuadratic)) return;
        FindSingularArcs(lower);
        FindSingularArcs(upper);
    }

    public bool IsLinear => objective.IsLinear;

    public bool IsQuadratic => objective.IsQuadratic;

    public bool HasHessian => objective.HasHessian;

    /// <summary>What a value of the user's linear objective means for c·x, if no arc was removed.</summary>
    public double ToLinearPart(double value) => sense * (value - objective.Constant);

    /// <summary>A linear objective's cost for each arc, and its constant with the cost of the removed arcs.</summary>
    public (double[] Costs, double Constant) ListLinearCosts()
    {
        var costs = new double[arcs.Length];
        Scatter(costs);
        double constant = objective.Constant + Dense.Dot(objective.LinearCosts, flows);
        Gather(objective.LinearCosts, costs);
        TensorPrimitives.Multiply(costs, sense, costs);
        return (costs, sense * constant);
    }

    /// <summary>
    /// Sets the first entries of the gradient, one per arc, and returns the value; NaN if either is not finite.
    /// </summary>
    public double Evaluate(double[] values, double[] slopes)
    {
        tally[Counted.Evaluations]++;
        Scatter(values);
        double value = EvaluateWithinBounds(flows, gradient);
        if (arcs.Length == flows.Length) gradient.CopyTo(slopes, 0);
        else Gather(gradient, slopes);
        return value;
    }

    /// <summary>
    /// Sets the slopes of all the model's arcs, for a point to report. It moves the flows to where it evaluated them.
    /// </summary>
    public void EvaluateWhole(double[] allFlows, double[] slopes)
    {
        double value = EvaluateWithinBounds(allFlows, slopes);
        if (singularArcs.Count > 0 && !double.IsNaN(value)) LeaveSingularBounds(allFlows, slopes, value);
    }

    public Hessian? CreateHessianIfCurved() => IsLinear ? null : CreateHessian();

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
        for (int k = 0; k < arcs.Length; k++) hessian.Diagonal[k] = sense * whole.Diagonal[arcs[k]];
        for (int k = 0; k < keptPairs.Length; k++) hessian.Couplings[k] = sense * whole.Couplings[keptPairs[k]];
        hessian.RankOneWeight = sense * whole.RankOneWeight;
    }

    /// <summary>
    /// The arcs whose slopes can change, or null if some term couples two arcs or hides its curvature.
    /// </summary>
    public int[]? ListCurvedArcs()
    {
        if (!objective.Terms.All(term => term.IsSeparable)) return null;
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
        if (!AreFinite(curved))
        {
            objective.Evaluate(flows, gradient);
            objective.EvaluateHessian(flows, wholeHessian);
        }

        foreach (int k in curved) (slopes[k], curvatures[k]) = (sense * gradient[arcs[k]], sense * diagonal[arcs[k]]);
    }

    /// <summary>Where the value is not finite on a bound, as log x is not, the one next to it stands in.</summary>
    private double EvaluateWithinBounds(double[] allFlows, double[] slopes)
    {
        TensorPrimitives.MaxNumber<double>(allFlows, lower, allFlows);
        TensorPrimitives.MinNumber<double>(allFlows, upper, allFlows);
        if (singularArcs.Count > 0) SettleOnSingularBounds(allFlows);
        double value = objective.EvaluateExactly(allFlows, slopes);
        if (!double.IsFinite(value + Dense.LargestMagnitude(slopes))) value = Mend(value, allFlows, slopes);
        if (sense < 0) TensorPrimitives.Negate<double>(slopes, slopes);
        return sense * value;
    }

    /// <summary>
    /// A step towards a singular bound usually ends a rounding short of it, so it must be known before.
    /// </summary>
    private void FindSingularArcs(double[] bounds)
    {
        double[] corner =
            [.. bounds.Select((bound, arc) => double.IsFinite(bound) ? bound : Math.Clamp(0, lower[arc], upper[arc]))];
        objective.EvaluateExactly(corner, gradient);
        if (!Singularities.AreFinite(gradient)) BlameBounds(corner, gradient);
    }

    private double Mend(double value, double[] allFlows, double[] slopes)
    {
        BlameBounds(allFlows, slopes);
        double nearby = objective.MendSlopes(allFlows, slopes);
        if (!double.IsFinite(value)) value = nearby;
        return double.IsFinite(value + Dense.LargestMagnitude(slopes)) ? value : double.NaN;
    }

    /// <summary>
    /// Notes the singular arcs. If only the value is not finite, any arc on a bound may be the cause.
    /// </summary>
    private void BlameBounds(double[] allFlows, double[] slopes)
    {
        bool suspectsAll = Singularities.AreFinite(slopes);
        for (int arc = 0; arc < slopes.Length; arc++)
        {
            if (lower[arc] == upper[arc] || (allFlows[arc] != lower[arc] && allFlows[arc] != upper[arc])) continue;
            if (suspectsAll) slopes[arc] = double.NaN;
            if (!double.IsFinite(slopes[arc])) singularArcs.Add(arc);
        }
    }

    /// <summary>
    /// The optimum of a function that curves up from its bound, as x·log x does, is never quite on it, and only a flow
    /// that is not has a slope for others to check. One that curves down, as √x does, stays exactly there.
    /// </summary>
    private void LeaveSingularBounds(double[] allFlows, double[] slopes, double value)
    {
        var exact = new double[slopes.Length];
        bool hasValue = !double.IsNaN(objective.EvaluateExactly(allFlows, exact));
        if (!hasValue) BlameBounds(allFlows, exact);
        double[] inside = singularities.StepAside(allFlows, exact, side: 1);
        var further = new double[slopes.Length];
        var twiceAsFar = inside.Select((moved, arc) => Math.Clamp((2 * moved) - allFlows[arc], lower[arc], upper[arc]));
        objective.Evaluate([.. twiceAsFar], further);
        foreach (int arc in singularArcs)
        {
            double bend = ((sense * further[arc]) - slopes[arc]) * (inside[arc] - allFlows[arc]);
            bool isNegligible = bend < NegligibleChange * Math.Max(1, Math.Abs(value));
            if (!hasValue || (bend > 0 && isNegligible)) allFlows[arc] = inside[arc];
        }
    }

    /// <summary>Rounding leaves flows such as 1e-17, where √x has a far steeper slope than its stand-in at 0.</summary>
    private void SettleOnSingularBounds(double[] allFlows)
    {
        foreach (int arc in singularArcs)
        {
            double bound = allFlows[arc] - lower[arc] < upper[arc] - allFlows[arc] ? lower[arc] : upper[arc];
            if (Math.Abs(allFlows[arc] - bound) < singularities.MarginAt(arc, bound)) allFlows[arc] = bound;
        }
    }

    private bool AreFinite(int[] curved)
    {
        double total = 0;
        foreach (int k in curved) total += gradient[arcs[k]] + wholeHessian!.Diagonal[arcs[k]];
        return double.IsFinite(total);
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
