namespace Noxcb.Engine;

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
