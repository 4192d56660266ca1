namespace Maphli;

/// <summary>A stretch of time over which every flow is constant: a row of intervals.csv.</summary>
public sealed record Interval
{
    /// <summary>Its name in results and messages. By default, its number from 1.</summary>
    public string? Label { get; init; }

    /// <summary>Its length.</summary>
    public double Hours { get; init; } = 1;

    /// <summary>The cost of one MWh lost in the lines.</summary>
    public double LossPrice { get; init; }

    /// <summary>What one MWh of hydro output earns, in a case without load.</summary>
    public double Price { get; init; }

    /// <summary>The most that all turbines may give together, in MW.</summary>
    public double HydroMax { get; init; } = double.PositiveInfinity;

    /// <summary>The cost of one MWh of load that is not served. By default all of it must be.</summary>
    public double ShedPrice { get; init; } = double.PositiveInfinity;

    /// <summary>The cost of one MWh that a bus cannot use. By default there may be none.</summary>
    public double SurplusPrice { get; init; } = double.PositiveInfinity;
}
