using Maphli.Tables;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>The names of one kind of item, by which other tables refer to them.</summary>
internal sealed class Names(string kind)
{
    private readonly Dictionary<string, int> indices = [];
    private readonly List<string> names = [];

    public IReadOnlyList<string> All => names;

    public static Names Of(string kind, IEnumerable<CsvTableRow> rows)
    {
        var names = new Names(kind);
        foreach (var row in rows)
        {
            int count = names.All.Count;
            if (count > 0 && CsvTable.Normalise(row.Text("name")) is "total" or "totals" or "sum")
            {
                throw row.Error($"This looks like a row of totals, and not like a {kind}.", "Remove it, or rename it.");
            }

            if (names.Include(row.Required("name")) == count) continue;
            throw row.Error($"Another {kind} is already named {Excerpt.Quote(row.Text("name"))}.", "Rename one.");
        }

        return names;
    }

    public int Include(string name)
    {
        if (indices.TryAdd(CsvTable.Normalise(name), names.Count)) names.Add(name);
        return indices[CsvTable.Normalise(name)];
    }

    public int Find(CsvTableRow row, string column)
    {
        string name = row.Required(column);
        if (indices.TryGetValue(CsvTable.Normalise(name), out int index)) return index;
        throw row.Error(
            $"The {column} is {Excerpt.Quote(name)}, which is no {kind} of this case.",
            $"{Spelling.Suggest(name, names)}Correct the name, or add that {kind}.");
    }
}
