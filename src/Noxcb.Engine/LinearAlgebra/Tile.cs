using System.Numerics;
using System.Runtime.CompilerServices;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// The innermost step of C −= A·B. A tile of C, three vectors by four columns, lives in twelve registers.
/// </summary>
internal static unsafe class Tile
{
    public const int Vectors = 3, Columns = 4;

    /// <summary>The most of A that is packed at once, so that it stays in the second-level cache.</summary>
    public const int PackedTiles = 10, PackedDepth = 256;

    private const int Alignment = 64;

    /// <summary>
    /// Each thread keeps its packing space. An array of this size for every factor would bring on full collections,
    /// which cost a small solve more than its arithmetic.
    /// </summary>
    [ThreadStatic]
    private static double[]? space;

    public static int Rows => Vectors * Vector<double>.Count;

    public static double[] Space => space ??= GC.AllocateUninitializedArray<double>(
        (PackedTiles * Rows * PackedDepth) + (Alignment / sizeof(double)));

    public static double* Align(double* start) => (double*)(((nint)start + Alignment - 1) & -Alignment);

    /// <summary>Multiplies each packed column of A by its sign.</summary>
    public static void ApplySigns(ReadOnlySpan<double> signs, int rows, double* packed)
    {
        for (int tile = 0; tile < rows; tile += Rows)
        {
            for (int k = 0; k < signs.Length; k++, packed += Rows)
            {
                for (int i = 0; i < Rows; i += Vector<double>.Count)
                {
                    (Vector.Load(packed + i) * signs[k]).Store(packed + i);
                }
            }
        }
    }

    /// <param name="a">A's three vectors for each step of the depth, one after another.</param>
    /// <param name="b">B, with its four numbers for each step in a column.</param>
    /// <param name="depth">The inner dimension.</param>
    /// <param name="columns">Where each of C's columns starts.</param>
    /// <param name="rows">Where each vector starts in a column.</param>
    public static void Subtract(double* a, Block b, nint depth, double** columns, int* rows)
    {
        Vector<double> c00 = default, c10 = default, c20 = default, c01 = default, c11 = default, c21 = default;
        Vector<double> c02 = default, c12 = default, c22 = default, c03 = default, c13 = default, c23 = default;
        int width = Vector<double>.Count;
        nint stride = b.Stride;
        for (double* factors = b.Start, end = a + (depth * Rows); a < end; a += Rows, factors += stride)
        {
            Vector<double> a0 = Vector.Load(a), a1 = Vector.Load(a + width), a2 = Vector.Load(a + (2 * width));
            var factor = Vector.Create(factors[0]);
            c00 = Vector.MultiplyAddEstimate(a0, factor, c00);
            c10 = Vector.MultiplyAddEstimate(a1, factor, c10);
            c20 = Vector.MultiplyAddEstimate(a2, factor, c20);
            factor = Vector.Create(factors[1]);
            c01 = Vector.MultiplyAddEstimate(a0, factor, c01);
            c11 = Vector.MultiplyAddEstimate(a1, factor, c11);
            c21 = Vector.MultiplyAddEstimate(a2, factor, c21);
            factor = Vector.Create(factors[2]);
            c02 = Vector.MultiplyAddEstimate(a0, factor, c02);
            c12 = Vector.MultiplyAddEstimate(a1, factor, c12);
            c22 = Vector.MultiplyAddEstimate(a2, factor, c22);
            factor = Vector.Create(factors[3]);
            c03 = Vector.MultiplyAddEstimate(a0, factor, c03);
            c13 = Vector.MultiplyAddEstimate(a1, factor, c13);
            c23 = Vector.MultiplyAddEstimate(a2, factor, c23);
        }

        SubtractAcross(columns, rows[0], c00, c01, c02, c03);
        SubtractAcross(columns, rows[1], c10, c11, c12, c13);
        SubtractAcross(columns, rows[2], c20, c21, c22, c23);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractAcross(
        double** columns, nint row, Vector<double> first, Vector<double> second, Vector<double> third,
        Vector<double> fourth)
    {
        (Vector.Load(columns[0] + row) - first).Store(columns[0] + row);
        (Vector.Load(columns[1] + row) - second).Store(columns[1] + row);
        (Vector.Load(columns[2] + row) - third).Store(columns[2] + row);
        (Vector.Load(columns[3] + row) - fourth).Store(columns[3] + row);
    }
}
