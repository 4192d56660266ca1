using System.Text.RegularExpressions;
using CsvHelper;
using Noxcb.Engine;
using Noxcb.Engine.Text;
using static Maphli.Cases.NameComparer;

namespace Maphli.Tables;

/// <summary>A table as spreadsheets save it: any usual separator, a title above the header, blank rows.</summary>
public sealed partial class CsvTable
{
    private const string Separators = ",;\t|";

    /// <summary>How far down a faulty header is looked for.</summary>
    private const int MostTitleLines = 20;

    /// <summary>The most columns that a message lists.</summary>
    private const int MostChoices = 30;

    /// <summary>The names of columns that any table may have, and that nothing reads.</summary>
    internal static readonly string[] Notes =
        ["", "note", "notes", "comment", "comments", "remark", "remarks", "description"];

    private readonly CsvTableRow.Columns places;

    private CsvTable(
        string path, char separator, List<(long Line, string[] Cells)> lines, Func<string[], bool> isHeader)
    {
        Path = path;
        HeaderLine = lines[0].Line;
        Header = Array.ConvertAll(lines[0].Cells, Normalise);
        Titles = lines[0].Cells;
        var rows = new List<CsvTableRow>();
        var header = places = CsvTableRow.IndexColumns(Header);
        foreach (var (line, cells) in lines)
        {
            // The header comes again where tables were joined end to end.
            if (isHeader(cells)) header = CsvTableRow.IndexColumns(Array.ConvertAll(cells, Normalise));
            else rows.Add(new CsvTableRow(this, line, header, cells));
        }

        Rows = rows;
        var withComma = lines.SelectMany(line => line.Cells).Where(cell => CommaNumber().IsMatch(cell));
        HasDecimalCommas = separator != ',' && withComma.Any(cell => separator == ';' || !Grouped().IsMatch(cell));
    }

    internal string Path { get; }

    internal long HeaderLine { get; }

    /// <summary>The columns' names as they are looked up.</summary>
    internal string[] Header { get; }

    /// <summary>The columns' names as written.</summary>
    internal string[] Titles { get; }

    /// <summary>The names, as written, of the columns that are not notes.</summary>
    internal IEnumerable<string> DataTitles => Titles.Where(title => !Notes.Contains(Normalise(title)));

    /// <summary>The rows under the header that are not blank.</summary>
    public IReadOnlyList<CsvTableRow> Rows { get; }

    internal bool HasDecimalCommas { get; }

    /// <summary>Reads a table whose header is the first line that names every required column.</summary>
    /// <exception cref="InputException">The file cannot be read, or has no such line.</exception>
    public static CsvTable Read(string path, params string[] required)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(required);
        return Parse(path, TextFile.Read(path), Array.ConvertAll(required, Normalise));
    }

    internal static CsvTable Parse(string path, string text, params string[] required)
    {
        var splits = Separators.Select(separator => (Separator: separator, Lines: Split(text, separator))).ToList();
        var found = splits.Select(
            split => split with { Lines = [.. split.Lines.SkipWhile(line => !IsHeader(line.Cells))] })
            .Where(split => split.Lines.Count > 0).ToList();
        if (found.Count > 0)
        {
            var (separator, lines) = found.MaxBy(split => split.Lines[0].Cells.Length);
            return new CsvTable(path, separator, lines, IsHeader);
        }

        var nearest = splits.SelectMany(split => split.Lines.Take(MostTitleLines)).DefaultIfEmpty((Line: 0, Cells: []))
            .MaxBy(line => line.Cells.Select(Normalise).Intersect(required).Count());
        string[] missing = [.. required.Except(nearest.Cells.Select(Normalise))];
        throw missing.Length < required.Length
            ? new InputException(
                path, nearest.Line, $"The header has no column {missing[0]}.", "Add it, or correct its spelling.")
            : new InputException(
                path, 0, $"No line names the columns {string.Join(" and ", required)}.",
                $"Begin the table with a header such as '{string.Join(',', required)}'.");

        bool IsHeader(string[] cells) =>
            Array.TrueForAll(required, name => Array.Exists(cells, cell => Normalise(cell) == name));
    }

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([.,]\d{3})+$")]
    internal static partial Regex Grouped();

    internal bool Has(string column) => places.Indices.ContainsKey(Normalise(column));

    /// <summary>Refuses any other column, since a misspelt optional one would silently take its default.</summary>
    internal CsvTable Allow(IEnumerable<string> columns, string kind = "known column")
    {
        HashSet<string> allowed = [.. columns.Select(Normalise), .. Notes];
        int stray = Array.FindIndex(Header, name => !allowed.Contains(name));
        if (stray < 0) return this;
        string list = string.Join(", ", columns.Take(MostChoices));
        throw new InputException(
            Path, HeaderLine, $"The column {Excerpt.Quote(Titles[stray])} is no {kind}.",
            $"{Spelling.Suggest(Header[stray], columns)}The choices are "
            + $"{list}{(columns.Count() > MostChoices ? " and more" : "")}.");
    }

    [GeneratedRegex(@"^[-+]?\d*,\d+([eE][-+]?\d+)?$")]
    private static partial Regex CommaNumber();

    private static List<(long Line, string[] Cells)> Split(string text, char separator)
    {
        // A cell may span lines only if the quotes pair up: a stray one must not swallow the rows after it.
        using var csv = CsvReader.FromText(text, new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            AllowLineBreaksInQuotes = text.AsSpan().Count('"') % 2 == 0,
        });
        var lines = new List<(long, string[])>();
        while (csv.Read())
        {
            string[] cells = [.. Enumerable.Range(0, csv.FieldCount).Select(index => csv.GetString(index).Trim())];
            if (Array.Exists(cells, cell => cell.Length > 0 && cell != "\u001A")) lines.Add((csv.LineNumber, cells));
        }

        return lines;
    }
}
