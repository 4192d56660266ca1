namespace Maphli.Cases;

/// <summary>Volumes are in Hm³ and flows in m³/s.</summary>
internal sealed record ReservoirData
{
    public required string Name { get; init; }

    /// <summary>The reservoir that its releases reach, or −1.</summary>
    public required int Downstream { get; init; }

    public required double Delay { get; init; }

    /// <summary>The release before the first interval, some of which is still on its way.</summary>
    public required double ReleaseBefore { get; init; }

    public required (double Min, double Max) Volume { get; init; }

    public required double StartVolume { get; init; }

    public required (double Min, double Max) EndVolume { get; init; }

    public required double[] Inflow { get; init; }

    public required double SpillMax { get; init; }

    /// <summary>Whether its release raises its tailrace.</summary>
    public required bool HasTailrace { get; init; }

    /// <summary>π of (8.2), per Hm³ spilt and per Hm³ of room left.</summary>
    public required double SpillPenalty { get; init; }

    /// <summary>The worth of one Hm³ left at the end.</summary>
    public required double WaterValue { get; init; }

    /// <summary>l and q of (8.12c): the hourly cost of carrying the output away.</summary>
    public required (double Linear, double Square) Loss { get; init; }

    /// <summary>
    /// P̄ and K of (8.12d): the most that an hour's spare capacity earns, and how soon it nears that.
    /// </summary>
    public required (double Most, double Decay) Bonus { get; init; }
}

/// <summary>A turbine, or a pump, whose output is negative and whose flow fills its reservoir.</summary>
internal sealed record Machine(string Name, int Reservoir, int Bus, OutputCurve Curve, double MinFlow, double MaxFlow)
{
    public double MinOutput { get; init; } = double.NegativeInfinity;

    /// <summary>How well the curve meets its measured points, if it has any.</summary>
    public CurveFit? Fit { get; init; }

    public bool IsPump { get; init; }

    /// <summary>The reservoir that a pump draws from, or −1 for a river that never runs dry.</summary>
    public int Source { get; init; } = -1;
}
