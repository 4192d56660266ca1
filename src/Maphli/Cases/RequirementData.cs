namespace Maphli.Cases;

/// <summary>A spinning reserve that must be deliverable within some minutes.</summary>
internal sealed record ReserveData(string Name, bool IsUp, double Minutes, double Megawatts, double LoadShare)
    : Varying<ReserveData>
{
    /// <summary>
    /// The plants that may hold it, and the buses whose load counts. By default it is for the system.
    /// </summary>
    public GroupData? Group { get; init; }

    /// <summary>The hours for which stored water or energy must be able to keep it up.</summary>
    public double Sustain { get; init; }

    /// <summary>Whether a unit's output with all of it delivered must keep to the unit's ramps.</summary>
    public bool IsWithinRamps { get; init; }

    public bool NeedsWater => IsUp && Sustain > 0;

    public bool Admits(PlantKind kind, int index) =>
        Group?.Plants.Contains((kind, index)) ?? kind is PlantKind.Thermal or PlantKind.Turbine;

    public bool CountsLoadOf(int bus) => Group is not { Buses: [_, ..] buses } || buses.Contains(bus);
}

/// <summary>A limit on the sum, over some intervals, of each running unit's hourly emission at its output.</summary>
internal sealed record EmissionCapData(string Name, double Limit, int First, int Last, Polynomial[] Rates);
