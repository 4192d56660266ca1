using System.Numerics.Tensors;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// A model's whole objective, as the user stated it. It holds work space, so each thread needs its own.
/// </summary>
internal sealed class ModelObjective
{
    private readonly List<ObjectiveTerm> terms = [];
    private readonly double[] rankOneVector = [];
    private readonly Singularities singularities;

    public ModelObjective(Model model)
    {
        var (kind, first, second, third) = model.Family;
        int arcCount = model.ArcCount;
        singularities = new Singularities(model);
        LinearCosts = model.Costs;
        Constant = model.Constant;
        if (arcCount == 0 && kind == CostFamilyKind.Namur) Constant += 1e4 / (second * third);
        if (arcCount == 0 && kind == CostFamilyKind.Fractional) Constant += first / second;
        if (arcCount == 0) return;

        double[]? squares = model.QuadraticTerms.Length > 0 ? new double[arcCount] : null;
        if (kind == CostFamilyKind.Eio1)
        {
            LinearCosts = Array.ConvertAll(model.Costs, cost => first * cost);
            if (second != 0) squares = Array.ConvertAll(LinearCosts, cost => second * cost);
            if (third != 0) terms.Add(new Eio1Products(LinearCosts, third));
        }
        else if (kind == CostFamilyKind.Namur)
        {
            LinearCosts = new double[arcCount];
            squares = Array.ConvertAll(model.Costs, _ => 1 / first);
            var couplings = new NamurCouplings(arcCount, second, third);
            rankOneVector = couplings.Signs;
            terms.Add(couplings);
        }
        else if (kind == CostFamilyKind.Fractional)
        {
            LinearCosts = new double[arcCount];
            terms.Add(new Ratio(model));
        }

        if (Array.Exists(model.Expressions, batch => batch.IsLinear)) LinearCosts = [.. LinearCosts];
        foreach (var batch in model.Expressions)
        {
            if (batch.IsLinear) Constant += new BatchTerm(batch).Add(new double[arcCount], LinearCosts);
            else if (batch.Inputs.Length == 0) terms.Add(new BatchTerm(batch));
        }

        if (Array.FindAll(model.Expressions, batch => batch.Inputs.Length > 0) is [_, ..] ofSums)
        {
            var composite = new CompositeTerm(ofSums, arcCount, mayUseRankOne: rankOneVector.Length == 0);
            if (rankOneVector.Length == 0) rankOneVector = composite.RankOneVector;
            terms.Add(composite);
        }

        if (squares is not null) terms.Add(new QuadraticForm(squares, model.QuadraticTerms));
        terms.AddRange(model.UserObjectives.Select(objective => new UserTerm(objective, arcCount)));
    }

    public double[] LinearCosts { get; }

    public bool IsLinear => terms.Count == 0;

    /// <summary>Whether the Hessian is the same everywhere.</summary>
    public bool IsQuadratic => terms.TrueForAll(term => term.IsQuadratic);

    public bool HasHessian => terms.TrueForAll(term => term.HasHessian);

    /// <summary>The part of the value that is in no cost and no term.</summary>
    public double Constant { get; }

    public IReadOnlyList<ObjectiveTerm> Terms => terms;

    /// <summary>
    /// Sets the gradient and returns the value. A slope that is not finite is taken from next to the point, and is 0 on
    /// a fixed arc. The value is always the point's own.
    /// </summary>
    public double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        double value = EvaluateExactly(flows, gradient);
        var slopes = gradient[..flows.Length];
        if (!IsLinear && !Singularities.AreFinite(slopes)) MendSlopes(flows, slopes);
        return value;
    }

    /// <summary>The same, with each slope as its formula gives it.</summary>
    public double EvaluateExactly(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        if (flows.IsEmpty) return Constant;
        LinearCosts.CopyTo(gradient);
        double value = Constant + TensorPrimitives.Dot(LinearCosts, flows);
        foreach (var term in terms) value += term.Add(flows, gradient);
        return value;
    }

    /// <summary>Replaces the slopes that are not finite. Returns the value where it found them, or NaN.</summary>
    public double MendSlopes(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        singularities.ClearFixed(gradient);
        double value = double.NaN;
        foreach (int side in Singularities.Sides)
        {
            if (Singularities.AreFinite(gradient)) break;
            var nearby = new double[gradient.Length];
            double valueNearby = EvaluateExactly(singularities.StepAside(flows, gradient, side), nearby);
            if (!double.IsFinite(value)) value = valueNearby;
            for (int arc = 0; arc < nearby.Length; arc++)
            {
                if (!double.IsFinite(gradient[arc])) gradient[arc] = nearby[arc];
            }
        }

        return value;
    }

    public Hessian CreateHessian() => new(LinearCosts.Length, [.. terms.SelectMany(term => term.Pairs)], rankOneVector);

    /// <summary>
    /// Fills a Hessian that came from <see cref="CreateHessian"/>. If it is not finite it is taken from next to the
    /// point, and what is not finite there either is 0.
    /// </summary>
    public void EvaluateHessian(ReadOnlySpan<double> flows, Hessian hessian)
    {
        EvaluateHessianExactly(flows, hessian);
        if (hessian.IsFinite) return;
        singularities.ClearFixed(hessian);
        if (hessian.IsFinite) return;
        double[] nearby = singularities.StepAside(flows, hessian.Diagonal, side: 1);
        EvaluateHessianExactly(nearby, hessian);
        singularities.ClearConcave(hessian, flows, nearby);
        singularities.ClearFixed(hessian);
        hessian.ClearNonFinite();
    }

    /// <summary>The Hessian of the quadratic terms alone.</summary>
    public Hessian QuadraticPart()
    {
        var quadratic = terms.FindAll(term => term.IsQuadratic);
        var hessian = new Hessian(LinearCosts.Length, [.. quadratic.SelectMany(term => term.Pairs)], []);
        ObjectiveTerm.AddHessians(quadratic, new double[LinearCosts.Length], hessian);
        return hessian;
    }

    /// <summary>Adds the terms' derivatives, but not the linear costs, to what is there.</summary>
    public void AddTerms(ReadOnlySpan<double> flows, Span<double> gradient, Hessian hessian)
    {
        foreach (var term in terms) term.Add(flows, gradient);
        ObjectiveTerm.AddHessians(terms, flows, hessian);
    }

    private void EvaluateHessianExactly(ReadOnlySpan<double> flows, Hessian hessian)
    {
        Array.Clear(hessian.Diagonal);
        hessian.RankOneWeight = 0;
        ObjectiveTerm.AddHessians(terms, flows, hessian);
    }
}
