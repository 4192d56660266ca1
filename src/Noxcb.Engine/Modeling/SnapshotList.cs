namespace Noxcb.Engine;

/// <summary>
/// A list that hands out its contents as an array which no later change touches. Until the list changes, that is the
/// same array each time, so two models tell what differs between them by comparing references.
/// </summary>
internal sealed class SnapshotList<T>(T[] first)
    where T : IEquatable<T>
{
    private const int LeastCapacity = 16;

    private T[] items = first;
    private bool isShared = true;

    public int Count { get; private set; } = first.Length;

    public T this[int index]
    {
        get => items[index];
        set
        {
            if (items[index].Equals(value)) return;
            if (isShared) MoveTo(Count);
            items[index] = value;
        }
    }

    /// <summary>Returns the item's index.</summary>
    public int Add(T item)
    {
        if (Count == items.Length) MoveTo(Math.Max(LeastCapacity, 2 * Count));
        items[Count] = item;
        return Count++;
    }

    public SnapshotList<T> PadTo(int count, T filler)
    {
        while (Count < count) Add(filler);
        return this;
    }

    public T[] Snapshot()
    {
        if (items.Length > Count) MoveTo(Count);
        isShared = true;
        return items;
    }

    private void MoveTo(int capacity)
    {
        var copy = new T[capacity];
        Array.Copy(items, copy, Count);
        items = copy;
        isShared = false;
    }
}
