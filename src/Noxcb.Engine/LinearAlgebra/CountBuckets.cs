namespace Noxcb.Engine.LinearAlgebra;

/// <summary>Items filed in doubly linked lists by a count, to find those of least count in constant time.</summary>
internal sealed class CountBuckets
{
    private int[] firsts = [];
    private int[] next = [];

    /// <summary>The item before each, or the complement of the count for the first of a list.</summary>
    private int[] previous = [];

    public void Reset(int itemCount, int largestCount)
    {
        Buffers.Grow(ref firsts, largestCount + 1);
        Buffers.Grow(ref next, itemCount);
        Buffers.Grow(ref previous, itemCount);
        Array.Fill(firsts, -1, 0, largestCount + 1);
    }

    /// <summary>The first item with this count, or −1.</summary>
    public int First(int count) => firsts[count];

    public int Next(int item) => next[item];

    public void Insert(int item, int count)
    {
        int following = firsts[count];
        next[item] = following;
        previous[item] = ~count;
        firsts[count] = item;
        if (following >= 0) previous[following] = item;
    }

    public void Remove(int item)
    {
        int before = previous[item], after = next[item];
        if (before >= 0) next[before] = after;
        else firsts[~before] = after;
        if (after >= 0) previous[after] = before;
    }
}
