namespace Noxcb.Engine;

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

    /// <summary>The prices prove that no flows beat the cutoff of <c>IncrementalSolver.Solve</c>.</summary>
    Cutoff,
}
