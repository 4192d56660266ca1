using System.Text;
using CsvHelper;
using Noxcb.Engine;
using Noxcb.Engine.Formats;

namespace Noxcb.Cli.Batches;

/// <summary>Reads a table as spreadsheets save it: any usual separator, a title above the header, blank rows.</summary>
internal static class CsvTable
{
    private const string Separators = ",;\t|";

    /// <summary>The rows under the first line that names every required column, in any case and order.</summary>
    public static List<CsvTableRow> Read(string path, params string[] required)
    {
        string text = InputFile.Read(path, stream => new StreamReader(stream, Encoding.UTF8).ReadToEnd());
        foreach (char separator in Separators)
        {
            if (ReadRows(path, text, separator, required) is { } rows) return rows;
        }

        throw new InputException(
            path,
            0,
            $"No line names the columns {string.Join(" and ", required)}.",
            $"Begin the table with a header such as '{string.Join(',', required)}'.");
    }

    private static List<CsvTableRow>? ReadRows(string path, string text, char separator, string[] required)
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
        string[]? header = null;
        var rows = new List<CsvTableRow>();
        while (csv.Read())
        {
            string[] cells = [.. Enumerable.Range(0, csv.FieldCount).Select(index => csv.GetString(index).Trim())];
            string[] names = Array.ConvertAll(cells, cell => cell.ToLowerInvariant());

            // The header comes again where the tables of several shards were joined end to end.
            if (required.All(names.Contains)) header = names;
            if (header is null || header == names || IsBlank(cells)) continue;
            rows.Add(new CsvTableRow(path, csv.LineNumber, separator, header, cells));
        }

        return header is null ? null : rows;
    }

    private static bool IsBlank(string[] cells) => Array.TrueForAll(cells, cell => cell.Length == 0);
}
