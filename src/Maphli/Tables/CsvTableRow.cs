using System.Globalization;
using Noxcb.Engine;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Maphli.Tables;

/// <summary>A row of a table, whose cells are found by their column's name.</summary>
internal sealed class CsvTableRow(CsvTable table, long line, string[] header, string[] cells)
{
    /// <summary>Larger numbers are mistakes, and their squares and cubes would overflow.</summary>
    private const double Largest = 1e30;

    public long Line => line;

    /// <summary>The cell's text, which is empty if the table or the row lacks the column.</summary>
    public string Text(string column)
    {
        if (cells.Skip(header.Length).Any(cell => cell.Length > 0))
        {
            throw Error("The row has more cells than the header.", "Write a decimal comma as a point; quote text.");
        }

        string name = CsvTable.Normalise(column);
        int index = Array.IndexOf(header, name);
        if (index != Array.LastIndexOf(header, name))
        {
            throw Error($"The header above this row has two columns named {column}.", "Rename or remove one.");
        }

        return index >= 0 && index < cells.Length ? cells[index] : "";
    }

    public bool Has(string column) => Text(column).Length > 0;

    public string Required(string column) =>
        Has(column) ? Text(column) : throw Error($"The {column} is missing.", "Fill it in.");

    public double Number(string column)
    {
        string text = Required(column).Replace('\u2212', '-'), subject = $"The {column} is {Excerpt.Quote(text)}";
        if (table.HasDecimalCommas && text.Contains('.') && (text.Contains(',') || CsvTable.Grouped().IsMatch(text)))
        {
            throw Error(
                $"{subject}, whose point may mark thousands.", "Leave out the thousands mark, or use a decimal comma.");
        }

        if (table.HasDecimalCommas) text = text.Replace(',', '.');
        if (text.Contains(','))
        {
            throw Error(
                $"{subject}, which has a comma.", "Write a decimal comma as a point, and leave out any other comma.");
        }

        text = text.Replace('D', 'E').Replace('d', 'e');
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || double.IsNaN(value))
        {
            throw Error(
                $"{subject}, which is not a number.", "Write a number such as 12, -0.5 or 1e6, without a unit.");
        }

        return Math.Abs(value) <= Largest
            ? value
            : throw Error($"The {column} is infinite or huge.", "Give a finite number.");
    }

    /// <summary>An empty cell gives the default. So does "inf", where the default is no limit.</summary>
    public double Number(string column, double otherwise) =>
        !Has(column) || (double.IsPositiveInfinity(otherwise) && Text(column).ToLowerInvariant() is "inf" or "infinity")
            ? otherwise
            : Number(column);

    public double Size(string column, double? otherwise = null) =>
        (otherwise is { } fallback ? Number(column, fallback) : Number(column)) is >= 0 and var value
            ? value
            : throw Error($"The {column} is negative.", "Give a number from 0 up.");

    public void RequireOrder(string lowName, double low, string highName, double high)
    {
        if (low > high)
        {
            throw Error(
                Invariant($"The {lowName} is {low}, which is above the {highName}, {high}."), "Correct one of them.");
        }
    }

    public InputException Error(string cause, string fix) => new(table.Path, line, cause, fix);
}
