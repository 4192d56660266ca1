using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>One attempt at a model with nonlinear rows: which method runs, from where, and what finishes it.</summary>
internal sealed class NonlinearRowRoute
{
    /// <summary>Up to this many arcs, the barrier's point is taken on to a basis, and both methods may run.</summary>
    private const int SmallModel = 1000;

    /// <summary>
    /// The counted work, for each arc and constraint and in all, after which the active set gives way: to the barrier
    /// after a warm start, and to the verified interior point in a crossover.
    /// </summary>
    private const double WorkPerItem = 3e3, LeastWork = 2e7;

    private readonly SolveContext context;
    private readonly Model model;
    private readonly RowEvaluator rows;
    private readonly NonlinearRowStarts starts;

    public NonlinearRowRoute(SolveContext context)
    {
        this.context = context with { Cutoff = null };
        model = context.Model;
        rows = new RowEvaluator(model);
        starts = new NonlinearRowStarts(this.context, rows);
    }

    private SolveMethod Method => context.Options.Method;

    private double AllowedWork => LeastWork + (WorkPerItem * (model.ArcCount + model.ConstraintCount));

    public Outcome Run(Checkpoint? start)
    {
        var objective = new ModelObjective(model);
        bool hasHessian = rows.HasHessian && objective.HasHessian && model.ArcCount > 0;
        var outcome = Method == SolveMethod.ActiveSet || !hasHessian ? RunActiveSet(start)
            : start is not null && Method == SolveMethod.Auto ? TryActiveSet(start) ?? RunBarrier(start.Flows)
            : RunBarrier(start?.Flows);
        if (start is null && Method == SolveMethod.Auto && hasHessian) outcome = SeekBetter(outcome);

        if (outcome.Ending is not (Ending.Optimal or Ending.Stalled)) return outcome;

        // Any feasible point is then optimal, and only prices of zero prove it exactly.
        if (objective.IsLinear && !objective.LinearCosts.ContainsAnyExcept(0))
        {
            return outcome with { NodePrices = new double[model.NodeCount], RowPrices = new double[model.RowCount] };
        }

        double farthest = Tolerances.Runaway * Math.Max(1, Tolerances.FlowScale(model));
        return Dense.LargestMagnitude(outcome.Point.Flows) < farthest || context.Verifies(outcome)
            ? ClearStrayPrices(outcome)
            : new NonlinearRowProofs(context, rows).ConcludeRunaway(outcome);
    }

    /// <summary>A price that faces an infinite bound is rounding, which the row's unit may make look large.</summary>
    private Outcome ClearStrayPrices(Outcome outcome) => outcome with
    {
        RowPrices = [.. outcome.RowPrices.Select((price, row) =>
            model.FacesBound(row, price) ? price : 0)],
    };

    private Outcome RunActiveSet(Checkpoint? start)
    {
        var outcome = start is null ? starts.ForActiveSet() : Outcome.Unpriced(Ending.Optimal, start);
        if (outcome.Ending is not (Ending.Infeasible or Ending.Stopped))
        {
            outcome = new ProjectedLagrangian(context, rows).Run(starts.EnterDomain(outcome.Point), prices: null);
        }

        context.Notes.Method = SolveMethod.ActiveSet;
        return outcome;
    }

    /// <summary>Null if it outlasts its share of work, or fails.</summary>
    private Outcome? TryActiveSet(Checkpoint start, double[]? prices = null)
    {
        var outcome = context.Meter.Tally.Brake.TryWithin(
            AllowedWork, () => new ProjectedLagrangian(context, rows).Run(start, prices));
        context.Notes.Method = SolveMethod.ActiveSet;
        return outcome?.Ending is Ending.Stalled or Ending.Unproved ? null : outcome;
    }

    private Outcome RunBarrier(double[]? start)
    {
        var outcome = new NonlinearRowBarrier(context, rows).Run(starts.ForBarrier(start), start is not null);
        if (outcome is null) return RunActiveSet(start is null ? null : Checkpoint.At(model, start));
        if (outcome.Ending == Ending.Optimal && context.Options.Crossover && model.ArcCount <= SmallModel)
        {
            outcome = CrossOver(outcome);
        }

        context.Notes.Method = SolveMethod.Barrier;
        return outcome;
    }

    /// <summary>
    /// The two methods often find different local optima, and on a small model the second costs next to nothing.
    /// </summary>
    private Outcome SeekBetter(Outcome first)
    {
        if (first.Ending != Ending.Optimal || model.ArcCount > SmallModel) return first;
        double sense = model.Maximizes ? -1 : 1;
        if (RowConvexity.ProvesGlobal(model, Array.ConvertAll(first.RowPrices, price => sense * price))) return first;
        var method = context.Notes.Method;
        var merit = new MeritFunction(rows);
        double value = merit.ValueAt(first.Point.Flows);
        var second = context.Meter.Tally.Brake.TryWithin(AllowedWork, () => RunActiveSet(start: null));
        if (second is { Ending: Ending.Optimal }
            && merit.ValueAt(second.Point.Flows) < value - (Tolerances.Proof * Math.Max(1, Math.Abs(value)))
            && context.Verifies(second))
        {
            return second;
        }

        context.Notes.Method = method;
        return first;
    }

    private Outcome CrossOver(Outcome interior) =>
        TryActiveSet(interior.Point, interior.RowPrices) is { Ending: Ending.Optimal } basic && context.Verifies(basic)
            ? basic
            : interior;
}
