using Maphli.Cases;
using Maphli.Tables;
using Noxcb.Engine;

namespace Maphli.Reading;

/// <summary>Reads the buses and lines, from lines.csv or a MATPOWER file, and their loads from load.csv.</summary>
internal sealed class GridTables
{
    private const string ScaleColumn = "scale";

    private readonly Names names = new("bus");

    public GridTables(CaseFolder folder)
    {
        var table = folder.Table("lines", "name", "from", "to", "x")?.Allow(["name", "from", "to", "r", "x", "p_max"]);
        string[] files = [.. folder.GridFiles];
        if (files.Length + (table is null ? 0 : 1) > 1)
        {
            throw new InputException(files[^1], 0, "The case has another grid.", "Keep one .m file, or lines.csv.");
        }

        Matpower = files.Length == 0 ? null : new MatpowerCase(files[0]);
        foreach (var bus in Matpower?.Buses ?? []) names.Include(bus.Name);
        Names.Of("line", table?.Rows ?? []);
        Lines = Matpower?.Lines ?? [.. (table?.Rows ?? []).Select(ReadLine)];
    }

    public MatpowerCase? Matpower { get; }

    public LineData[] Lines { get; }

    /// <summary>Without a grid there is one bus, whatever the tables call it.</summary>
    public int BusOf(CsvTableRow row) => names.All.Count == 0 ? 0 : names.Find(row, "bus");

    public BusData[] ReadLoads(CsvTable table, Timeline timeline)
    {
        string[] columns =
        [
            .. table.Titles.Where(
                title => CsvTable.Normalise(title) is var name && name != Timeline.Column && !CsvTable.Notes.Contains(name)),
        ];
        if (columns.Length == 0)
        {
            throw new InputException(
                table.Path, table.HeaderLine, "The table has no column of loads.", "Add one for each bus.");
        }

        if (names.All.Count == 0)
        {
            if (columns.Length > 1 && table.Has("total"))
            {
                throw new InputException(
                    table.Path, table.HeaderLine, "The column 'total' would count the load twice.", "Remove it.");
            }

            return [new BusData("system", [.. table.Rows.Select(row => columns.Sum(row.Number))])];
        }

        table.Allow(
            [Timeline.Column, .. Matpower is null ? [] : new[] { ScaleColumn }, .. names.All], "bus of the grid");
        double[] scales = Matpower is not null && table.Has(ScaleColumn)
            ? timeline.Series(table, ScaleColumn)
            : new double[timeline.Count];
        return
        [
            .. names.All.Select((name, bus) =>
            {
                var (_, demand, shunt) = Matpower?.Buses[bus] ?? default;
                double[] load = table.Has(name)
                    ? timeline.Series(table, name)
                    : Array.ConvertAll(scales, scale => scale * demand);
                return new BusData(name, Array.ConvertAll(load, megawatts => megawatts + shunt));
            }),
        ];
    }

    private LineData ReadLine(CsvTableRow row)
    {
        int from = names.Include(row.Required("from")), to = names.Include(row.Required("to"));
        if (from == to) throw row.Error("The line starts and ends at one bus.", "Correct either end.");
        return new LineData(
            row.Text("name"), from, to, row.Size("r", 0), row.Number("x"), row.Size("p_max", double.PositiveInfinity));
    }
}
