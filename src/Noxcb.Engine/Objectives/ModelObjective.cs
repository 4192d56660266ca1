using System.Numerics.Tensors;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// A model's whole objective, as the user stated it. It holds work space, so each thread needs its own.
/// </summary>
internal sealed class ModelObjective
{
    private readonly List<ObjectiveTerm> terms = [];
    private readonly double[] rankOneVector = [];

    public ModelObjective(Model model)
    {
        var (kind, first, second, third) = model.Family;
        int arcCount = model.ArcCount;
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
            else terms.Add(new BatchTerm(batch));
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

    /// <summary>Sets the gradient and returns the value.</summary>
    public double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        if (flows.IsEmpty) return Constant;
        LinearCosts.CopyTo(gradient);
        double value = Constant + TensorPrimitives.Dot(LinearCosts, flows);
        foreach (var term in terms) value += term.Add(flows, gradient);
        return value;
    }

    public Hessian CreateHessian() => new(LinearCosts.Length, [.. terms.SelectMany(term => term.Pairs)], rankOneVector);

    /// <summary>Fills a Hessian that came from <see cref="CreateHessian"/>.</summary>
    public void EvaluateHessian(ReadOnlySpan<double> flows, Hessian hessian)
    {
        Array.Clear(hessian.Diagonal);
        hessian.RankOneWeight = 0;
        AddHessians(terms, flows, hessian);
    }

    /// <summary>The Hessian of the quadratic terms alone.</summary>
    public Hessian QuadraticPart()
    {
        var quadratic = terms.FindAll(term => term.IsQuadratic);
        var hessian = new Hessian(LinearCosts.Length, [.. quadratic.SelectMany(term => term.Pairs)], []);
        AddHessians(quadratic, new double[LinearCosts.Length], hessian);
        return hessian;
    }

    /// <summary>Adds the terms' derivatives, but not the linear costs, to what is there.</summary>
    public void AddTerms(ReadOnlySpan<double> flows, Span<double> gradient, Hessian hessian)
    {
        foreach (var term in terms) term.Add(flows, gradient);
        AddHessians(terms, flows, hessian);
    }

    private static void AddHessians(List<ObjectiveTerm> parts, ReadOnlySpan<double> flows, Hessian hessian)
    {
        int start = 0;
        foreach (var term in parts)
        {
            term.AddHessian(flows, hessian, hessian.Couplings.AsSpan(start, term.Pairs.Length));
            start += term.Pairs.Length;
        }
    }
}
