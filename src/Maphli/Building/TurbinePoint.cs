namespace Maphli;

/// <summary>A measurement of a turbine: a row of turbine_points.csv. It has an efficiency or an output.</summary>
public sealed record TurbinePoint
{
    /// <summary>The discharge, in m³/s.</summary>
    public required double Q { get; init; }

    /// <summary>The net head, in m. Without it, the measurement holds at any head.</summary>
    public double? Head { get; init; }

    /// <summary>The efficiency, as a share.</summary>
    public double? Efficiency { get; init; }

    /// <summary>The output, in MW.</summary>
    public double? Mw { get; init; }
}
