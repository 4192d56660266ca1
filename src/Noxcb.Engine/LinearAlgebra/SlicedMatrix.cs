using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// A sparse matrix in single precision, for products alone. Its lines lie side by side in slices, each padded to its
/// longest line (Kreutzer and others), so a vector loop with no branch takes a slice's products at once. Little is
/// padded if the lines come in order of length.
/// </summary>
internal sealed class SlicedMatrix
{
    public const int Width = 8;

    private int[] starts = [], indices = [], ends = [];
    private float[] values = [];

    public static int Padded(int length) => (length + Width - 1) / Width * Width;

    /// <summary>Makes room for lines of these lengths, which are then filled by <see cref="Add"/>.</summary>
    public void Reset(ReadOnlySpan<int> lengths)
    {
        int slices = Padded(lengths.Length) / Width, count = 0;
        Buffers.Renew(ref starts, slices + 1);
        Buffers.Renew(ref ends, lengths.Length);
        for (int slice = 0; slice < slices; slice++)
        {
            int longest = 0;
            starts[slice] = count;
            for (int line = slice * Width; line < Math.Min((slice + 1) * Width, lengths.Length); line++)
            {
                ends[line] = count + (line % Width);
                longest = Math.Max(longest, lengths[line]);
            }

            count = checked(count + (Width * longest));
        }

        starts[slices] = count;
        Buffers.Renew(ref indices, count);
        Buffers.Renew(ref values, count);
        Array.Clear(indices, 0, count);
        Array.Clear(values, 0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int line, int index, float value)
    {
        int place = ends.At(line);
        indices.At(place) = index;
        values.At(place) = value;
        ends.At(line) = place + Width;
    }

    /// <summary>The products of a vector with the slice that starts at this line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Vector256<float> Dot(int firstLine, float* vector)
    {
        var sums = Vector256<float>.Zero;
        var places = indices;
        var entries = values;
        int slice = (int)((uint)firstLine / Width);
        for (int k = starts.At(slice), end = starts.At(slice + 1); k < end; k += Width)
        {
            var gathered = Gather(vector, ref places.At(k));
            sums = Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(ref entries.At(k)), gathered, sums);
        }

        return sums;
    }

    /// <summary>Eight separate loads take as many shuffles, which the gather instruction saves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector256<float> Gather(float* vector, ref int first) => Avx2.IsSupported
        ? Avx2.GatherVector256(vector, Vector256.LoadUnsafe(ref first), sizeof(float))
        : Vector256.Create(GatherFour(vector, ref first), GatherFour(vector, ref Unsafe.Add(ref first, 4)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector128<float> GatherFour(float* vector, ref int first) => Vector128.Create(
        vector[first], vector[Unsafe.Add(ref first, 1)], vector[Unsafe.Add(ref first, 2)],
        vector[Unsafe.Add(ref first, 3)]);
}
