namespace Maphli.Cases;

/// <summary>Volumes are in Hm³ and flows in m³/s.</summary>
internal sealed record ReservoirData : Varying<ReservoirData>
{
    public required string Name { get; init; }

    /// <summary>The reservoir that its releases reach, or −1.</summary>
    public required int Downstream { get; init; }

    public required double Delay { get; init; }

    /// <summary>The releases before the first interval, in order of time. The first has lasted for ever.</summary>
    public required (double HoursBefore, double Flow)[] EarlierReleases { get; init; }

    /// <summary>The least of its discharge plus its spill.</summary>
    public required double LeastRelease { get; init; }

    /// <summary>If it has any, they limit its turbines' output together, and the turbines have no curves.</summary>
    public required (double Constant, double ByFlow, double ByVolume, double BySpill)[] Planes { get; init; }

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

    /// <summary>The limits of the volume at the end of an interval.</summary>
    public (double Min, double Max) VolumeRange(int interval) => interval + 1 < Inflow.Length
        ? At(interval).Volume
        : (Math.Max(At(interval).Volume.Min, EndVolume.Min), Math.Min(At(interval).Volume.Max, EndVolume.Max));

    /// <summary>The most output that the planes allow.</summary>
    public double OutputOnPlanes(double discharge, double volume, double spill) => Planes.Min(
        plane => plane.Constant + (plane.ByFlow * discharge) + (plane.ByVolume * volume) + (plane.BySpill * spill));
}

/// <summary>A turbine, or a pump, whose output is negative and whose flow fills its reservoir.</summary>
internal sealed record Machine(string Name, int Reservoir, int Bus, OutputCurve Curve, double MinFlow, double MaxFlow)
    : Varying<Machine>
{
    public double MinOutput { get; init; } = double.NegativeInfinity;

    /// <summary>Whether its reservoir's planes limit its output. Its curve is then zero.</summary>
    public bool IsOnPlanes { get; init; }

    /// <summary>The greatest output of a turbine on planes.</summary>
    public double MaxOutput { get; init; } = double.PositiveInfinity;

    /// <summary>How well the curve meets its measured points, if it has any.</summary>
    public CurveFit? Fit { get; init; }

    public bool IsPump { get; init; }

    /// <summary>The reservoir that a pump draws from, or −1 for a river that never runs dry.</summary>
    public int Source { get; init; } = -1;
}
