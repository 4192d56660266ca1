using Noxcb.Engine.Expressions;

namespace Noxcb.Engine;

/// <summary>Everything in a <see cref="ModelBuilder"/>'s objective but the arcs' own costs.</summary>
internal sealed class ObjectiveBuilder(Model origin)
{
    private readonly SnapshotList<double> denominator = new(origin.Denominator);
    private readonly TermCollector expressions = new();
    private EntryList? products;
    private QuadraticTerm[]? builtProducts = origin.QuadraticTerms;
    private TermBatch[]? builtExpressions = origin.Expressions;

    public CostFamily Family { get; set; } = origin.Family;

    public bool Maximizes { get; set; } = origin.Maximizes;

    public List<IObjective> UserObjectives { get; } = [.. origin.UserObjectives];

    /// <summary>The quadratic terms, for a change to them.</summary>
    public EntryList EditProducts()
    {
        builtProducts = null;
        if (products is not null) return products;
        products = new EntryList(isSymmetric: true);
        foreach (var (first, second, coefficient) in origin.QuadraticTerms) products.Add(first, second, coefficient);
        return products;
    }

    public void AddToDenominator(int arc, double coefficient) => denominator.PadTo(arc + 1, 0)[arc] += coefficient;

    public void AddExpression(Expression formula)
    {
        expressions.Add(formula);
        builtExpressions = null;
    }

    public Model AddTo(Model constraints)
    {
        bool isRatio = Family.Kind == CostFamilyKind.Fractional;
        if (!isRatio && denominator.Count > 0)
        {
            throw new InvalidOperationException("A denominator needs UseFractionalCost.");
        }

        return new Model(constraints)
        {
            Family = Family,
            Denominator = isRatio ? denominator.PadTo(constraints.ArcCount, 0).Snapshot() : [],
            QuadraticTerms = builtProducts ??= ListProducts(),
            Expressions = builtExpressions ??= [.. origin.Expressions, .. expressions.ToBatches()],
            Constant = origin.Constant + expressions.Constant,
            UserObjectives = [.. UserObjectives],
            Maximizes = Maximizes,
        };
    }

    private QuadraticTerm[] ListProducts() =>
        [.. products!.AsSpan().ToArray().Select(entry => new QuadraticTerm(entry.Line, entry.Index, entry.Value))];
}
