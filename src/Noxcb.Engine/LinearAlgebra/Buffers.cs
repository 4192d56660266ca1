namespace Noxcb.Engine.LinearAlgebra;

/// <summary>Work arrays that grow geometrically and never shrink, so that iterations stop allocating.</summary>
internal static class Buffers
{
    /// <summary>Makes the array at least this long and keeps its contents.</summary>
    public static void Grow<T>(ref T[] array, int length)
    {
        if (array.Length >= length) return;
        Array.Resize(ref array, (int)Math.Min(Array.MaxLength, Math.Max(length, array.Length * 3L / 2)));
    }

    public static T[] Filled<T>(int length, T value)
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        Array.Fill(array, value);
        return array;
    }
}
