using Noxcb.Engine.Expressions;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;
using static Noxcb.Engine.Objectives.Domain;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Looks for feasible flows at which the objective is finite. A linear program widens the least margin of the affine
/// arguments. For other arguments, and for objectives given as code, it goes on to averages of seeded vertices, and
/// then minimises the squares of the margins that are missing.
/// </summary>
internal sealed class DomainSearch(Model model, SideProblems problems)
{
    /// <summary>A value past this is as good as an overflow: Newton's method lowers an exponent by 1 a step.</summary>
    public const double HugeValue = 1e30;

    /// <summary>A wider margin is not sought, since an argument may grow without end.</summary>
    private const double AmpleMargin = 1;

    /// <summary>A margin below this is rounding.</summary>
    private const double LeastMargin = 1e-12;

    /// <summary>
    /// An exponent costs nothing up to this size. Beyond it the cost is small, so that the margin comes first.
    /// </summary>
    private const double ModerateExponent = 10, ExcessCost = 1e-3;

    private const int MostVertices = 48;

    /// <summary>The vertices are those of boxes of this many sizes, each four times the last, in turn.</summary>
    private const int BoxSizes = 8;

    private static readonly double[] SoughtMargins = [AmpleMargin, 1e-2, 1e-5];

    private readonly List<(Expression Argument, Need Need)> limits = new Domain(model).Limits;
    private double bestValue = double.PositiveInfinity;

    /// <summary>The best flows found at which the objective is finite, or null.</summary>
    public double[]? Best { get; private set; }

    /// <summary>Whether the affine arguments alone leave no feasible flows in the domain.</summary>
    public bool IsEmpty { get; private set; }

    private int MarginLoop => model.ArcCount;

    private bool IsDone => bestValue < HugeValue || problems.IsStopped;

    public void Run()
    {
        var (region, centre) = WidenMargins(isStrict: false);
        if (IsDone) return;
        if (centre is null || centre[MarginLoop] <= LeastMargin)
        {
            // Some square root may have to be of zero, or some divisor negative.
            (region, centre) = WidenMargins(isStrict: true);
            if (IsDone) return;
            IsEmpty = centre is null || centre[MarginLoop] <= 0;
        }

        if (centre is null || IsEmpty) return;
        double[] lower = [.. region.Lower];
        lower[MarginLoop] = centre[MarginLoop] / MostVertices;
        region = new Model(region) { Lower = lower };
        centre = AverageVertices(region, centre);
        foreach (double margin in SoughtMargins)
        {
            if (!IsDone) centre = ReduceShortfalls(region, centre, margin);
        }
    }

    private void Consider(double[] flows)
    {
        double value = problems.Evaluate(flows).Value;
        if (!double.IsFinite(value) || value >= bestValue) return;
        bestValue = value;
        Best = problems.Own(flows);
    }

    /// <param name="isStrict">Whether only the arguments that must be positive are to have the margin.</param>
    private (Model Region, double[]? Flows) WidenMargins(bool isStrict)
    {
        var extension = new ModelExtension(model);
        int margin = extension.AddLoop(double.NegativeInfinity, AmpleMargin);
        int excess = extension.AddLoop(ModerateExponent, double.PositiveInfinity);
        var affine = limits.Where(limit => limit.Argument.IsAffine && !(isStrict && limit.Need == Need.NotZero));
        foreach (var (form, need) in affine.Select(limit => (AffineForm.Of(limit.Argument), limit.Need)).Distinct())
        {
            if (need == Need.NotLarge) extension.AddRow([excess], form, 0, double.PositiveInfinity);
            else extension.AddRow(isStrict && need != Need.Positive ? [] : [margin], form, double.NegativeInfinity, 0);
        }

        var region = extension.Build().WithCosts([.. new double[model.ArcCount], -1, isStrict ? 0 : ExcessCost]);
        var outcome = problems.Solve(region);
        if (outcome.Ending == Ending.Infeasible || problems.IsStopped) return (region, null);
        Consider(outcome.Point.Flows);
        return (region, outcome.Point.Flows);
    }

    private double[] AverageVertices(Model region, double[] centre)
    {
        var jitter = new Jitter();
        double size = Math.Max(1, Dense.LargestMagnitude(centre.AsSpan(0, model.ArcCount)));
        double[] average = centre;
        for (int count = 0; count < MostVertices && !IsDone; count++)
        {
            double[] costs = [.. model.Lower.Select(_ => jitter.Next() - 0.5), 0, 0];
            double distance = size * Math.Pow(4, (count % BoxSizes) - (BoxSizes / 2));
            var outcome = problems.Solve(SideProblems.Around(region, centre, distance, costs));
            if (outcome.Ending != Ending.Optimal) continue;
            double[] vertex = outcome.Point.Flows;
            average = SideProblems.Between(average, vertex, 1.0 / (count + 2));
            Consider(average);
            Consider(SideProblems.Between(centre, vertex, jitter.Next()));
        }

        return average;
    }

    /// <summary>
    /// An argument that has no value yet is left for the next round, once those within it are put right.
    /// </summary>
    private double[] ReduceShortfalls(Model region, double[] flows, double margin)
    {
        var squares = new TermCollector();
        foreach (var (argument, need) in limits)
        {
            if (argument.IsAffine || !double.IsFinite(argument.ValueAt(flows))) continue;
            var shortfall = need == Need.NotLarge
                ? Expression.Subtract(argument, Expression.Constant(ModerateExponent))
                : Expression.Subtract(Expression.Constant(margin), argument);
            var positivePart = Expression.Apply(Operation.Max, [shortfall, Expression.Constant(0)]);
            squares.Add(Expression.Apply(Operation.Power, [positivePart, Expression.Constant(2)]));
        }

        if (squares.ToBatches() is not [_, ..] batches) return flows;
        var penalised = new Model(region.WithCosts(new double[region.ArcCount])) { Expressions = batches };
        var outcome = problems.Solve(penalised, SideProblems.StartAt(region, flows));
        if (outcome.Ending is not (Ending.Optimal or Ending.Stalled)) return flows;
        Consider(outcome.Point.Flows);
        return outcome.Point.Flows;
    }
}
