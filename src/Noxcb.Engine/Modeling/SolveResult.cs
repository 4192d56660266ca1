using Noxcb.Engine.Objectives;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Solving;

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

/// <summary>What a solve proved. The first three are checked against the original model.</summary>
public enum SolveStatus
{
    /// <summary>
    /// The flows are feasible and meet the first-order conditions: a global optimum if the model is convex.
    /// </summary>
    Optimal,

    /// <summary>No flows meet the constraints.</summary>
    Infeasible,

    /// <summary>The objective improves without end along a ray.</summary>
    Unbounded,

    /// <summary>A limit or a cancellation stopped the solve.</summary>
    Limit,

    /// <summary>The solve ended without a result that passes verification.</summary>
    Numerical,
}

/// <summary>The evidence for an infeasible result (the prices) or an unbounded one (the ray).</summary>
public sealed class Certificate
{
    internal Certificate()
    {
    }

    /// <summary>The nodes' multipliers in a Farkas proof.</summary>
    public ReadOnlyMemory<double> NodePrices { get; internal init; }

    /// <summary>The side rows' multipliers in a Farkas proof.</summary>
    public ReadOnlyMemory<double> RowPrices { get; internal init; }

    /// <summary>A change of each arc's flow that meets no bound and improves the objective.</summary>
    public ReadOnlyMemory<double> Ray { get; internal init; }
}

/// <summary>The iterations of each phase.</summary>
/// <param name="Phase0">Pivots of the network simplex.</param>
/// <param name="Phase1">Pivots of the dual and primal simplex.</param>
/// <param name="Phase2">Steps of the reduced-gradient method.</param>
/// <param name="Barrier">Newton steps of the barrier method.</param>
public readonly record struct IterationCounts(long Phase0, long Phase1, long Phase2, long Barrier);
