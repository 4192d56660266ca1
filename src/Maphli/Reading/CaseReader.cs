using Maphli.Building;
using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Reading;

/// <summary>Reads a case's files into a definition, and has it checked. The readers check only form.</summary>
internal static class CaseReader
{
    public static (CaseDefinition Definition, CaseData Data) Read(CaseFolder folder)
    {
        bool isFolder = !File.Exists(folder.Path);
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder.Path)));
        var load = folder.Table("load", Timeline.Column);
        var spans = folder.Table("intervals", Timeline.Column);
        if (load is null && spans?.Has("price") != true)
        {
            throw new InputException(
                folder.Path, 0, isFolder ? "The folder has no load.csv." : "The workbook has no sheet named load.",
                "Add it or, to sell hydro output alone, give intervals.csv a price.");
        }

        var origins = new Origins(folder.Path);
        var timeline = new Timeline(load ?? spans!);
        var definition = new CaseDefinition
        {
            Name = isFolder ? name : Path.GetFileNameWithoutExtension(name),
            Intervals = timeline.ReadIntervals(spans, needsPrices: load is null, origins),
            Warnings = folder.Warnings,
        };
        var matpower = GridTables.ReadGrid(folder, definition, origins);
        if (load is not null) GridTables.ReadLoads(load, timeline, matpower, definition);
        WaterTables.Read(folder, timeline, definition, origins);
        ThermalTables.Read(folder, timeline, matpower, definition, origins);
        SystemTables.Read(folder, timeline, definition, origins);
        return (definition, CaseAssembler.Assemble(definition, origins.Locate));
    }

    public static (CaseDefinition Definition, CaseData Data) ReadFile(string path)
    {
        if (!path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)) return ReadMatpower(path);
        var definition = PglibCase.Read(path);
        return (definition, CaseAssembler.Assemble(definition, new Origins(path).Locate));
    }

    private static (CaseDefinition Definition, CaseData Data) ReadMatpower(string path)
    {
        var origins = new Origins(path);
        var definition = new CaseDefinition { Name = Path.GetFileNameWithoutExtension(path), Intervals = [new()] };
        var file = new MatpowerCase(path, origins);
        file.AddGridTo(definition);
        file.AddUnitsTo(definition);
        foreach (var (name, demand, shunt) in file.Buses) definition.Load.Add(name, [demand + shunt]);
        return (definition, CaseAssembler.Assemble(definition, origins.Locate));
    }
}
