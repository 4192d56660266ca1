using Maphli.Cases;
using Noxcb.Engine.Text;

namespace Maphli.Building;

/// <summary>The names of one kind of item, by which other items refer to them.</summary>
internal sealed class Names
{
    private readonly OrderedDictionary<string, int> indices = new(NameComparer.Instance);
    private readonly string kind;

    public Names(string kind, IEnumerable<string> names)
    {
        this.kind = kind;
        foreach (string name in names) indices.TryAdd(name, indices.Count);
    }

    public IReadOnlyList<string> All => indices.Keys;

    /// <summary>The index of the name that an item gives in one of its columns.</summary>
    public int Find(ItemCheck item, string column, string? name)
    {
        string given = item.Required(column, name);
        if (indices.TryGetValue(given, out int index)) return index;
        throw item.Fault(
            $"The {column} is {Excerpt.Quote(given)}, which is no {kind} of this case.",
            $"{Spelling.Suggest(given, All)}Correct the name, or add that {kind}.");
    }
}
