namespace Noxcb.Engine.Problems;

/// <summary>
/// What a method claims, before verification. Prices are for minimising; for an infeasible model they are the
/// Farkas multipliers.
/// </summary>
internal sealed record Candidate(SolveStatus Status, Checkpoint Point, double[] NodePrices, double[] RowPrices)
{
    /// <summary>The direction that proves a model unbounded.</summary>
    public double[] Ray { get; init; } = [];

    /// <summary>Why the model has no optimum, where that is known and another attempt would not change it.</summary>
    public string? Reason { get; init; }

    /// <summary>Whether the objective is not even defined at every feasible point.</summary>
    public bool IsIllPosed { get; init; }
}
