using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Verification;

namespace Noxcb.Engine.Solving;

/// <summary>
/// The thesis's method for nonlinear rows (11.2), after Murtagh and Saunders. Each round minimises the objective plus a
/// <see cref="Departure"/> on the rows' tangents, by the active set, from the basis of the last round.
/// </summary>
/// <remarks>
/// The tangents are elastic (Friedlander and Saunders), so every round has a solution. A
/// merit function judges each round's move. One that it shortens raises the penalty on the departure, which then acts
/// as a trust region.
/// </remarks>
internal sealed class ProjectedLagrangian
{
    private const int MostRounds = 500;

    /// <summary>
    /// The error at which the rounds end, and that from which they end as soon as the point verifies.
    /// </summary>
    private const double FineError = 1e-9, RoughError = 1e-6;

    /// <summary>Below this error, a move that halves the least error so far is taken whole.</summary>
    private const double NearError = 0.01;

    /// <summary>
    /// A round need not be solved to its end. It has this many steps, and one more for each few arcs.
    /// </summary>
    private const int LeastSteps = 50, ArcsPerStep = 4;

    /// <summary>Quadratic convergence takes a rough error to a fine one in this many rounds.</summary>
    private const int RoughRounds = 2;

    /// <summary>The penalty, in units in which 1 lets a row depart by about the size of the flows.</summary>
    private const double FirstPenalty = 10, LeastPenalty = 0.1, MostPenalty = 1e9;

    /// <summary>The cost of an elastic, in multiples of the objective's largest slope.</summary>
    private const double FirstElasticCost = 100, MostElasticCost = 1e10;

    /// <summary>The factor by which either rises, and that by which the penalty falls after a whole move.</summary>
    private const double Rise = 10, Fall = 3;

    /// <summary>Elastics that keep this share of the violation are too cheap, or the rows cannot be met.</summary>
    private const double StuckShare = 0.5;

    /// <summary>
    /// A violation below this share of the flows is left to the basic variables, and needs no elastic.
    /// </summary>
    private const double SlightViolation = 1e-9;

    /// <summary>A round that is unbounded is solved again within this many times the flows' size.</summary>
    private const double BoxSize = 100;

    private readonly SolveContext context;
    private readonly RowEvaluator rows;
    private readonly Model model;
    private readonly Departure departure;
    private readonly ElasticRows elastics;
    private readonly MeritFunction merit;
    private double[] sizes = [];
    private double penalty = FirstPenalty;
    private double elasticCost = FirstElasticCost;
    private double leastError = double.PositiveInfinity;
    private double slopeScale;
    private bool hasSoughtRay;

    /// <summary>
    /// Whether the next round starts exactly at the anchor, with elastics for its violations. After a whole move it
    /// starts on the last basis instead, whose basic variables then take a Newton step to the rows.
    /// </summary>
    private bool isCautious = true;

    public ProjectedLagrangian(SolveContext context, RowEvaluator rows)
    {
        this.context = context with { Options = context.Options with { Method = SolveMethod.ActiveSet } };
        this.rows = rows;
        model = rows.Model;
        departure = Departure.Of(rows, hasPenalty: true);
        elastics = new ElasticRows(model, rows.Rows);
        merit = new MeritFunction(rows);
    }

    private RowPoint Anchor => departure.Anchor;

    private double FlowSize => Math.Max(Dense.LargestMagnitude(Anchor.Flows), Tolerances.FlowScale(model));

    /// <summary>The largest slope of the objective, or of a row at its price.</summary>
    private double PriceScale =>
        rows.Rows.Select(row => Math.Abs(departure.Prices[row]) * sizes[row]).Append(slopeScale).Max();

    /// <param name="start">The flows and a basis, which may be only a guess.</param>
    /// <param name="prices">The rows' prices there, or null to take them from the basis.</param>
    public Outcome Run(Checkpoint start, double[]? prices)
    {
        var standing = Outcome.Unpriced(Ending.Stalled, Begin(start, prices));
        if (!Anchor.IsFinite) return standing;
        var linearRows = new PointCheck(LinearisedModels.WithoutFunctions(model), Anchor.Flows);
        bool meetsLinearRows = linearRows.FindViolation() is null;
        for (int round = 0, roughRounds = 0; round < MostRounds && penalty < MostPenalty; round++)
        {
            var (end, stretch) = SolveRound(standing);
            if (end.Ending is Ending.Stopped or Ending.Infeasible or Ending.Unbounded) return end;
            double error = MeasureError(end);
            bool isStretched = stretch > SlightViolation * FlowSize;
            bool isStuck = isStretched && stretch > StuckShare * MeasureViolation(Anchor);
            if (error <= RoughError && !isStretched && end.Ending is not (Ending.Diverging or Ending.GaveWay))
            {
                end = end with { Ending = Ending.Optimal };
                bool isFine = error <= FineError;
                if (isFine && (stretch == 0 || elasticCost >= MostElasticCost)) return end;
                if ((isFine || roughRounds++ >= RoughRounds) && context.Verifies(end)) return end;

                // Even a slight violation matters at the huge price of a row that only touches the others.
                isStuck = stretch > 0;
            }

            if (isStuck && isStretched && error <= RoughError && elasticCost >= MostElasticCost)
            {
                return new NonlinearRowProofs(context, rows).ConcludeViolated(end);
            }

            standing = Move(end, error, mayShorten: meetsLinearRows || round > 0);
            if (isStuck) elasticCost = Math.Min(MostElasticCost, Rise * elasticCost);
            if (!isStretched) MeasureScales();
            if (Dense.LargestMagnitude(Anchor.Flows) > Tolerances.Runaway * Tolerances.Runaway) break;
        }

        return standing;
    }

