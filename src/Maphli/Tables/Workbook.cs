using System.Globalization;
using System.Text;
using ExcelDataReader;
using Noxcb.Engine;

namespace Maphli.Tables;

/// <summary>Reads the sheets of an .xlsx file as rows of text, as a CSV file would have them.</summary>
internal static class Workbook
{
    /// <summary>A blank cell takes no room in the file, but it does here.</summary>
    private const long MostCells = 50_000_000;

    /// <summary>
    /// A spreadsheet counts days from the end of 1899, so a time with no date falls before this year.
    /// </summary>
    private const int FirstYear = 1900;

    private const string Fix = "Open it in a spreadsheet program, and save it as .xlsx without a password.";

    public static bool HasExtension(string path) => path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    public static List<(string Name, List<(long Line, string[] Cells)> Lines)> Read(string path)
    {
        if (!File.Exists(path)) throw new InputException(path, 0, "There is no such file.", "Check the path.");

        // The library asks for Windows-1252 even where it has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            WorkbookArchive.Check(path);
            using var file = File.OpenRead(path);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            var sheets = new List<(string, List<(long, string[])>)>();
            long cells = 0;
            for (bool hasSheet = reader.ResultsCount > 0; hasSheet; hasSheet = reader.NextResult())
            {
                sheets.Add((reader.Name ?? "", ReadSheet(reader, path, ref cells)));
            }

            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library has no one kind of exception for a damaged file.
            throw new InputException(path, 0, $"The workbook cannot be read ({error.Message.TrimEnd('.')}).", Fix);
        }
    }

    private static List<(long, string[])> ReadSheet(IExcelDataReader reader, string path, ref long cellsSoFar)
    {
        var lines = new List<(long, string[])>();
        for (long line = 1; reader.Read(); line++)
        {
            if ((cellsSoFar += reader.FieldCount + 1) > MostCells)
            {
                throw new InputException(
                    path, 0, "The sheets span over 50 million cells.", "Delete the empty rows and columns.");
            }

            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => TextOf(reader, column))];
            if (Array.Exists(cells, cell => cell.Length > 0)) lines.Add((line, cells));
        }

        return lines;
    }

    private static string TextOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        DateTime time => Format(time),
        TimeSpan span => Format(default(DateTime) + span),

        // The sign keeps a title's "(%)" from dividing it again.
        double share when reader.GetNumberFormatString(column) is [.., '%'] =>
            FormattableString.Invariant($"{100 * share:G15}%"),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
    };

    /// <summary>A time is stored as a fraction of a day, so it is rounded to the second.</summary>
    private static string Format(DateTime stored)
    {
        var time = stored.AddMilliseconds(500);
        string pattern = (time.Year < FirstYear ? "" : "yyyy-MM-dd ") + (time.Second == 0 ? "HH:mm" : "HH:mm:ss");
        return time.ToString(pattern, CultureInfo.InvariantCulture);
    }
}
