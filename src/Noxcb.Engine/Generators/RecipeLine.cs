using System.Globalization;

namespace Noxcb.Engine.Generators;

/// <summary>A line of one of the tables in data/eio-upc, which the assembly embeds. No cell holds a comma.</summary>
internal sealed class RecipeLine(string[] columns, string[] cells)
{
    public static IEnumerable<RecipeLine> ReadTable(string fileName)
    {
        using var stream = typeof(RecipeLine).Assembly.GetManifestResourceStream($"eio-upc/{fileName}")
            ?? throw new InvalidOperationException($"The build did not embed data/eio-upc/{fileName}.");
        using var reader = new StreamReader(stream);
        string[] lines = reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        string[] columns = lines[0].Split(',');
        return lines.Skip(1).Select(line => new RecipeLine(columns, line.Split(',')));
    }

    public string Text(string column) => cells[Array.IndexOf(columns, column)];

    public int Whole(string column) => int.Parse(Text(column), CultureInfo.InvariantCulture);

    public double Real(string column) => double.Parse(Text(column), CultureInfo.InvariantCulture);
}
