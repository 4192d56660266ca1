namespace Maphli;

/// <summary>
/// Plants whose joint output is limited, or which alone may hold a reserve: a row of groups.csv, with its rows of
/// members.csv.
/// </summary>
public sealed record Group
{
    /// <summary>Thermal units, turbines, renewables and stores. A reservoir stands for its turbines.</summary>
    public IReadOnlyList<string> Plants { get; init; } = [];

    /// <summary>
    /// Buses, which bring in their thermal units and turbines. A reserve's share of the load is then of theirs.
    /// </summary>
    public IReadOnlyList<string> Buses { get; init; } = [];

    /// <summary>The least joint output, in MW.</summary>
    public double PMin { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest joint output, in MW.</summary>
    public double PMax { get; init; } = double.PositiveInfinity;

    /// <summary>The cost of one MWh outside those limits. By default there may be none.</summary>
    public double Price { get; init; } = double.PositiveInfinity;
}
