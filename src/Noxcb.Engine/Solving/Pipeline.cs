using Noxcb.Engine.Network;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Paths;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Simplex;
using Noxcb.Engine.Verification;

namespace Noxcb.Engine.Solving;

/// <summary>One pass over a model: presolve, phases 0, 1 and 2, postsolve.</summary>
internal sealed class Pipeline(Model model, SolverOptions options, SolveControl control)
{
    private const int MostReroots = 10;

    private MethodRunner? runner;
    private Pipeline? inner;

    public SolveMethod Method => runner?.Method ?? inner?.Method ?? SolveMethod.ActiveSet;

    /// <summary>Turns a point of this model into one of the user's, where this is a stand-in for that.</summary>
    public Func<Candidate, Candidate> Restore { get; init; } = candidate => candidate;

    public Checkpoint? NetworkPoint { get; private set; }

    public Candidate Run(Checkpoint? start)
    {
        control.Restore = Restore;
        bool isRatio = model.Family.Kind == CostFamilyKind.Fractional;
        if (isRatio && new RatioMethod(model, SolveLinear).Run(start) is { } ratio) return ratio;
        if (options.FindNetwork && NetworkEmbedding.Find(model) is { } embedding)
        {
            return SolveEmbedded(embedding, start);
        }

        if (SolvePureNetwork(start) is { } solved) return solved;
        if (start is null && options.Method == SolveMethod.Auto && PathGeneration.For(model) is { } paths)
        {
            return SolveFromPaths(paths);
        }

        bool needsPhase0 = start is null || IsUnfinishedTree(start);
        var working = BeginWork(presolve: options.Presolve && needsPhase0);
        if (needsPhase0) return working.Restore(SolveFromNetwork(working, start));
        runner = new MethodRunner(working, options, control);
        return working.Restore(runner.SolveFromBasis(start!, working.Linearise(start!.Flows)));
    }

    /// <summary>From here on, a checkpoint is taken on the working model and must be restored through it.</summary>
    private WorkingModel BeginWork(bool presolve)
    {
        var working = new WorkingModel(model, presolve);
        control.Restore = candidate => Restore(working.Restore(candidate));
        return working;
    }

    private Candidate SolveLinear(double[] costs, Checkpoint? start)
    {
        var pipeline = new Pipeline(model.WithCosts(costs), options, control) { Restore = Restore };
        var candidate = pipeline.Run(start);
        if (Method == SolveMethod.ActiveSet) inner = pipeline;
        NetworkPoint ??= pipeline.NetworkPoint;
        control.Restore = Restore;
        return candidate;
    }

    private Candidate SolveFromPaths(PathGeneration paths)
    {
        NetworkPoint = paths.Network.Point;
        if (paths.Run(new PathSolver(options, control, paths.Network, Restore)) is not { } point) return paths.Network;
        var working = BeginWork(presolve: false);
        return working.Restore(
            new MethodRunner(working, options, control).SolveFromFace(point, working.Linearise(point.Flows)));
    }

    private Candidate SolveEmbedded(NetworkEmbedding embedding, Checkpoint? start)
    {
        control.Network = embedding.Summary;
        inner = Create();
        var candidate = inner.Run(start is null ? null : embedding.Embed(start));
        NetworkPoint = inner.NetworkPoint is { } point ? embedding.Restore(point) : null;

        // The general model's basis is rooted at the ground. Where that changes its prices, it must be optimal too.
        for (int round = 0; round < MostReroots && NeedsRerooting(candidate); round++)
        {
            candidate = Create().Run(embedding.Embed(embedding.Restore(candidate.Point)));
        }

        return embedding.Restore(candidate);

        Pipeline Create() => new(embedding.Model, options with { FindNetwork = false }, control)
        {
            Restore = reached => Restore(embedding.Restore(reached)),
        };

        static bool NeedsRerooting(Candidate reached) =>
            reached.Status == SolveStatus.Optimal && !NetworkEmbedding.IsRootedAtGround(reached.Point);
    }

    /// <summary>
    /// A start with no active row that violates a constraint has nothing that the network simplex would lose.
    /// </summary>
    private bool IsUnfinishedTree(Checkpoint start) =>
        !model.HasGains
        && !start.RowStates.AsSpan().ContainsAnyExcept(VariableState.Basic)
        && !start.ArcStates.Contains(VariableState.Superbasic)
        && new Activity(model, start.Flows).FindViolation(start.Flows) is not null;

    /// <summary>Phase 0 alone settles a linear model without side rows, unless it is unbounded.</summary>
    private Candidate? SolvePureNetwork(Checkpoint? start)
    {
        if (model.RowCount > 0 || model.HasGains
            || new ModelObjective(model) is not { IsLinear: true, LinearCosts: var costs })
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
        if (working.Model.HasGains)
        {
            runner = new MethodRunner(working, options, control);
            return runner.SolveWithGains(costs, reached => NetworkPoint = working.Restore(reached).Point);
        }

        var network = new NetworkSimplex(working.Model, costs, options, control)
            .Solve(start is null ? null : working.Restrict(start));
        if (start is null) NetworkPoint = working.Restore(network).Point;
        if (network.Status != SolveStatus.Optimal) return network;
        runner = new MethodRunner(working, options, control);
        return runner.SolveFromNetwork(network, costs);
    }
}
