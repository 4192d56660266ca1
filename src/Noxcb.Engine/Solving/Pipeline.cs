using Noxcb.Engine.Network;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Verification;

namespace Noxcb.Engine.Solving;

/// <summary>One pass over a model: presolve, phases 0, 1 and 2, postsolve.</summary>
internal sealed class Pipeline(Model model, SolverOptions options, SolveControl control)
{
    private MethodRunner? runner;

    public SolveMethod Method => runner?.Method ?? SolveMethod.ActiveSet;

    public Checkpoint? NetworkPoint { get; private set; }

    public Candidate Run(Checkpoint? start)
    {
        control.Restore = candidate => candidate;
        if (SolvePureNetwork(start) is { } solved) return solved;
        bool needsPhase0 = start is null || IsUnfinishedTree(start);
        var working = new WorkingModel(model, options.Presolve && needsPhase0);
        control.Restore = working.Restore;
        if (needsPhase0) return working.Restore(SolveFromNetwork(working, start));
        runner = new MethodRunner(working, options, control);
        return working.Restore(runner.SolveFromBasis(start!, working.Linearise(start!.Flows)));
    }

    /// <summary>
    /// A start with no active row that violates a constraint has nothing that the network simplex would lose.
    /// </summary>
    private bool IsUnfinishedTree(Checkpoint start) =>
        !start.RowStates.AsSpan().ContainsAnyExcept(VariableState.Basic)
            && !start.ArcStates.Contains(VariableState.Superbasic)
        && new Activity(model, start.Flows).FindViolation(start.Flows) is not null;

    /// <summary>Phase 0 alone settles a linear model without side rows, unless it is unbounded.</summary>
    private Candidate? SolvePureNetwork(Checkpoint? start)
    {
        if (model.RowCount > 0 || new ModelObjective(model) is not { IsLinear: true, LinearCosts: var costs })
        {
            return null;
        }

        var simplex = new NetworkSimplex(
            model, new LinearCosts(model.Maximizes ? Array.ConvertAll(costs, cost => -cost) : costs), options, control);
        var candidate = simplex.Solve(start);
        if (start is null) NetworkPoint = candidate.Point;
        return candidate.Status == SolveStatus.Optimal && simplex.MetEndlessCycle ? null : candidate;
    }

    private Candidate SolveFromNetwork(WorkingModel working, Checkpoint? start)
    {
        var costs = working.Linearise(null);
        var network = new NetworkSimplex(working.Model, costs, options, control)
            .Solve(start is null ? null : working.Restrict(start));
        if (start is null) NetworkPoint = working.Restore(network).Point;
        if (network.Status != SolveStatus.Optimal) return network;
        runner = new MethodRunner(working, options, control);
        return runner.SolveFromNetwork(network, costs);
    }
}
