namespace Maphli;

/// <summary>How the choice of the units' states stands.</summary>
public sealed class CommitmentReport
{
    internal CommitmentReport()
    {
    }

    /// <summary>The cost of the best schedule so far, or infinity.</summary>
    public double Cost { get; internal init; }

    /// <summary>A proven lower limit on the cost, or minus infinity.</summary>
    public double Bound { get; internal init; }

    /// <summary>The cost less the bound, as a share of the cost. It is infinite while either is.</summary>
    public double Gap => GapOf(Cost, Bound);

    /// <summary>The relaxations solved.</summary>
    public long Nodes { get; internal init; }

    /// <summary>The wall time since scheduling began.</summary>
    public double Seconds { get; internal init; }

    internal static double GapOf(double cost, double bound) =>
        !double.IsFinite(cost - bound) ? double.PositiveInfinity : cost <= bound ? 0 : (cost - bound) / Math.Abs(cost);
}
