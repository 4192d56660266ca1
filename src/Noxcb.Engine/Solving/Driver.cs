using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>Runs the pipeline, has its claim verified, and tries again if that fails. Both solvers are this.</summary>
/// <param name="keepsWarm">Whether another solve is expected, for which each should leave factors.</param>
internal sealed class Driver(bool keepsWarm)
{
    /// <summary>The optimality tolerance of a retry.</summary>
    private const double CarefulTolerance = 1e-11;

    private readonly Pipeline pipeline = new();
    private readonly Tally tally = new();

    public Checkpoint? Start { get => pipeline.Start; set => pipeline.Start = value; }

    public void DropFactors() => pipeline.DropFactors();

    public SolveResult Solve(
        Model model, SolverOptions options, double? cutoff, ISolveObserver? observer, CancellationToken cancellation)
    {
        var meter = new Meter(options, tally, cancellation);
        var context = new SolveContext(new TransformStack(model), options, meter)
        {
            Cutoff = cutoff,
            Reporter = observer is null ? null : new(observer, meter, options.CheckpointSeconds, model.Maximizes),
        };
        Start ??= StartFromGuess(model);
        var claim = Attempt(context);

        // A claim that fails is usually close, so the unreduced model is solved on from there, and only then afresh.
        if (claim.Failure is { } first) claim = Retry(context, first, Start);
        if (claim.Failure is { } second) claim = Retry(context, second, from: null);

        bool hasBasis = options.Crossover || context.Notes.Method != SolveMethod.Barrier;
        if (keepsWarm && hasBasis && meter.StopReason is null) pipeline.KeepWarm(context);
        return claim.ToResult(meter, context.Notes);
    }

    /// <summary>A file's own starting point matters only where it can choose between local optima.</summary>
    private static Checkpoint? StartFromGuess(Model model) => model.Source.Guess.Length == 0 || Convexity.IsKnown(model)
        ? null
        : new Checkpoint(
            model.Source.Guess,
            Buffers.Filled(model.ArcCount, VariableState.Superbasic),
            Buffers.Filled(model.NodeCount, VariableState.Basic),
            Buffers.Filled(model.RowCount, VariableState.Basic));

    private Claim Attempt(SolveContext context) => new RoughRoute(pipeline, context, SolveSmoothly).Run();

    private Claim SolveSmoothly(SolveContext context) => new(context.Model, pipeline.Solve(context), context.Cutoff);

    private Claim Retry(SolveContext context, string failure, Checkpoint? from)
    {
        context.Notes.Retries.Add(failure);
        pipeline.DropFactors();
        Start = from;
        var careful = context.Options with
        {
            Presolve = false,
            Method = SolveMethod.ActiveSet,
            OptimalityTolerance = CarefulTolerance,
        };
        return Attempt(context with { Options = careful, Cutoff = null });
    }
}
