namespace Maphli.Cases;

/// <summary>A checked case, whose items refer to each other by index. Nothing changes it or its arrays.</summary>
internal sealed class CaseData
{
    /// <summary>Larger numbers are mistakes, and their squares and cubes would overflow.</summary>
    public const double LargestNumber = 1e30;

    public string Name { get; init; } = "";

    public IntervalData[] Intervals { get; init; } = [];

    public ReservoirData[] Reservoirs { get; init; } = [];

    /// <summary>The turbines, then the pumps.</summary>
    public Machine[] Machines { get; init; } = [];

    public ThermalUnitData[] Units { get; init; } = [];

    /// <summary>A case without lines has one bus, and the hydro-only model has none.</summary>
    public BusData[] Buses { get; init; } = [];

    public LineData[] Lines { get; init; } = [];

    public ReserveData[] Reserves { get; init; } = [];

    public EmissionCapData[] EmissionCaps { get; init; } = [];

    /// <summary>Whether output is sold at given prices (thesis 8.5), in place of meeting a load.</summary>
    public bool IsHydroOnly => Buses.Length == 0;

    public OperatingPoint PointOf(double[][] volumes, double[][] flows, int machine, int interval)
    {
        int reservoir = Machines[machine].Reservoir;
        double start = interval > 0 ? volumes[reservoir][interval - 1] : Reservoirs[reservoir].StartVolume;
        return new OperatingPoint(start, volumes[reservoir][interval], flows[machine][interval]);
    }

    public double LoadAt(int interval) => Buses.Sum(bus => bus.Load[interval]);

    public double RequirementOf(ReserveData reserve, int interval) =>
        reserve.Megawatts + (reserve.LoadShare * LoadAt(interval));
}