    private Checkpoint Begin(Checkpoint start, double[]? prices)
    {
        departure.MoveAnchor(start.Flows);
        start = start.WithFlows([.. Anchor.Flows]);
        if (!Anchor.IsFinite) return start;
        MeasureScales();
        prices ??= new TangentStart(rows, Anchor, sizes).Price(start, elasticCost * slopeScale, context);
        prices.CopyTo(departure.Prices, 0);
        return start;
    }

    private void MeasureScales()
    {
        sizes = ElasticRows.MeasureSizes(rows, Anchor);
        var gradient = new double[model.ArcCount];
        merit.ValueAt(Anchor.Flows, gradient);
        double largest = Dense.LargestMagnitude(gradient);

        // At an inner minimum the slopes vanish, but the rows' penalties must not.
        double least = slopeScale > 0 ? slopeScale / Rise : largest > 0 ? 0 : 1;
        slopeScale = double.IsFinite(largest) ? Math.Max(largest, least) : 1;
    }

    /// <summary>The round's outcome on the true model, and the sum of its elastics' flows.</summary>
    private (Outcome End, double Stretch) SolveRound(Outcome standing)
    {
        double stiffness = penalty * PriceScale / FlowSize, slight = SlightViolation * FlowSize;
        foreach (int row in rows.Rows) departure.Penalties[row] = stiffness / (sizes[row] * sizes[row]);
        var tangent = LinearisedModels.Tangent(rows, Anchor);
        var start = new TangentStart(rows, Anchor, sizes).Lift(standing.Point, elastics, slight, isCautious);
        var end = Solve(tangent);
        if (end.Ending == Ending.Unbounded)
        {
            if (!hasSoughtRay && SeekRay(standing) is { } settled) return (settled, 0);
            var box = SideProblems.Around(tangent, Anchor.Flows, BoxSize * FlowSize, costs: []);
            end = Solve(new Model(tangent) { Lower = box.Lower, Upper = box.Upper });
            if (end.Ending is Ending.Optimal or Ending.Unbounded) end = end with { Ending = Ending.Diverging };
        }

        return (end with { Point = elastics.Restrict(end.Point) }, end.Point.Flows.Skip(model.ArcCount).Sum());

        Outcome Solve(Model constraints)
        {
            var round = elastics.AddTo(departure.AddTo(constraints), sizes, elasticCost * slopeScale);
            var tally = context.Meter.Tally;
            long evaluations = tally[Counted.Evaluations];
            int steps = LeastSteps + (model.ArcCount / ArcsPerStep);
            var pipeline = new Pipeline(restates: false) { Start = start, MostSteps = steps };
            var outcome = pipeline.Solve(context.Pin(standing).For(round));
            tally.Brake.Charge((tally[Counted.Evaluations] - evaluations) * rows.Work);
            return outcome;
        }
    }

    private Outcome? SeekRay(Outcome standing)
    {
        hasSoughtRay = true;
        return new NonlinearRowProofs(context, rows).SeekRay(standing);
    }

    private double MeasureViolation(RowPoint point) =>
        rows.Rows.Sum(row => Math.Abs(rows.ViolationOf(point, row)) / sizes[row]);

    /// <summary>
    /// How far a round's optimum is from one of the true model: the departures of the rows that have a price or are
    /// violated, and the change in the reduced costs from the true slopes in place of the tangents'.
    /// </summary>
    private double MeasureError(Outcome end)
    {
        var point = departure.PointAt(end.Point.Flows);
        var changes = new double[model.ArcCount];
        double error = 0;
        foreach (int row in rows.Rows)
        {
            double price = end.RowPrices[row], surplus = departure.PriceAt(point, row) - price;
            point.Slopes.AddLineTo(row, surplus, changes);
            Anchor.Slopes.AddLineTo(row, -surplus, changes);
            if (price == 0 && rows.ViolationOf(point, row) == 0) continue;
            double size = point.Sizes[row] + (sizes[row] * Math.Min(1, FlowSize));
            error = Math.Max(error, Math.Abs(point.DepartureFrom(Anchor, row)) / size);
        }

        error = Math.Max(error, Dense.LargestMagnitude(changes) / PriceScale);
        return point.IsFinite && !double.IsNaN(error) ? error : double.PositiveInfinity;
    }

    /// <summary>
    /// Goes towards a round's optimum as far as the merit function allows. Near an optimum the error judges it
    /// too, since the rows' curvature can make a good move look bad.
    /// </summary>
    private Outcome Move(Outcome end, double error, bool mayShorten)
    {
        merit.Weigh(end.RowPrices, sizes, slopeScale);
        bool isRecord = error < Math.Min(leastError, NearError) / 2;
        leastError = Math.Min(leastError, error);
        bool isWhole = isRecord || (!mayShorten && double.IsFinite(error));
        double share = isWhole ? 1 : merit.SearchLine(Anchor, end.Point.Flows);
        isCautious = share < 1;
        penalty = share < 1 ? Rise * penalty : Math.Max(LeastPenalty, penalty / Fall);
        double[] flows = share < 1 ? SideProblems.Between(Anchor.Flows, end.Point.Flows, share) : end.Point.Flows;
        if (share > 0)
        {
            SideProblems.Between(departure.Prices, end.RowPrices, share).CopyTo(departure.Prices, 0);
            departure.MoveAnchor(flows);
        }

        return end with { Ending = Ending.Stalled, Point = end.Point.WithFlows([.. Anchor.Flows]) };
    }
}
