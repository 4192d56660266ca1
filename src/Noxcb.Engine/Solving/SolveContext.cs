using Noxcb.Engine.Barrier;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Where the driver stands in a solve: under which options and transforms. It hands the methods their budgets, and
/// takes their snapshots back to the user's model.
/// </summary>
internal sealed record SolveContext(TransformStack Stack, SolverOptions Options, Meter Meter) : IWatcher
{
    public Reporter? Reporter { get; init; }

    public RouteNotes Notes { get; init; } = new();

    /// <summary>A value of the user's objective. Once nothing better is possible, the solve may stop.</summary>
    public double? Cutoff { get; init; }

    /// <summary>Whether badly scaled parts are restated in their natural units.</summary>
    public bool ScalesUnits { get; init; } = true;

    /// <summary>Where barriers that are not followed by a crossover leave a start for each other.</summary>
    public WarmIterate? WarmIterate { get; init; }

    public Model Model => Stack.Model;

    /// <summary>A step towards the user's model must be finished, since its gap is not the user's.</summary>
    public double GapLimit => IsDerived ? 0 : Options.GapLimit;

    private bool IsDerived { get; init; }

    private Lazy<Checkpoint>? Pinned { get; init; }

    public SolveContext Push(ITransform transform) => this with { Stack = Stack.Push(transform) };

    /// <summary>For another model, solved as a step towards this one.</summary>
    public SolveContext For(Model model) =>
        this with { Stack = new TransformStack(model), Cutoff = null, WarmIterate = null, IsDerived = true };

    /// <summary>Makes this point every checkpoint, for work whose own points cannot resume the user's model.</summary>
    public SolveContext Pin(Outcome outcome) =>
        this with { Pinned = Pinned ?? new Lazy<Checkpoint>(() => Stack.Undo(outcome).Point) };

    /// <summary>Whether an outcome, once back on the first model, passes the verifier.</summary>
    public bool Verifies(Outcome outcome)
    {
        var brake = new Brake { MustStop = Meter.IsOverdue };
        Notes.LastClaim = new Claim(Stack.Origin, Stack.Undo(outcome), cutoff: null, brake);
        return Notes.LastClaim.Failure is null;
    }

    /// <summary>Keeps an outcome that may verify, in case what follows it fails or runs out of time.</summary>
    public void KeepSpare(Lazy<Outcome> outcome)
    {
        if (!IsDerived) Notes.Spare = () => Stack.Undo(outcome.Value);
    }

    public Budget NewBudget(Func<bool>? mustGiveWay = null, double cutoff = double.PositiveInfinity) =>
        new(Meter, this) { MustGiveWay = mustGiveWay, Cutoff = cutoff };

    public void Watch(SolvePhase phase, IRunningPhase method, bool hasEnded)
    {
        if (Reporter is null) return;
        double constant = Model.HasPlainCosts && phase is SolvePhase.Phase0 or SolvePhase.Phase1 ? Model.Constant : 0;
        Reporter.ReportIfDue(phase, method, hasEnded, constant);
        if (hasEnded || !Reporter.IsCheckpointDue) return;
        if (Pinned is not null) Reporter.Save(Pinned.Value);
        else if (method.Snapshot() is { } snapshot) Reporter.Save(Stack.Undo(snapshot).Point);
    }
}

/// <summary>What the result says of the route that a solve took.</summary>
internal sealed class RouteNotes
{
    public SolveMethod Method { get; set; } = SolveMethod.ActiveSet;

    /// <summary>Phase 0's point, if the solve began without one.</summary>
    public Checkpoint? NetworkPoint { get; set; }

    public NetworkSummary? Network { get; set; }

    /// <summary>Why each attempt before the last was rejected.</summary>
    public List<string> Retries { get; } = [];

    /// <summary>The latest outcome that was verified on the way, which is often the one that comes back.</summary>
    public Claim? LastClaim { get; set; }

    public Func<Outcome>? Spare { private get; set; }

    public Func<Outcome>? TakeSpare()
    {
        var spare = Spare;
        Spare = null;
        return spare;
    }
}
