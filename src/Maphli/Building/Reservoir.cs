namespace Maphli;

/// <summary>A row of reservoirs.csv. Volumes are in Hm³, flows in m³/s and heads in m.</summary>
public sealed record Reservoir
{
    /// <summary>The least volume.</summary>
    public required double VMin { get; init; }

    /// <summary>The greatest volume.</summary>
    public required double VMax { get; init; }

    /// <summary>The volume before the first interval.</summary>
    public required double VStart { get; init; }

    /// <summary>The least volume after the last interval.</summary>
    public required double VEndMin { get; init; }

    /// <summary>The greatest volume after the last interval.</summary>
    public double VEndMax { get; init; } = double.PositiveInfinity;

    /// <summary>The reservoir that its releases reach, if any.</summary>
    public string? Downstream { get; init; }

    /// <summary>The hours that its releases take to arrive.</summary>
    public double Delay { get; init; }

    /// <summary>The flow released before the first interval, some of which is still on its way.</summary>
    public double ReleaseBefore { get; init; }

    /// <summary>The inflow in every interval, unless the case has a series for this reservoir.</summary>
    public double Inflow { get; init; }

    /// <summary>The greatest spill.</summary>
    public double SpillMax { get; init; } = double.PositiveInfinity;

    /// <summary>The cost per Hm³ spilt and per Hm³ of room left.</summary>
    public double SpillPenalty { get; init; }

    /// <summary>The worth of one Hm³ left at the end.</summary>
    public double WaterValue { get; init; }

    /// <summary>The bus of its turbines and pumps, in a case with a grid.</summary>
    public string? Bus { get; init; }

    /// <summary>The constant of the head, which is a cubic of the volume v.</summary>
    public double Head0 { get; init; }

    /// <summary>The head's coefficient of v.</summary>
    public double Head1 { get; init; }

    /// <summary>The head's coefficient of v².</summary>
    public double Head2 { get; init; }

    /// <summary>The head's coefficient of v³.</summary>
    public double Head3 { get; init; }

    /// <summary>
    /// The tailrace rises by a cubic of the release r, which is the discharge plus the spill, and the turbines' head
    /// falls by as much. This is its coefficient of r.
    /// </summary>
    public double Tail1 { get; init; }

    /// <summary>The tailrace's coefficient of r².</summary>
    public double Tail2 { get; init; }

    /// <summary>The tailrace's coefficient of r³.</summary>
    public double Tail3 { get; init; }

    /// <summary>In a case without load, the hourly cost per MW of its output.</summary>
    public double Loss1 { get; init; }

    /// <summary>In a case without load, the hourly cost per squared MW of its output.</summary>
    public double Loss2 { get; init; }

    /// <summary>
    /// In a case without load, a spare capacity of R MW earns ReserveBonus · (1 − exp(−ReserveDecay · R)) an hour.
    /// </summary>
    public double ReserveBonus { get; init; }

    /// <summary>How soon the earnings near <see cref="ReserveBonus"/>, which needs it.</summary>
    public double? ReserveDecay { get; init; }

    /// <summary>The least of its discharge plus its spill, in m³/s.</summary>
    public double ReleaseMin { get; init; }

    /// <summary>
    /// What it released shortly before the start. Until the first of them it was <see cref="ReleaseBefore"/>.
    /// </summary>
    public IReadOnlyList<EarlierRelease> EarlierReleases { get; init; } = [];

    /// <summary>The limits on its turbines' output together, if they have no curves.</summary>
    public IReadOnlyList<OutputPlane> Planes { get; init; } = [];
}
