using Noxcb.Engine;

namespace Maphli;

/// <summary>What one linearisation gave.</summary>
public sealed class LinearisationReport
{
    internal LinearisationReport()
    {
    }

    /// <summary>Its number, counted from 1.</summary>
    public int Number { get; internal init; }

    /// <summary>The whole cost of its schedule under the true curves.</summary>
    public double Cost { get; internal init; }

    /// <summary>The largest error of its tangents in a balance or a reserve, as a share of the load.</summary>
    public double Mismatch { get; internal init; }

    /// <summary>The work of its solve.</summary>
    public IterationCounts Iterations { get; internal init; }

    /// <summary>The wall time since scheduling began.</summary>
    public double Seconds { get; internal init; }
}
