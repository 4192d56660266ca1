namespace Maphli;

/// <summary>A limit on what the thermal units emit over some intervals: a row of emissions.csv.</summary>
public sealed record EmissionCap
{
    /// <summary>The most that they may emit together.</summary>
    public required double Limit { get; init; }

    /// <summary>Each unit's emission per MWh. A unit that is left out emits nothing.</summary>
    public required IReadOnlyDictionary<string, double> Rates { get; init; }

    /// <summary>The label of the first interval that counts. By default, the case's first.</summary>
    public string? First { get; init; }

    /// <summary>The label of the last interval that counts. By default, the case's last.</summary>
    public string? Last { get; init; }
}
