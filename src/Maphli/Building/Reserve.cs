namespace Maphli;

/// <summary>A spinning reserve: a row of reserves.csv.</summary>
public sealed record Reserve
{
    /// <summary>The way in which output must be able to move.</summary>
    public required ReserveDirection Direction { get; init; }

    /// <summary>The time within which it must be delivered.</summary>
    public required double Minutes { get; init; }

    /// <summary>The fixed part of the requirement.</summary>
    public double Mw { get; init; }

    /// <summary>The share of each interval's load that is required as well.</summary>
    public double LoadShare { get; init; }

    /// <summary>The group whose plants may hold it. By default every thermal unit and turbine may.</summary>
    public string? Group { get; init; }

    /// <summary>The hours for which a reservoir's water, or a store's energy, must be able to keep it up.</summary>
    public double Sustain { get; init; }

    /// <summary>Whether a unit's output with all of an upward reserve delivered must keep to its ramps.</summary>
    public bool WithinRamps { get; init; }
}

/// <summary>The way in which a reserve moves output.</summary>
public enum ReserveDirection
{
    /// <summary>Room to give more.</summary>
    Up,

    /// <summary>Room to give less.</summary>
    Down,
}
