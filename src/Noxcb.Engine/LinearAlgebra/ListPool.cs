using System.Runtime.CompilerServices;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>Many growing lists in one array. A list that outgrows its place moves to the end.</summary>
internal sealed class ListPool<T>
    where T : struct
{
    private (int Start, int Count, int Capacity)[] lists = [];
    private T[] items = [];
    private int used;

    public Span<T> this[int list]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => items.AsSpan(lists[list].Start, lists[list].Count);
    }

    public void Reset(int listCount)
    {
        Buffers.Grow(ref lists, listCount);
        Array.Clear(lists, 0, listCount);
        used = 0;
    }

    public int CountOf(int list) => lists[list].Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int list, T item)
    {
        ref var place = ref lists[list];
        if (place.Count == place.Capacity) Reserve(list, (2 * place.Count) + 8);
        items.At(place.Start + place.Count++) = item;
    }

    /// <summary>Removes an item by moving the last one into its place.</summary>
    public void RemoveAt(int list, int index)
    {
        ref var place = ref lists[list];
        items[place.Start + index] = items[place.Start + --place.Count];
    }

    public void Reserve(int list, int capacity)
    {
        ref var place = ref lists[list];
        Buffers.Grow(ref items, used + capacity);
        Array.Copy(items, place.Start, items, used, place.Count);
        place.Start = used;
        place.Capacity = capacity;
        used += capacity;
    }
}
