using Noxcb.Engine.Barrier;
using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Verification;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Runs the interior-point methods on nonlinear rows: the predictor-corrector where no start has to be respected, and
/// otherwise the monotone method with its filter. Where the filter blocks every step, feasibility is restored.
/// </summary>
internal sealed class NonlinearRowBarrier(SolveContext context, RowEvaluator rows)
{
    private const int MostRestorations = 30, MostIterations = 1000;

    /// <summary>A restoration ends once the violation is this share of the least at which any has begun.</summary>
    private const double RestoredShare = 0.1;

    /// <summary>The weight of a restoration's squared distance from its start, relative to each flow.</summary>
    private const double Proximity = 1e-3;

    /// <summary>Below this primal error, a run that stalls has not done so for lack of feasibility.</summary>
    private const double NearlyFeasible = 1e-7;

    /// <summary>The errors within which a predictor-corrector's point is worth going on from.</summary>
    private const double NearlyOptimal = 0.1;

    /// <summary>The first μ of a run that should stay near its start.</summary>
    private const double ResumedWeight = 1e-3;

    private readonly Model model = rows.Model;
    private double leastViolation = double.PositiveInfinity;
    private double[]? sizes;

    /// <summary>Null if the barrier cannot take the model.</summary>
    /// <param name="start">The flows to start from, or null for any.</param>
    /// <param name="isResumed">Whether they are those of an earlier solve.</param>
    public Outcome? Run(double[]? start, bool isResumed)
    {
        double[] flows = start ?? new double[model.ArcCount];
        var setup = new Setup(rows, flows, context);
        bool mayIgnoreStart = start is null || RowConvexity.IsConvexProgram(model);
        if (mayIgnoreStart && RunPredictorCorrector(setup) is { } solved) return solved;

        long lastIteration = context.Meter.Iterations.Barrier + MostIterations;
        double weight = isResumed ? ResumedWeight : MonotoneBarrier.UsualWeight;
        for (int restorations = 0; ; restorations++)
        {
            if (setup.NewMonotone(flows, weight, context.NewBudget()) is not { } barrier) return null;
            var outcome = setup.ToOutcome(barrier, barrier.Run());
            bool needsRestoring = outcome.Ending == Ending.Stalled
                && barrier.Point is { PrimalError: > NearlyFeasible, Value: not double.NaN };
            bool isSpent = restorations == MostRestorations || context.Meter.Iterations.Barrier > lastIteration;
            if (!needsRestoring || isSpent) return outcome;
            outcome = Restore(outcome);
            if (outcome.Ending != Ending.GaveWay) return outcome;
            flows = outcome.Point.Flows;
            weight = ResumedWeight;
            setup = new Setup(rows, flows, context);
        }
    }

    /// <summary>
    /// Its Hessian is only convexified, so near a nonconvex optimum it may stall, or end on a saddle. The monotone
    /// method then finishes from there on the exact one. Null if that fails too.
    /// </summary>
    private Outcome? RunPredictorCorrector(Setup setup)
    {
        var barrier = new BarrierMethod(setup.Form, setup.Objective, context.NewBudget());
        var outcome = setup.ToOutcome(barrier, barrier.Run());
        if (outcome.Ending == Ending.Stopped) return outcome;
        if (outcome.Ending == Ending.Optimal && context.Verifies(outcome)) return outcome;
        if (!(Math.Max(barrier.Point.PrimalError, barrier.Point.GapError) < NearlyOptimal)) return null;
        if (setup.NewMonotone([], ResumedWeight, context.NewBudget(), barrier.Point) is not { } finisher) return null;
        outcome = setup.ToOutcome(finisher, finisher.Run());
        return outcome.Ending is Ending.Optimal or Ending.Stopped ? outcome : null;
    }

    /// <summary>
    /// Minimises the rows' violation near a point. It gives way once that has fallen enough for the barrier to go on.
    /// </summary>
    private Outcome Restore(Outcome blocked)
    {
        var point = rows.At(blocked.Point.Flows);
        sizes ??= ElasticRows.MeasureSizes(rows, point);
        leastViolation = Math.Min(leastViolation, MeasureViolation(point));
        var outcome = MinimiseViolation(blocked, Proximity);
        if (outcome.Ending is Ending.Optimal or Ending.Stalled) outcome = MinimiseViolation(outcome, proximity: 0);
        if (outcome.Ending != Ending.Optimal) return outcome;
        return new NonlinearRowProofs(context, rows).ConcludeViolated(outcome);
    }

    private Outcome MinimiseViolation(Outcome from, double proximity)
    {
        double[] centre = from.Point.Flows;
        var near = SideProblems.Near(model, centre, flow => proximity / Math.Max(1, flow * flow));
        var elastics = new ElasticRows(model, Enumerable.Range(0, model.RowCount));
        var point = rows.At(centre);
        double[] flows = elastics.Lift(centre, row => rows.ViolationOf(point, row), sizes!);
        var setup = new Setup(new RowEvaluator(elastics.AddTo(near, sizes!, cost: 1)), flows, context);
        MonotoneBarrier? barrier = null;
        barrier = setup.NewMonotone(flows, ResumedWeight, context.Pin(from).NewBudget(IsRestored));
        if (barrier is null) return from;
        var end = setup.ToOutcome(barrier, barrier.Run());
        var ending = end.Ending != Ending.Stopped && IsRestored() ? Ending.GaveWay : end.Ending;
        return end with { Ending = ending, Point = elastics.Restrict(end.Point) };

        bool IsRestored()
        {
            rows.Evaluate(barrier!.Point.Values, point);
            return MeasureViolation(point) <= RestoredShare * leastViolation;
        }
    }

    /// <summary>The sum of the rows' violations and the nodes' imbalances, as flows.</summary>
    private double MeasureViolation(RowPoint point)
    {
        double[] totals = new Activity(model, point.Flows).Totals;
        return model.Supplies.Select((supply, node) => Math.Abs(totals[node] - supply)).Sum()
            + sizes!.Select((size, row) => Math.Abs(rows.ViolationOf(point, row)) / size).Sum();
    }

    /// <summary>A model in the barrier's form, scaled for a start.</summary>
    private sealed class Setup
    {
        private readonly RowTangents tangents;
        private readonly SolveContext context;

        public Setup(RowEvaluator rows, double[] start, SolveContext context)
        {
            this.context = context;
            tangents = new RowTangents(rows, start);
            Objective = new WorkingObjective(tangents.Model, context.Meter.Tally);
            var problem = new Problem(tangents.Model, context.Options);
            Form = BarrierForm.Analyse(problem, Objective, context.Meter.Tally.Brake);
            Form.Tangents = tangents;
        }

        public WorkingObjective Objective { get; }

        public BarrierForm Form { get; }

        /// <summary>Null if the Hessian has a dense part, or its factor would be too large.</summary>
        public MonotoneBarrier? NewMonotone(double[] start, double weight, Budget budget, InteriorPoint? from = null) =>
            Form.AnalyseAugmented(Objective.CreateHessian(), context.Meter.Tally.Brake) is { } pattern
                ? new MonotoneBarrier(Form, pattern, Objective, start, budget) { FirstWeight = weight, Resumed = from }
                : null;

        public Outcome ToOutcome(IBarrier barrier, Ending ending)
        {
            var optimum = tangents.Unscale(Crossover.Skip(barrier.Point, Form.Problem));
            return ending == Ending.Partial ? optimum : optimum with { Ending = ending };
        }
    }
}
