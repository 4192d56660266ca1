using Noxcb.Engine.Barrier;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Decides between the methods by comparing their work. Work is counted from the model's structure, in about a
/// nanosecond's worth, and never timed, so the same input always takes the same path.
/// </summary>
/// <remarks>
/// The active set's and the barrier's forecasts are sums of terms. tests/benchmarks/choice fits their weights on some
/// families and tests them on others. A first-order method's is a usual number of products with the matrix.
/// </remarks>
internal sealed class MethodChoice(
    Problem problem, WorkingObjective objective, Brake brake, OrderingCache? orderings = null)
{
    /// <summary>An objective whose curvature changes takes this many times the barrier's steps.</summary>
    private const double CurvedSteps = 1.6;

    /// <summary>A step by conjugate gradients takes about this many times the least that it can.</summary>
    private const double IterativeMultiple = 1.5;

    /// <summary>It also grows with the whole factor's work, by this power, and faster under penalties.</summary>
    private const double FillExponent = 0.3;

    /// <summary>With its factor and its crossover, a linear solve is at least this many times its other work.</summary>
    private const double LeastLinearMultiple = 2;

    /// <summary>The pivots that reroute flow, per geometric mean of the violated rows and a part's nodes.</summary>
    private const double PivotsPerSpread = 5;

    /// <summary>A pivot leaves most parts alone, so its work falls by this power of their number.</summary>
    private const double PartExponent = 0.25;

    /// <summary>The usual share of a barrier solve that goes to its factor's pattern.</summary>
    private const double AnalysisShare = 0.15;

    /// <summary>A first-order start takes about this much work per coefficient, and this much in any case.</summary>
    private const double GradientWorkPerEntry = 1200, LeastGradientWork = 5e6;

    /// <summary>Curvature leaves it this share of that, and no pivots.</summary>
    private const double CurvedGradientShare = 0.5;

    /// <summary>The barrier is weighed against it only if it could be this many times as fast.</summary>
    private const double BarrierLead = 2;

    /// <summary>Its pivots, per violated row. With more side rows per node than this, they can be far more.</summary>
    private const double PivotsAfterGradients = 2, MostRowsPerNode = 0.4;

    private bool isAnalysed;
    private double? leastBarrierWork;
    private double? stepMultiple;

    public static ReadOnlySpan<double> BarrierWeights => [19, 2800, 0, 450];

    public static ReadOnlySpan<double> ActiveSetWeights => [5.1, 2.3, 1.1, 0.089];

    /// <summary>The barrier's form of the problem, or null if the barrier cannot take it.</summary>
    public BarrierForm? Form
    {
        get
        {
            if (!isAnalysed && objective.HasHessian && problem.ArcCount > 0)
            {
                field = BarrierForm.Analyse(problem, objective, brake, orderings);
                BarrierWork = Dense.Dot(BarrierWeights, ListBarrierTerms(field));
            }

            isAnalysed = true;
            return field;
        }
    }

    /// <summary>The forecast for a whole barrier solve.</summary>
    public double BarrierWork { get => Form is null ? double.PositiveInfinity : field; private set; }

    /// <summary>The forecast for a first-order solve of a quadratic; infinite for any other problem.</summary>
    public double CurvedGradientWork =>
        objective is { IsLinear: false, IsQuadratic: true, HasHessian: true } && problem.Gains is null && HasManyBounds
            ? CurvedGradientShare * (LeastGradientWork + (GradientWorkPerEntry * EntryCount))
            : double.PositiveInfinity;

    /// <summary>Without bounds, one step of the barrier solves a quadratic.</summary>
    private bool HasManyBounds => problem.ArcCount < 2 * Enumerable.Range(0, problem.ArcCount)
        .Count(arc => double.IsFinite(problem.Lower[arc]) || double.IsFinite(problem.Upper[arc]));

    private double EntryCount => (2.0 * problem.ArcCount) + problem.SideRows.EntryCount;

    private double LeastBarrierWork => leastBarrierWork ??=
        (objective.IsLinear ? LeastLinearMultiple : 1) * Dense.Dot(BarrierWeights, ListBarrierTerms(form: null));

    /// <summary>Penalties far above the other costs lengthen a run, by about its own length for each digit.</summary>
    private double StepMultiple => stepMultiple ??= !objective.IsQuadratic ? CurvedSteps
        : objective.IsLinear ? Math.Max(1, Math.Log10(MeasureCostSpread()))
        : 1;

    /// <summary>
    /// Whether a barrier solve costs less than this. The factor is analysed only if it might, and that work is then
    /// spent whichever method runs.
    /// </summary>
    public bool BarrierCostsLessThan(double work) =>
        work > LeastBarrierWork && work > (1 - AnalysisShare) * BarrierWork;

    /// <summary>The same beside a first-order start, which is often over in the time of that analysis.</summary>
    public bool BarrierBeatsGradients(double work) =>
        work > BarrierLead * LeastBarrierWork && BarrierCostsLessThan(work);

    public double ForecastActiveSet(double[] flows) => Dense.Dot(ActiveSetWeights, ListActiveSetTerms(flows));

    /// <summary>The forecast for <see cref="GradientRoute"/>; infinite for a problem that does not suit it.</summary>
    public double ForecastGradients(double[] flows)
    {
        bool suits = objective.IsLinear && problem is { Gains: null, ArcCount: > 0 }
            && problem.RowCount <= MostRowsPerNode * problem.NodeCount;
        if (!suits) return double.PositiveInfinity;
        double violated = CountViolated(flows);
        return LeastGradientWork + (GradientWorkPerEntry * EntryCount)
            + (PivotsAfterGradients * violated * Dense.Dot(ActiveSetWeights, ListPivotTerms(violated, CountParts())));
    }

    /// <summary>
    /// A step's factor and solves, if they are known, and its variables, side entries and constraints.
    /// </summary>
    public double[] ListBarrierTerms(BarrierForm? form)
    {
        double step = form is null ? 0 : form.StepWork;
        bool mayIterate = objective.IsQuadratic || double.IsInfinity(step);
        if (form is not null && mayIterate && NormalSolver.IsWorthIterating(form))
        {
            double iterative = IterativeMultiple * IterativeSolver.LeastStepWork(form.Rows);
            double exponent = Math.Min(1, FillExponent * StepMultiple);
            step = double.IsInfinity(step) ? iterative : iterative * Math.Pow(step / iterative, exponent);
        }

        double[] terms = [step, problem.FirstRoot, problem.SideRows.EntryCount, problem.NodeCount + problem.RowCount];
        return Array.ConvertAll(terms, term => StepMultiple * term);
    }

    /// <summary>Each violated row takes some pivots, more if rows are long or if it has many nodes to itself.</summary>
    public double[] ListActiveSetTerms(double[] flows)
    {
        double violated = CountViolated(flows);
        double entries = problem.SideRows.EntryCount;
        double pivots = violated * (10 + Math.Sqrt(entries / Math.Max(1, problem.RowCount)));
        double parts = CountParts();
        pivots += PivotsPerSpread * Math.Sqrt(violated * problem.NodeCount / parts);
        pivots += objective.IsLinear ? 0 : problem.NodeCount * (objective.IsQuadratic ? 2 : 9);
        return Array.ConvertAll(ListPivotTerms(violated, parts), term => pivots * term);
    }

    /// <summary>The work of pivots on a sparse basis.</summary>
    public double WorkOfPivots(long count) => count * (2000 + (0.5 * problem.VariableCount));

    /// <summary>A pivot's work goes with the nodes, the variables, the side entries and the working matrix.</summary>
    private double[] ListPivotTerms(double violated, double parts)
    {
        double[] terms = [problem.NodeCount, problem.FirstRoot, problem.SideRows.EntryCount, violated * violated];
        return Array.ConvertAll(terms, term => Math.Pow(parts, -PartExponent) * term);
    }

    private int CountViolated(double[] flows) =>
        Enumerable.Range(0, problem.RowCount).Count(row => IsViolated(row, flows));

    /// <summary>The parts that arcs join, without the ground, if all were as large as the mean node's.</summary>
    private double CountParts()
    {
        var sets = new DisjointSets(problem.NodeCount);
        int ground = problem.GroundRoot - problem.FirstRoot;
        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            int tail = problem.Tails[arc], head = problem.Heads[arc];
            if (tail != ground && head != ground) sets.Join(tail, head);
        }

        var (partOfNode, count) = sets.Number();
        var shares = new double[count];
        foreach (int part in partOfNode) shares[part] += 1.0 / problem.NodeCount;
        return count == 0 ? 1 : 1 / Dense.Dot(shares, shares);
    }

    private double MeasureCostSpread()
    {
        double[] costs = objective.ListLinearCosts().Costs;
        return Dense.LargestMagnitude(costs) / Tolerances.TypicalCost(costs);
    }

    private bool IsViolated(int row, double[] flows)
    {
        double activity = problem.SideRows.Dot(row, flows);
        double excess = Math.Max(
            problem.Lower[problem.ArcCount + row] - activity, activity - problem.Upper[problem.ArcCount + row]);
        return excess > problem.PrimalTolerance;
    }
}
