namespace Maphli;

/// <summary>A row of renewables.csv. Its output may be curtailed below what is available.</summary>
public sealed record Renewable
{
    /// <summary>Its bus, in a case with a grid.</summary>
    public string? Bus { get; init; }

    /// <summary>The cost of one MWh.</summary>
    public double Cost { get; init; }

    /// <summary>The output that must be taken, in MW, as far as it is available.</summary>
    public double PMin { get; init; }

    /// <summary>The name under which the report sums it, such as wind.</summary>
    public string? Technology { get; init; }
}
