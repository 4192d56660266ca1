using Maphli.Cases;
using Maphli.Tables;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>Reads tables that have a named item on each row.</summary>
internal static class NamedRows
{
    /// <summary>A row of totals needs rows to sum: the table's own, or those of a table that it continues.</summary>
    public static void Read<T>(
        CsvTable? table, string kind, IDictionary<string, T> items, Func<CsvTableRow, T> read, Origins origins,
        int rowsBefore = 0)
        where T : class
    {
        if (table is null) return;
        foreach (var row in table.Rows)
        {
            string name = row.Required("name");
            if (rowsBefore + items.Count > 0 && NameComparer.Normalise(name) is "total" or "totals" or "sum")
            {
                throw row.Error($"This looks like a row of totals, and not like a {kind}.", "Remove it, or rename it.");
            }

            if (items.ContainsKey(name))
            {
                throw row.Error($"Another {kind} is already named {Excerpt.Quote(name)}.", "Rename one.");
            }

            items.Add(name, origins.Add(read(row), table.Path, row.Line));
        }
    }
}
