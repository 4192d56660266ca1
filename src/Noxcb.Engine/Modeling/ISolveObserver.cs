namespace Noxcb.Engine;

/// <summary>Hears from a running solve, on the solving thread.</summary>
public interface ISolveObserver
{
    /// <summary>Called when a phase ends, after each barrier step, and about ten times a second otherwise.</summary>
    void OnProgress(SolveProgress progress);

    /// <summary>
    /// Called every <see cref="SolverOptions.CheckpointSeconds"/> with a point that can resume the solve.
    /// </summary>
    void OnCheckpoint(Checkpoint checkpoint);
}

/// <summary>Where a solve stands.</summary>
public readonly record struct SolveProgress
{
    /// <summary>The phase that is running.</summary>
    public SolvePhase Phase { get; internal init; }

    /// <summary>Whether the phase has just ended.</summary>
    public bool PhaseEnded { get; internal init; }

    /// <summary>The iterations of this phase so far.</summary>
    public long Iteration { get; internal init; }

    /// <summary>The objective that the phase works on. Phases 0 and 1 use a linearisation of a nonlinear one.</summary>
    public double Objective { get; internal init; }

    /// <summary>The total by which constraints are violated.</summary>
    public double Infeasibility { get; internal init; }

    /// <summary>The size of the working matrix.</summary>
    public int ActiveRows { get; internal init; }

    /// <summary>The number of superbasic variables.</summary>
    public int Superbasics { get; internal init; }

    /// <summary>The wall time since the solve began.</summary>
    public double Seconds { get; internal init; }
}

/// <summary>A stage of the solve.</summary>
public enum SolvePhase
{
    /// <summary>The network simplex, without the side rows.</summary>
    Phase0,

    /// <summary>The dual and primal simplex, with the side rows.</summary>
    Phase1,

    /// <summary>The reduced-gradient method on the nonlinear objective.</summary>
    Phase2,

    /// <summary>The interior-point method.</summary>
    Barrier,
}
