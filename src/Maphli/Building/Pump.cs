namespace Maphli;

/// <summary>A row of pumps.csv. It has either an <see cref="Efficiency"/> or a <see cref="MwPerFlow"/>.</summary>
public sealed record Pump
{
    /// <summary>The reservoir that it fills.</summary>
    public required string Reservoir { get; init; }

    /// <summary>The greatest flow, in m³/s.</summary>
    public required double QMax { get; init; }

    /// <summary>The share of its power that lifts water through the reservoir's head.</summary>
    public double? Efficiency { get; init; }

    /// <summary>The MW that it draws per m³/s.</summary>
    public double? MwPerFlow { get; init; }

    /// <summary>
    /// The reservoir that it draws from. By default, the one downstream, or else a river that never runs dry.
    /// </summary>
    public string? Source { get; init; }

    /// <summary>Its bus. By default, its reservoir's.</summary>
    public string? Bus { get; init; }
}
