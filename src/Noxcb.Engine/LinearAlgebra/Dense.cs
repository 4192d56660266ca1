using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>Vector kernels that stay cheap on short inputs, and whose rounding does not depend on alignment.</summary>
internal static class Dense
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        Dot(ref MemoryMarshal.GetReference(left), ref MemoryMarshal.GetReference(right[..left.Length]), left.Length);

    /// <summary>target += factor × source.</summary>
    public static void AddScaled(ReadOnlySpan<double> source, double factor, Span<double> target) =>
        AddScaled(
            ref MemoryMarshal.GetReference(source), factor, ref MemoryMarshal.GetReference(target[..source.Length]),
            source.Length);

    /// <summary>The factor that brings a size within √2 of 1 and rounds nothing.</summary>
    public static double InverseOfNearestPowerOfTwo(double size) => Math.ScaleB(1, -Math.ILogB(size * Math.Sqrt(2)));

    /// <summary>NaN if any value is. Without their signs, numbers order as their bits do, with NaN on top.</summary>
    public static double LargestMagnitude(ReadOnlySpan<double> values)
    {
        var bits = MemoryMarshal.Cast<double, long>(values);
        var lanes = Vector256<long>.Zero;
        var mask = Vector256.Create(long.MaxValue);
        int k = 0;
        for (; k + 4 <= bits.Length; k += 4) lanes = Vector256.Max(lanes, Vector256.Create(bits.Slice(k, 4)) & mask);
        long largest = Math.Max(Math.Max(lanes[0], lanes[1]), Math.Max(lanes[2], lanes[3]));
        for (; k < bits.Length; k++) largest = Math.Max(largest, bits[k] & long.MaxValue);
        return BitConverter.Int64BitsToDouble(largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ref double left, ref double right, nint length)
    {
        Vector256<double> even = default, odd = default;
        nint k = 0;
        for (; k + 8 <= length; k += 8)
        {
            even = Lanes.MultiplyAdd(Load(ref left, k), Load(ref right, k), even);
            odd = Lanes.MultiplyAdd(Load(ref left, k + 4), Load(ref right, k + 4), odd);
        }

        double sum = Vector256.Sum(even + odd);
        for (; k < length; k++) sum += Unsafe.Add(ref left, k) * Unsafe.Add(ref right, k);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ref double source, double factor, ref double target, nint length)
    {
        var factors = Vector256.Create(factor);
        nint k = 0;
        for (; k + 4 <= length; k += 4)
        {
            Lanes.MultiplyAdd(Load(ref source, k), factors, Load(ref target, k)).StoreUnsafe(ref target, (nuint)k);
        }

        for (; k < length; k++) Unsafe.Add(ref target, k) += factor * Unsafe.Add(ref source, k);
    }

    /// <summary>target −= four columns, <paramref name="stride"/> apart, times four factors.</summary>
    public static void SubtractFourColumns(
        ref double first, nint stride, Vector256<double> factors, ref double target, nint length)
    {
        ref double second = ref Unsafe.Add(ref first, stride);
        ref double third = ref Unsafe.Add(ref second, stride);
        ref double fourth = ref Unsafe.Add(ref third, stride);
        Vector256<double> a = Vector256.Create(-factors[0]), b = Vector256.Create(-factors[1]);
        Vector256<double> c = Vector256.Create(-factors[2]), d = Vector256.Create(-factors[3]);
        nint k = 0;
        for (; k + 4 <= length; k += 4)
        {
            var sum = Lanes.MultiplyAdd(Load(ref first, k), a, Load(ref target, k));
            sum = Lanes.MultiplyAdd(Load(ref second, k), b, sum);
            sum = Lanes.MultiplyAdd(Load(ref third, k), c, sum);
            Lanes.MultiplyAdd(Load(ref fourth, k), d, sum).StoreUnsafe(ref target, (nuint)k);
        }

        for (; k < length; k++)
        {
            Unsafe.Add(ref target, k) += (Unsafe.Add(ref first, k) * a[0]) + (Unsafe.Add(ref second, k) * b[0])
                + (Unsafe.Add(ref third, k) * c[0]) + (Unsafe.Add(ref fourth, k) * d[0]);
        }
    }

    /// <summary>The products of four columns, <paramref name="stride"/> apart, with one vector.</summary>
    public static Vector256<double> DotFourColumns(ref double first, nint stride, ref double vector, nint length)
    {
        ref double second = ref Unsafe.Add(ref first, stride);
        ref double third = ref Unsafe.Add(ref second, stride);
        ref double fourth = ref Unsafe.Add(ref third, stride);
        Vector256<double> a = default, b = default, c = default, d = default;
        nint k = 0;
        for (; k + 4 <= length; k += 4)
        {
            var entries = Load(ref vector, k);
            a = Lanes.MultiplyAdd(Load(ref first, k), entries, a);
            b = Lanes.MultiplyAdd(Load(ref second, k), entries, b);
            c = Lanes.MultiplyAdd(Load(ref third, k), entries, c);
            d = Lanes.MultiplyAdd(Load(ref fourth, k), entries, d);
        }

        var sums = Vector256.Create(Vector256.Sum(a), Vector256.Sum(b), Vector256.Sum(c), Vector256.Sum(d));
        for (; k < length; k++)
        {
            sums += Unsafe.Add(ref vector, k) * Vector256.Create(
                Unsafe.Add(ref first, k), Unsafe.Add(ref second, k), Unsafe.Add(ref third, k),
                Unsafe.Add(ref fourth, k));
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref double start, nint offset) =>
        Vector256.LoadUnsafe(ref start, (nuint)offset);

    public static double[] ScaleToOne(double[] vector)
    {
        double largest = LargestMagnitude(vector);
        return Array.ConvertAll(vector, entry => entry / largest);
    }

    /// <summary>A new vector of the products, entry by entry.</summary>
    public static double[] Products(double[] values, double[] factors)
    {
        var products = new double[values.Length];
        TensorPrimitives.Multiply(values, factors, products);
        return products;
    }
}
