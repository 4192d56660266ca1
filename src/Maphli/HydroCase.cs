using Maphli.Cases;
using Maphli.Networks;
using Maphli.Reading;
using Noxcb.Engine;

namespace Maphli;

/// <summary>
/// Reservoirs, thermal units and a grid, with their loads and inflows over a horizon. It never changes.
/// </summary>
public sealed class HydroCase
{
    internal HydroCase()
    {
    }

    internal string Name { get; init; } = "";

    internal Interval[] Intervals { get; init; } = [];

    internal Reservoir[] Reservoirs { get; init; } = [];

    /// <summary>The turbines, then the pumps.</summary>
    internal Machine[] Machines { get; init; } = [];

    internal ThermalUnit[] Units { get; init; } = [];

    /// <summary>A case without lines has one bus, and the hydro-only model has none.</summary>
    internal Bus[] Buses { get; init; } = [];

    internal Line[] Lines { get; init; } = [];

    internal Reserve[] Reserves { get; init; } = [];

    internal EmissionCap[] EmissionCaps { get; init; } = [];

    /// <summary>Whether output is sold at given prices (thesis 8.5), in place of meeting a load.</summary>
    internal bool IsHydroOnly => Buses.Length == 0;

    /// <summary>Reads a folder of CSV tables, or a MATPOWER file as a case of one hour.</summary>
    /// <exception cref="InputException">A file cannot be read, or the case is not valid.</exception>
    public static HydroCase Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Directory.Exists(path) ? CaseReader.Read(CaseFolder.Open(path)) : CaseReader.ReadMatpower(path);
    }

    internal OperatingPoint PointOf(double[][] volumes, double[][] flows, int machine, int interval)
    {
        int reservoir = Machines[machine].Reservoir;
        double start = interval > 0 ? volumes[reservoir][interval - 1] : Reservoirs[reservoir].StartVolume;
        return new OperatingPoint(start, volumes[reservoir][interval], flows[machine][interval]);
    }

    internal double LoadAt(int interval) => Buses.Sum(bus => bus.Load[interval]);

    internal double RequirementOf(Reserve reserve, int interval) =>
        reserve.Megawatts + (reserve.LoadShare * LoadAt(interval));
}
