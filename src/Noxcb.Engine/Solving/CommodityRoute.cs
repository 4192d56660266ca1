using Noxcb.Engine.Objectives;
using Noxcb.Engine.Paths;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>Chooses and runs the methods that work on shortest paths.</summary>
internal static class CommodityRoute
{
    /// <summary>The gap at which traffic is in equilibrium, as a share of the optimality tolerance.</summary>
    private const double TrafficGapShare = 0.01;

    /// <summary>
    /// Solves a model without a copy of the network for each commodity. Null if it is not of a kind that allows that,
    /// or if its capacities cannot be met, which takes the copies to prove.
    /// </summary>
    public static Outcome? Solve(SolveContext context, CommodityNetwork shared)
    {
        if (context.Options.Method != SolveMethod.Auto || PathNetwork.Of(shared) is not { } network) return null;
        if (context.Model.HasExpressions) return AssignTraffic(context, shared, network);
        if (GenerateColumns(context, network) is not { } outcome) return null;
        if (outcome.Ending == Ending.Stopped) return outcome;
        bool overflows = network.Capacities.Where((capacity, link) => outcome.Point.Flows[link] > capacity).Any();
        return overflows ? null : outcome with { HasBasis = false };
    }

    /// <summary>
    /// The optimum of the paths on the context's model or, if stopped, their start on the user's. Null if a demand has
    /// no path.
    /// </summary>
    public static Outcome? GenerateColumns(SolveContext context, PathNetwork network)
    {
        var pricing = PathPricing.For(context.Model, network, context.Meter.Tally.Brake, context.Options.ThreadCount);
        if (pricing is null) return null;
        var shortestPaths = pricing.ToArcs() with { Ending = Ending.Stopped };
        var whole = context.Stack.Undo(shortestPaths);
        context.Notes.NetworkPoint ??= whole.Point;
        return new ColumnGeneration(pricing, context.Pin(shortestPaths)).Run() ?? whole;
    }

    private static Outcome? AssignTraffic(SolveContext context, CommodityNetwork shared, PathNetwork network)
    {
        var model = context.Model;
        if (Array.Exists(network.Capacities, double.IsFinite) || !Convexity.IsKnown(model)) return null;
        var objective = new LinkObjective(model, shared);
        if (LinkTimes.For(objective, network.Costs, context.Meter.Tally) is not { } times) return null;
        var assignment = new TrafficAssignment(model, network, times, context.NewBudget(), context.Options.ThreadCount);
        if (!assignment.TryLoad()) return null;
        context.Notes.NetworkPoint = assignment.PackPoint();
        return assignment.Run(TrafficGapShare * context.Options.OptimalityTolerance);
    }
}
