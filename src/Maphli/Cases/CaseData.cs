namespace Maphli.Cases;

/// <summary>A checked case, whose items refer to each other by index. Nothing changes it or its arrays.</summary>
internal sealed class CaseData
{
    public string Name { get; init; } = "";

    public Interval[] Intervals { get; init; } = [];

    public Reservoir[] Reservoirs { get; init; } = [];

    /// <summary>The turbines, then the pumps.</summary>
    public Machine[] Machines { get; init; } = [];

    public ThermalUnit[] Units { get; init; } = [];

    /// <summary>A case without lines has one bus, and the hydro-only model has none.</summary>
    public Bus[] Buses { get; init; } = [];

    public Line[] Lines { get; init; } = [];

    public Reserve[] Reserves { get; init; } = [];

    public EmissionCap[] EmissionCaps { get; init; } = [];

    /// <summary>Whether output is sold at given prices (thesis 8.5), in place of meeting a load.</summary>
    public bool IsHydroOnly => Buses.Length == 0;

    public OperatingPoint PointOf(double[][] volumes, double[][] flows, int machine, int interval)
    {
        int reservoir = Machines[machine].Reservoir;
        double start = interval > 0 ? volumes[reservoir][interval - 1] : Reservoirs[reservoir].StartVolume;
        return new OperatingPoint(start, volumes[reservoir][interval], flows[machine][interval]);
    }

    public double LoadAt(int interval) => Buses.Sum(bus => bus.Load[interval]);

    public double RequirementOf(Reserve reserve, int interval) =>
        reserve.Megawatts + (reserve.LoadShare * LoadAt(interval));
}
