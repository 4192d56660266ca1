namespace Maphli;

/// <summary>A battery, or any other store of energy: a row of storage.csv. Energy is in MWh, from 0.</summary>
public sealed record Store
{
    /// <summary>Its bus, in a case with a grid.</summary>
    public string? Bus { get; init; }

    /// <summary>The most that it holds.</summary>
    public required double EMax { get; init; }

    /// <summary>What it holds at the start.</summary>
    public double EStart { get; init; }

    /// <summary>The least that it must hold at the end.</summary>
    public double EEndMin { get; init; }

    /// <summary>The most that it draws from its bus, or gives to it, in MW.</summary>
    public required double PMax { get; init; }

    /// <summary>The share of what is drawn that is stored.</summary>
    public double EfficiencyIn { get; init; } = 1;

    /// <summary>The share of what is taken from the store that reaches the bus.</summary>
    public double EfficiencyOut { get; init; } = 1;
}
