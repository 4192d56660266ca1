using System.Text;
using Noxcb.Engine;
using Noxcb.Engine.Formats;

namespace Noxcb.Cli.Batches;

/// <summary>A row of a table, whose cells are found by their column's name in lower case.</summary>
internal sealed class CsvTableRow(string path, long line, char separator, string[] header, string[] cells)
{
    public long Line => line;

    /// <summary>The cell's text, which is empty if the table or the row lacks the column.</summary>
    public string Text(string column)
    {
        if (cells.Skip(header.Length).Any(cell => cell.Length > 0))
        {
            throw Error("The row has more cells than the header.", "Write a decimal comma as a point; quote text.");
        }

        int index = Array.IndexOf(header, column);
        if (index != Array.LastIndexOf(header, column))
        {
            throw Error($"The header above this row has two columns named {column}.", "Rename or remove one.");
        }

        string text = index >= 0 && index < cells.Length ? cells[index] : "";

        // A legacy code page cannot be told from another, so it is harmless only in the columns that nothing reads.
        if (!text.Contains('\uFFFD')) return text;
        throw Error($"The {column} is not in UTF-8 or UTF-16.", "Save the table as CSV in UTF-8.");
    }

    public double Number(string column)
    {
        // Spreadsheets separate with semicolons exactly where the comma is the decimal mark.
        string text = Text(column);
        if (NumberText.TryParse(separator == ';' ? text.Replace(',', '.') : text, out double value))
        {
            return double.IsFinite(value) ? value : throw Error($"The {column} is infinite.", "Give a finite number.");
        }

        var (cause, fix) = NumberText.Diagnose($"The {column}", Encoding.UTF8.GetBytes(text));
        throw Error(cause, fix);
    }

    public InputException Error(string cause, string fix) => new(path, line, cause, fix);
}
