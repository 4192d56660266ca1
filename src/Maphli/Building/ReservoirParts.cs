namespace Maphli;

/// <summary>A limit on the output of a reservoir's turbines together, in MW: a row of planes.csv.</summary>
public sealed record OutputPlane
{
    /// <summary>The constant.</summary>
    public double Constant { get; init; }

    /// <summary>The coefficient of their discharge together.</summary>
    public double Q { get; init; }

    /// <summary>The coefficient of the volume at the end of the interval.</summary>
    public double V { get; init; }

    /// <summary>The coefficient of the spill.</summary>
    public double Spill { get; init; }
}

/// <summary>What a reservoir released before the start: a row of releases.csv.</summary>
public sealed record EarlierRelease
{
    /// <summary>How long before the start it began. It lasted until the next one began, or until the start.</summary>
    public required double HoursBefore { get; init; }

    /// <summary>The discharge plus the spill, in m³/s.</summary>
    public required double Release { get; init; }
}
