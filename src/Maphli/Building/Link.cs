namespace Maphli;

/// <summary>
/// A controllable flow outside the voltage law: a row of links.csv, or of MATPOWER's dcline. Its flow is what leaves
/// <see cref="From"/>, in MW.
/// </summary>
public sealed record Link
{
    /// <summary>The bus that a positive flow leaves.</summary>
    public required string From { get; init; }

    /// <summary>The bus that it reaches, less its losses.</summary>
    public required string To { get; init; }

    /// <summary>The greatest flow.</summary>
    public required double PMax { get; init; }

    /// <summary>The least flow. By default it is the greatest one in the other direction.</summary>
    public double? PMin { get; init; }

    /// <summary>The loss at any flow, in MW.</summary>
    public double Loss0 { get; init; }

    /// <summary>The share of the flow that is lost as well, in either direction.</summary>
    public double Loss1 { get; init; }

    /// <summary>In MATPOWER's model the loss has the flow's sign.</summary>
    internal bool IsMatpowerLine { get; init; }
}
