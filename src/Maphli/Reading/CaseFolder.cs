using Maphli.Tables;
using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>The files of a case, found by name in any letter case.</summary>
internal sealed class CaseFolder(string path, IReadOnlyList<string> files, Func<string, string> readText)
{
    private static readonly string[] FirstTableNames =
    [
        "reservoirs", "turbines", "pumps", "thermal", "load", "inflow", "commitment", "intervals", "reserves", "lines",
        "emissions",
    ];

    private static readonly string[] TableNames =
    [
        .. FirstTableNames, "emission_curves", "turbine_points", "renewables", "availability", "storage", "links",
        "cuts",
        "groups", "members", "series", "cost_points", "start_costs", "planes", "releases",
    ];

    public List<string> Warnings { get; } = [];

    public string Path => path;

    public IEnumerable<string> GridFiles =>
        files.Where(file => file.EndsWith(".m", StringComparison.OrdinalIgnoreCase));

    public IEnumerable<string> Inputs => TableNames.SelectMany(FilesNamed).Concat(GridFiles);

    public static IEnumerable<string> InputsIn(string path) => List(path).Inputs;

    public static CaseFolder InMemory(string name, IReadOnlyDictionary<string, string> tables) =>
        new(name, [.. tables.Keys], file => tables[file]);

    public static CaseFolder Open(string path)
    {
        var folder = List(path);
        folder.RefuseMisnamedTables();
        return folder;
    }

    /// <summary>The table, or null if the case has none of this name.</summary>
    public CsvTable? Table(string name, params string[] required) => FilesNamed(name) switch
    {
        [] => null,
        [var file] => Parse(file, name, required),
        var several =>
            throw new InputException(several[1], 0, $"The folder also has {several[0]}.", "Keep one of the two."),
    };

    private static CaseFolder List(string path)
    {
        var files = Directory.GetFiles(path).Where(file => System.IO.Path.GetFileName(file) is [not ('.' or '~'), ..]);
        return new CaseFolder(path, [.. files.Order(StringComparer.Ordinal)], TextFile.Read);
    }

    /// <summary>
    /// A folder of version 1 may have a file of its own under a later table's name, with none of its columns.
    /// </summary>
    private CsvTable? Parse(string file, string name, string[] required)
    {
        string text = readText(file);
        try
        {
            return CsvTable.Parse(file, text, required);
        }
        catch (InputException error) when (error.Line == 0 && !FirstTableNames.Contains(name))
        {
            Warnings.Add($"{Excerpt.Quote(System.IO.Path.GetFileName(file))} is not read. {error.Cause}");
            return null;
        }
    }

    private string[] FilesNamed(string name) =>
        [
            .. files.Where(
                file => System.IO.Path.GetFileName(file).Equals(name + ".csv", StringComparison.OrdinalIgnoreCase)),
        ];

    /// <summary>
    /// Most tables are optional, so a misspelt one would silently be left out. A folder of version 1 may have other
    /// files whose names are near those of later tables, so these only get a warning.
    /// </summary>
    private void RefuseMisnamedTables()
    {
        string[] absent = [.. TableNames.Where(name => FilesNamed(name).Length == 0)];
        foreach (string file in files.Except(TableNames.SelectMany(FilesNamed)))
        {
            string stem = System.IO.Path.GetFileNameWithoutExtension(file).ToLowerInvariant().Replace(".csv", "");
            string extension = System.IO.Path.GetExtension(file).ToLowerInvariant();
            bool isTable = extension is ".csv" or ".xlsx" or ".xls" or ".ods" or ".tsv" or ".txt";
            if (!isTable || Array.Find(absent, name => Spelling.IsSlipOf(stem, name)) is not { } meant) continue;
            string fix = $"Save it as {meant}.csv, or move it out of the case.";
            if (FirstTableNames.Contains(meant)) throw new InputException(file, 0, "No table has this name.", fix);
            Warnings.Add($"{Excerpt.Quote(System.IO.Path.GetFileName(file))} is not read. {fix}");
        }
    }
}
