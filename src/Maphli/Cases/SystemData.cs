namespace Maphli.Cases;

/// <summary>Outputs are in MW, and the cost is per MWh.</summary>
internal sealed record RenewableData(string Name, int Bus, double Cost, double Min, double[] Available)
    : Varying<RenewableData>
{
    public string? Technology { get; init; }
}

/// <summary>Energies are in MWh, and the power is in MW at the bus.</summary>
internal sealed record StoreData(string Name, int Bus, double Capacity, double Power) : Varying<StoreData>
{
    public required double StartEnergy { get; init; }

    public required double LeastEndEnergy { get; init; }

    public required (double In, double Out) Efficiency { get; init; }
}

/// <summary>The flow is what leaves the first bus, in MW. Without a least one, it is limited alike each way.</summary>
internal sealed record LinkData(string Name, int From, int To, double? Min, double Max) : Varying<LinkData>
{
    public (double Constant, double Share) Loss { get; init; }

    /// <summary>Whether the loss has the flow's sign, so that a backward flow gains.</summary>
    public bool HasSignedLoss { get; init; }
}

/// <summary>A lower limit on the future cost, with a slope for each reservoir.</summary>
internal sealed record CutData(string Name, double Constant, double[] Slopes)
{
    public double At(IEnumerable<double> endVolumes) =>
        Constant - Slopes.Zip(endVolumes, (slope, volume) => slope * volume).Sum();
}

internal enum PlantKind
{
    Thermal,
    Turbine,
    Renewable,
    Store,
}

/// <summary>Plants by their kind and index, the buses that it names, and the limits of their joint output.</summary>
internal sealed record GroupData(string Name, HashSet<(PlantKind Kind, int Index)> Plants, int[] Buses)
    : Varying<GroupData>
{
    public required double Min { get; init; }

    public required double Max { get; init; }

    /// <summary>The cost of one MWh outside the limits, or infinity.</summary>
    public required double Price { get; init; }
}
