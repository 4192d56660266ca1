using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Reading;

/// <summary>Puts a case together from its files.</summary>
internal static class CaseReader
{
    public static CaseData Read(CaseFolder folder)
    {
        var load = folder.Table("load", Timeline.Column);
        var spans = folder.Table("intervals", Timeline.Column);
        if (load is null && spans?.Has("price") != true)
        {
            throw new InputException(
                folder.Path, 0, "The folder has no load.csv.",
                "Add it or, to sell hydro output alone, give intervals.csv a price.");
        }

        var timeline = new Timeline(load ?? spans!);
        var grid = new GridTables(folder);
        var water = new WaterTables(folder, timeline, grid.BusOf, isHydroOnly: load is null);
        var units = ThermalTables.Commit(
            ThermalTables.ReadUnits(folder, grid.BusOf) ?? grid.Matpower?.ReadUnits() ?? [], folder, timeline);
        var reserves = ThermalTables.ReadReserves(folder);
        if (load is null && units.Length + grid.Lines.Length > 0)
        {
            throw new InputException(
                folder.Path, 0, "The case has thermal units or lines but no load.csv.", "Add that table.");
        }

        if (reserves.Length > 0 && Array.Find(units, unit => double.IsInfinity(unit.Max)) is { } endless)
        {
            throw new InputException(
                folder.Path, 0, $"Unit {endless.Name} has no Pmax, which reserves need.", "Give it one.");
        }

        return new CaseData
        {
            Name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder.Path))),
            Intervals = timeline.ReadIntervals(spans, needsPrices: load is null),
            Reservoirs = water.Reservoirs,
            Machines = water.Machines,
            Units = units,
            Buses = load is null ? [] : grid.ReadLoads(load, timeline),
            Lines = grid.Lines,
            Reserves = reserves,
            EmissionCaps = ThermalTables.ReadEmissionCaps(folder, units, timeline),
        };
    }

    public static CaseData ReadMatpower(string path)
    {
        var file = new MatpowerCase(path);
        return new CaseData
        {
            Name = Path.GetFileNameWithoutExtension(path),
            Intervals = [new IntervalData("1")],
            Units = file.ReadUnits(),
            Buses = Array.ConvertAll(file.Buses, bus => new BusData(bus.Name, [bus.Demand + bus.Shunt])),
            Lines = file.Lines,
        };
    }
}
