using Noxcb.Engine.Paths;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Finds a start for a multicommodity model by Ford and Fulkerson's column generation. A pivot on the whole model
/// reprices a subtree of every commodity, though few of its arcs will ever carry flow. So the same methods first run on
/// the paths that the rows' prices make shortest, and their optimum becomes a point of the whole model.
/// </summary>
/// <remarks>
/// While many paths are new, a rough interior point costs far less than the pivots would, and its central prices find
/// better paths. After that the primal simplex goes on from basis to basis.
/// </remarks>
internal sealed class ColumnGeneration(PathPricing pricing, SolveContext context)
{
    /// <summary>The penalty on an overflow starts at this share of a path's cost, which steadies the prices.</summary>
    private const double FirstPenalty = 0.3;

    /// <summary>It rises by this factor while a toll is within <see cref="NearPenalty"/> of it.</summary>
    private const double PenaltyRise = 2;

    private const double NearPenalty = 0.9;
    private const int MostRises = 40;

    /// <summary>Dropping idle paths for ever could cycle.</summary>
    private const int RoundsWithDropping = 50;

    private const double RoughGap = 3e-3;

    /// <summary>
    /// A new path must be shorter by the first share, which rounding cannot explain. Rough prices need the second, or
    /// each round would add other paths of the same length.
    /// </summary>
    private const double LeastGain = 1e-10, RoughGain = 3e-4;

    /// <summary>The new paths times the rows, past which the pivots cost more than an interior point.</summary>
    private const double MostForPivots = 150_000;

    /// <summary>At an interior point, a path with less than this share of its demand counts as unused.</summary>
    private const double LeastShare = 0.01;

    private readonly PathModel master = pricing.Master;
    private readonly Pipeline pipeline = new(restates: false);
    private bool isRough;
    private bool hasCrossedOver;

    /// <summary>
    /// Returns a point of the whole model, which is optimal unless the capacities cannot be met; null if stopped.
    /// </summary>
    public Outcome? Run()
    {
        master.Penalty = master.MeanCost > 0 ? FirstPenalty * master.MeanCost : 1;
        if (!master.AddOverflowingRows()) return pricing.ToArcs();
        for (int round = 0, rises = 0, newPaths = master.DemandCount; ; round++)
        {
            var optimum = SolveMaster(newPaths);
            if (optimum.Ending == Ending.Stopped) return null;
            if (optimum.Ending != Ending.Optimal) break;
            master.Accept(optimum, pricing.Tolls);
            if (round < RoundsWithDropping) master.DropIdlePaths();
            bool hasNewRows = master.AddOverflowingRows();
            newPaths = pricing.AddShorterPaths(isRough ? RoughGain : LeastGain);
            bool isPenaltyLow = master.Overflows && pricing.Tolls.Max() > NearPenalty * master.Penalty;
            if (isPenaltyLow && rises++ < MostRises) master.Penalty *= PenaltyRise;
            else if (newPaths == 0 && !hasNewRows && !isRough) break;
        }

        return pricing.ToArcs();
    }

    private static Outcome? SolveRoughly(SolveContext inner)
    {
        var (runner, scaled) = MethodRunner.For(inner, reduction: null);
        if (runner.SolveRoughly(RoughGap) is not { } interior) return null;
        var outcome = scaled.Stack.Undo(interior);
        var (model, point) = (inner.Model, outcome.Point);
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            bool isUsed = point.Flows[arc] > LeastShare * model.Supplies[model.Tails[arc]];
            point.ArcStates[arc] = isUsed ? VariableState.Superbasic : VariableState.AtLower;
        }

        return outcome;
    }

    private Outcome SolveMaster(int newPaths)
    {
        var inner = context.For(master.Build()) with { Notes = new RouteNotes() };
        bool isMany = (double)newPaths * inner.Model.RowCount > MostForPivots;
        if (isMany && !hasCrossedOver && SolveRoughly(inner) is { } rough)
        {
            isRough = true;
            return rough;
        }

        var options = context.Options with
        {
            Method = isRough ? SolveMethod.Barrier : SolveMethod.ActiveSet,
            Presolve = false,
            Crossover = true,
        };
        pipeline.Start = isRough ? null : master.Point;
        hasCrossedOver |= isRough;
        isRough = false;
        return pipeline.Solve(inner with { Options = options });
    }
}
