namespace Maphli.Cases;

/// <summary>A stretch of time over which every flow is constant. Prices are per MWh.</summary>
internal sealed record IntervalData(string Label)
{
    public double Hours { get; init; } = 1;

    public double LossPrice { get; init; }

    /// <summary>What hydro output earns in the hydro-only model.</summary>
    public double Price { get; init; }

    /// <summary>The most that all turbines may give together, in MW.</summary>
    public double HydroMax { get; init; } = double.PositiveInfinity;

    public double ShedPrice { get; init; } = double.PositiveInfinity;

    public double SurplusPrice { get; init; } = double.PositiveInfinity;
}
