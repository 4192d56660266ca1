using Maphli.Building;
using Maphli.Cases;
using Maphli.Tables;
using Noxcb.Engine;

namespace Maphli.Reading;

/// <summary>Reads the buses and lines, from lines.csv or a MATPOWER file, and their loads from load.csv.</summary>
internal static class GridTables
{
    private const string ScaleColumn = "scale";

    /// <summary>Returns the case's MATPOWER file, if it has one.</summary>
    public static MatpowerCase? ReadGrid(CaseFolder folder, CaseDefinition definition, Origins origins)
    {
        var table = folder.Table("lines", "name", "from", "to", "x")?.Allow(["name", "from", "to", "r", "x", "p_max"]);
        string[] files = [.. folder.GridFiles];
        if (files.Length + (table is null ? 0 : 1) > 1)
        {
            throw new InputException(files[^1], 0, "The case has another grid.", "Keep one .m file, or lines.csv.");
        }

        NamedRows.Read(table, "line", definition.Lines, ReadLine, origins);
        var matpower = files.Length == 0 ? null : new MatpowerCase(files[0], origins);
        matpower?.AddGridTo(definition);
        return matpower;
    }

    public static void ReadLoads(CsvTable table, Timeline timeline, MatpowerCase? matpower, CaseDefinition definition)
    {
        string[] columns = [.. table.Titles.Where(IsLoadColumn)];
        if (columns.Length == 0)
        {
            throw new InputException(
                table.Path, table.HeaderLine, "The table has no column of loads.", "Add one for each bus.");
        }

        var buses = definition.NameBuses().All;
        if (matpower is not null)
        {
            table.Allow([Timeline.Column, ScaleColumn, .. buses], "bus of the grid");
            ReadMatpowerLoads(table, timeline, matpower, definition);
            return;
        }

        if (buses.Count > 0)
        {
            table.Allow([Timeline.Column, .. buses], "bus of the grid");
        }
        else if (columns.Length > 1 && table.Has("total"))
        {
            throw new InputException(
                table.Path, table.HeaderLine, "The column 'total' would count the load twice.", "Remove it.");
        }

        foreach (string bus in buses.Count > 0 ? buses.Where(table.Has) : columns)
        {
            definition.Load.Add(bus, timeline.Series(table, bus));
        }
    }

    /// <summary>A bus with no column has the file's demand, times the scale. Every bus adds its shunt.</summary>
    private static void ReadMatpowerLoads(
        CsvTable table, Timeline timeline, MatpowerCase matpower, CaseDefinition definition)
    {
        double[] scales = table.Has(ScaleColumn) ? timeline.Series(table, ScaleColumn) : new double[timeline.Count];
        foreach (var (name, demand, shunt) in matpower.Buses)
        {
            var load = table.Has(name) ? timeline.Series(table, name) : scales.Select(scale => scale * demand);
            definition.Load.Add(name, [.. load.Select(megawatts => megawatts + shunt)]);
        }
    }

    private static bool IsLoadColumn(string title)
    {
        string name = NameComparer.Normalise(title);
        return name != Timeline.Column && !CsvTable.Notes.Contains(name);
    }

    private static Line ReadLine(CsvTableRow row) => new()
    {
        From = row.Required("from"),
        To = row.Required("to"),
        R = row.Number("r", 0),
        X = row.Number("x"),
        PMax = row.Limit("p_max"),
    };
}
