namespace Maphli;

/// <summary>A row of thermal.csv, or a MATPOWER generator. Its output P is in MW, and its cost is per hour.</summary>
public sealed record ThermalUnit
{
    /// <summary>The least output while it runs.</summary>
    public required double PMin { get; init; }

    /// <summary>The greatest output. It may be infinite in a case without reserves.</summary>
    public required double PMax { get; init; }

    /// <summary>The cost of running at all.</summary>
    public double Cost0 { get; init; }

    /// <summary>The cost's coefficient of P.</summary>
    public required double Cost1 { get; init; }

    /// <summary>The cost's coefficient of P².</summary>
    public double Cost2 { get; init; }

    /// <summary>The cost's coefficients of P³, P⁴ and so on.</summary>
    public IReadOnlyList<double> HigherCosts { get; init; } = [];

    /// <summary>Where a piecewise-linear cost steepens, in order of output.</summary>
    public IReadOnlyList<CostKink> CostKinks { get; init; } = [];

    /// <summary>Its bus, in a case with a grid.</summary>
    public string? Bus { get; init; }

    /// <summary>In MW per minute. Times an upward reserve's minutes, it is the most that the unit holds.</summary>
    public double RateUp { get; init; } = double.PositiveInfinity;

    /// <summary>The same for a downward reserve.</summary>
    public double RateDown { get; init; } = double.PositiveInfinity;

    /// <summary>The fastest rise of its output between intervals, in MW per hour.</summary>
    public double RampUp { get; init; } = double.PositiveInfinity;

    /// <summary>The fastest fall, in MW per hour.</summary>
    public double RampDown { get; init; } = double.PositiveInfinity;

    /// <summary>The output before the first interval, if the ramps are to start from it.</summary>
    public double? PStart { get; init; }
}

/// <summary>A point from which a unit's cost rises faster.</summary>
public sealed record CostKink
{
    /// <summary>The output, in MW.</summary>
    public required double Output { get; init; }

    /// <summary>What each MWh above that output costs in addition.</summary>
    public required double ExtraSlope { get; init; }
}
