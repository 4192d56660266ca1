using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Presolve;

/// <summary>The items that a reduction leaves, numbered from 0 in their old order.</summary>
internal sealed class Renumbering
{
    public Renumbering(ReadOnlySpan<bool> isRemoved)
    {
        Originals = new int[isRemoved.Count(false)];
        NewNumbers = new int[isRemoved.Length];
        for (int item = 0, count = 0; item < isRemoved.Length; item++)
        {
            NewNumbers[item] = isRemoved[item] ? -1 : count;
            if (!isRemoved[item]) Originals[count++] = item;
        }
    }

    public int[] Originals { get; }

    /// <summary>−1 for an item that is removed.</summary>
    public int[] NewNumbers { get; }

    public T[] Gather<T>(T[] byOriginal)
    {
        var kept = new T[Originals.Length];
        for (int k = 0; k < kept.Length; k++) kept[k] = byOriginal[Originals[k]];
        return kept;
    }

    /// <summary>Writes the kept items' values under their original numbers, and returns the target.</summary>
    public T[] Scatter<T>(T[] kept, T[] target)
    {
        for (int k = 0; k < Originals.Length; k++) target[Originals[k]] = kept[k];
        return target;
    }

    /// <summary>The same, into a new array that has one value for all the removed items.</summary>
    public T[] Scatter<T>(T[] kept, T removed) => Scatter(kept, Buffers.Filled(NewNumbers.Length, removed));
}
