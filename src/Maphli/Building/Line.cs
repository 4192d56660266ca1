namespace Maphli;

/// <summary>A row of lines.csv, or a MATPOWER branch. Impedances are per unit on 100 MVA.</summary>
public sealed record Line
{
    /// <summary>The bus that a positive flow leaves.</summary>
    public required string From { get; init; }

    /// <summary>The bus that it reaches.</summary>
    public required string To { get; init; }

    /// <summary>The reactance.</summary>
    public required double X { get; init; }

    /// <summary>The resistance.</summary>
    public double R { get; init; }

    /// <summary>The rating, in MW.</summary>
    public double PMax { get; init; } = double.PositiveInfinity;

    /// <summary>The rating after the loss of another line. By default it is <see cref="PMax"/>.</summary>
    public double? PEmergency { get; init; }

    /// <summary>A transformer's turns ratio.</summary>
    public double Tap { get; init; } = 1;

    /// <summary>A transformer's phase shift, in degrees.</summary>
    public double Shift { get; init; }

    /// <summary>The least angle across the line, in degrees.</summary>
    public double AngleMin { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest angle across the line, in degrees.</summary>
    public double AngleMax { get; init; } = double.PositiveInfinity;

    /// <summary>MATPOWER's equivalent circuits may have a negative resistance, or one bus at both ends.</summary>
    internal bool IsMatpowerBranch { get; init; }
}
