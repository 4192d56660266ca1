using Maphli.Cases;
using Maphli.Tables;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>Reads tables that have a named item on each row.</summary>
internal static class NamedRows
{
    public static void Read<T>(
        CsvTable? table, string kind, IDictionary<string, T> items, Func<CsvTableRow, T> read, Origins origins)
        where T : class
    {
        if (table is null) return;
        foreach (var row in table.Rows)
        {
            string name = row.Required("name");
            if (items.Count > 0 && NameComparer.Normalise(name) is "total" or "totals" or "sum")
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
