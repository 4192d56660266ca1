namespace Noxcb.Cli.Batches;

/// <summary>
/// One of several parts of a batch. Models are dealt out in turn, as neighbours in name tend to be alike in size.
/// </summary>
internal readonly record struct Shard(int Index, int Count)
{
    public static Shard? Parse(string text) =>
        text.Split(["/", " of "], StringSplitOptions.None) is [var first, var last]
        && int.TryParse(first, out int index) && int.TryParse(last, out int count) && index >= 1 && index <= count
            ? new Shard(index, count)
            : null;

    public List<string> Take(List<string> models)
    {
        var (index, count) = this;
        return [.. models.Where((_, place) => place % count == index - 1)];
    }

    /// <summary>The place in the whole batch of one of the shard's own models.</summary>
    public long PlaceOf(int own) => ((long)own * Count) + Index - 1;

    /// <summary>A spreadsheet would take I/N for a date.</summary>
    public override string ToString() => $"{Index} of {Count}";
}
