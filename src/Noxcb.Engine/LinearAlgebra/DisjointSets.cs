namespace Noxcb.Engine.LinearAlgebra;

/// <summary>Union–find with path halving.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    public void Join(int first, int second)
    {
        first = Find(first);
        second = Find(second);
        parents.At(Math.Max(first, second)) = Math.Min(first, second);
    }

    /// <summary>Numbers the sets from 0, and returns each item's number with their count.</summary>
    public (int[] Numbers, int Count) Number()
    {
        var numbers = new int[count];
        int sets = 0;
        for (int item = 0; item < count; item++) numbers[item] = parents[item] == item ? sets++ : numbers[Find(item)];
        return (numbers, sets);
    }

    public int Find(int item)
    {
        while (parents.At(item) != item) item = parents.At(item) = parents.At(parents.At(item));
        return item;
    }
}
