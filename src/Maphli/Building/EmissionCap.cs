using System.Collections.Frozen;

namespace Maphli;

/// <summary>A limit on what the thermal units emit over some intervals: a row of emissions.csv.</summary>
public sealed record EmissionCap
{
    /// <summary>The most that they may emit together.</summary>
    public required double Limit { get; init; }

    /// <summary>Each unit's emission per MWh. A unit that is left out emits nothing.</summary>
    public required IReadOnlyDictionary<string, double> Rates { get; init; }

    /// <summary>
    /// The units whose emission is not in proportion to their output. None of them may have a rate too.
    /// </summary>
    public IReadOnlyDictionary<string, EmissionCurve> Curves { get; init; } =
        FrozenDictionary<string, EmissionCurve>.Empty;

    /// <summary>The label of the first interval that counts. By default, the case's first.</summary>
    public string? First { get; init; }

    /// <summary>The label of the last interval that counts. By default, the case's last.</summary>
    public string? Last { get; init; }
}

/// <summary>
/// What a unit emits in an hour of running, as a quadratic of its output P: a row of emission_curves.csv.
/// </summary>
public sealed record EmissionCurve
{
    /// <summary>The constant.</summary>
    public double Rate0 { get; init; }

    /// <summary>The coefficient of P.</summary>
    public double Rate1 { get; init; }

    /// <summary>The coefficient of P². It may not be negative.</summary>
    public double Rate2 { get; init; }
}
