using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// Array access for hot loops whose indices come from other arrays, which defeats the compiler's proofs.
/// </summary>
internal static class Unchecked
{
    /// <summary>
    /// The element at an index. Debug builds, which the tests run on, check the index; release builds do not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index)
        where T : struct
    {
        Debug.Assert((uint)index < (uint)array.Length, "The index lies outside the array.");
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nuint)(uint)index);
    }
}
