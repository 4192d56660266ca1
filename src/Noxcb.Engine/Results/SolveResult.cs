using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine;

/// <summary>
/// The outcome of a solve. A price is the change in the objective per unit of supply or of a row's bound.
/// </summary>
public sealed class SolveResult
{
    private bool? isKnownGlobal;

    internal SolveResult()
    {
    }

    /// <summary>What was proved.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Why the solve stopped, for the statuses <c>Limit</c> and <c>Numerical</c>; otherwise empty.</summary>
    public string Reason { get; internal init; } = "";

    /// <summary>
    /// Whether an optimum is known to be global, which it is if the objective can be shown to be convex or is one
    /// ratio.
    /// </summary>
    public bool IsKnownGlobal =>
        isKnownGlobal ??= Status == SolveStatus.Optimal && Model is { } model && Convexity.IsKnown(model);

    /// <summary>The objective at <see cref="Flows"/>, or NaN when these lie outside their bounds.</summary>
    public double Objective { get; internal init; }

    /// <summary>The method that did the work; never <see cref="SolveMethod.Auto"/>.</summary>
    public SolveMethod Method { get; internal init; }

    /// <summary>The flow on each arc: the optimum, or the last point reached.</summary>
    public ReadOnlyMemory<double> Flows { get; internal init; }

    /// <summary>The price of each node.</summary>
    public ReadOnlyMemory<double> NodePrices { get; internal init; }

    /// <summary>The price of each side row.</summary>
    public ReadOnlyMemory<double> RowPrices { get; internal init; }

    /// <summary>The proof of an infeasible or unbounded result; otherwise null.</summary>
    public Certificate? Certificate { get; internal init; }

    /// <summary>The iterations of each phase.</summary>
    public IterationCounts Iterations { get; internal init; }

    /// <summary>The wall time of the solve.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The last point and basis, from which another solve can start.</summary>
    public Checkpoint Checkpoint { get; internal init; } = new([], [], [], []);

    /// <summary>Phase 0's point and tree; null after a warm start.</summary>
    internal Checkpoint? NetworkCheckpoint { get; init; }

    internal Model? Model { get; init; }

    internal bool IsIllPosed { get; init; }

    internal Tally Tally { get; init; } = new();

    internal NetworkSummary? Network { get; init; }
}
