namespace Noxcb.Engine.LinearAlgebra;

/// <summary>Work arrays that grow geometrically and never shrink, so that iterations stop allocating.</summary>
internal static class Buffers
{
    /// <summary>
    /// Makes the array at least this long and keeps its contents. The new part is not cleared, so the pages that are
    /// never used are never mapped, which is much of the time of a small solve.
    /// </summary>
    public static void Grow<T>(ref T[] array, int length)
    {
        if (array.Length >= length) return;
        var grown = GC.AllocateUninitializedArray<T>(
            (int)Math.Min(Array.MaxLength, Math.Max(length, array.Length * 3L / 2)));
#if DEBUG
        if (grown is double[] numbers) Array.Fill(numbers, double.NaN);
        if (grown is int[] indices) Array.Fill(indices, int.MinValue);
#endif
        array.CopyTo(grown, 0);
        array = grown;
    }

    /// <summary>The same for an array whose contents are no longer needed.</summary>
    public static void Renew<T>(ref T[] array, int length)
    {
        if (array.Length >= length) return;
        array = [];
        Grow(ref array, (int)Math.Min(Array.MaxLength, length * 3L / 2));
    }

    public static T[] Filled<T>(int length, T value)
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        Array.Fill(array, value);
        return array;
    }
}
