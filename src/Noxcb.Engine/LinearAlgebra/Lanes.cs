using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>Moves four numbers at a time between arrays and vector registers.</summary>
internal static class Lanes
{
    public const int Width = 4;

    private const string Overrun = "The last lane lies outside the array.";

    /// <summary>The length to give an array so that a vector loop over it needs no scalar tail.</summary>
    public static int Padded(int length) => (length + Width - 1) / Width * Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Load(this double[] array, int index)
    {
        Debug.Assert(index + Width <= array.Length, Overrun);
        return Vector256.LoadUnsafe(ref array.At(index));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(this double[] array, int index, Vector256<double> value)
    {
        Debug.Assert(index + Width <= array.Length, Overrun);
        value.StoreUnsafe(ref array.At(index));
    }

    /// <summary>The four values at the four indices from <paramref name="start"/> on.</summary>
    /// <remarks>Separate loads match the gather instruction on some processors and beat it on the rest.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Gather(this double[] values, int[] indices, int start)
    {
        Debug.Assert(start + Width <= indices.Length, Overrun);
        ref int first = ref indices.At(start);
        return Vector256.Create(
            Vector128.Create(values.At(first), values.At(Unsafe.Add(ref first, 1))),
            Vector128.Create(values.At(Unsafe.Add(ref first, 2)), values.At(Unsafe.Add(ref first, 3))));
    }

    public static double Largest(Vector256<double> values) =>
        Math.Max(Math.Max(values[0], values[1]), Math.Max(values[2], values[3]));

    /// <summary>Returns left × right + addend, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> MultiplyAdd(
        Vector256<double> left, Vector256<double> right, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(left, right, addend);
}
