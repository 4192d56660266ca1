using Noxcb.Engine.Basis;
using Noxcb.Engine.Network;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Simplex;

namespace Noxcb.Engine.Solving;

/// <summary>One pass over a model: presolve, phases 0, 1 and 2, postsolve.</summary>
internal sealed class Pipeline(Model model, SolverOptions options, SolveControl control)
{
    public SolveMethod Method { get; private set; } = SolveMethod.ActiveSet;

    public Checkpoint? NetworkPoint { get; private set; }

    public Candidate Run(Checkpoint? start)
    {
        control.Restore = candidate => candidate;
        if (SolvePureNetwork(start) is { } solved) return solved;
        var working = new WorkingModel(model, options.Presolve && start is null);
        control.Restore = working.Restore;
        return working.Restore(Solve(working, start));
    }

    /// <summary>Phase 0 alone settles a linear model without side rows, unless it is unbounded.</summary>
    private Candidate? SolvePureNetwork(Checkpoint? start)
    {
        if (model.RowCount > 0 || new ModelObjective(model) is not { IsLinear: true, LinearCosts: var costs }) return null;
        var simplex = new NetworkSimplex(model, new LinearCosts(model.Maximizes ? Array.ConvertAll(costs, cost => -cost) : costs), options, control);
        var candidate = simplex.Solve(start);
        if (start is null) NetworkPoint = candidate.Point;
        return candidate.Status == SolveStatus.Optimal && simplex.MetEndlessCycle ? null : candidate;
    }

    private Candidate Solve(WorkingModel working, Checkpoint? start)
    {
        var costs = working.Linearise(start?.Flows);
        if (start is null)
        {
            var network = new NetworkSimplex(working.Model, costs, options, control).Solve();
            NetworkPoint = working.Restore(network).Point;
            if (network.Status != SolveStatus.Optimal) return network;
            start = network.Point;
        }

        var solution = new BasicSolution(new Problem(working.Model, options), start);
        var linear = new LinearPhase(solution, costs.SlopesAt(start.Flows), options, control);
        if (working.Objective.IsLinear) return linear.Optimize();
        return linear.MakeFeasible() ?? linear.Snapshot(SolveStatus.Limit);
    }
}
