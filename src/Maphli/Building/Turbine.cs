namespace Maphli;

/// <summary>
/// A row of turbines.csv. Its output in MW is either 0.0098 · ρ · h · q, with an efficiency ρ that depends on the head
/// h and the discharge q, or a polynomial of q and the volume v at the end of the interval. The efficiency
/// may be fitted to measured points.
/// </summary>
public sealed record Turbine
{
    /// <summary>The reservoir that it draws from.</summary>
    public required string Reservoir { get; init; }

    /// <summary>The greatest discharge, in m³/s.</summary>
    public required double QMax { get; init; }

    /// <summary>The least discharge, in m³/s.</summary>
    public double QMin { get; init; }

    /// <summary>The least output, in MW.</summary>
    public double PMin { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest output, in MW, of a turbine whose reservoir has planes.</summary>
    public double PMax { get; init; } = double.PositiveInfinity;

    /// <summary>Its bus, if that is not its reservoir's.</summary>
    public string? Bus { get; init; }

    /// <summary>The head that is lost in the penstock, in m per square of the discharge.</summary>
    public double PenstockLoss { get; init; }

    /// <summary>Measurements to fit the curve to, in place of any coefficients.</summary>
    public IReadOnlyList<TurbinePoint> Points { get; init; } = [];

    /// <summary>The efficiency's constant.</summary>
    public double Rho0 { get; init; }

    /// <summary>The efficiency's coefficient of h.</summary>
    public double RhoH { get; init; }

    /// <summary>The efficiency's coefficient of q.</summary>
    public double RhoQ { get; init; }

    /// <summary>The efficiency's coefficient of h·q.</summary>
    public double RhoHq { get; init; }

    /// <summary>The efficiency's coefficient of h².</summary>
    public double RhoHh { get; init; }

    /// <summary>The efficiency's coefficient of q².</summary>
    public double RhoQq { get; init; }

    /// <summary>The polynomial's constant.</summary>
    public double P0 { get; init; }

    /// <summary>The polynomial's coefficient of v.</summary>
    public double PV { get; init; }

    /// <summary>The polynomial's coefficient of q.</summary>
    public double PQ { get; init; }

    /// <summary>The polynomial's coefficient of v·q.</summary>
    public double PVq { get; init; }

    /// <summary>The polynomial's coefficient of v².</summary>
    public double PVv { get; init; }

    /// <summary>The polynomial's coefficient of q².</summary>
    public double PQq { get; init; }
}
