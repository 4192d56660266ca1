using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// C −= A·B for dense blocks, after Goto and van de Geijn: a block of A is packed to stay in the second-level cache,
/// and a tile of C, three vectors by four columns, lives in twelve registers.
/// </summary>
internal static unsafe class BlockProduct
{
    private const int TileColumns = 4;
    private const int BlockDepth = 256;
    private const int Alignment = 64;

    /// <summary>
    /// Each thread keeps its packing space. An array of this size for every factor would bring on full collections,
    /// which cost a small solve more than its arithmetic.
    /// </summary>
    [ThreadStatic]
    private static double[]? space;

    public static int BlockRows => 10 * TileRows;

    private static int TileRows => 3 * Vector<double>.Count;

    /// <summary>
    /// Subtracts the product. A and C are stored by columns; B's entry (k, j) is at k·depthStep + j·columnStep.
    /// </summary>
    /// <remarks>
    /// With <c>lowerOnly</c>, tiles wholly above C's diagonal are skipped, and the rest above it is scratch. With
    /// <c>signs</c>, each column of A is first multiplied by its own.
    /// </remarks>
    public static void Subtract(
        Shape shape, Block a, double* b, nint depthStep, nint columnStep, Block c, bool lowerOnly = false,
        ReadOnlySpan<double> signs = default)
    {
        space ??= GC.AllocateUninitializedArray<double>((BlockRows * BlockDepth) + (Alignment / sizeof(double)));
        fixed (double* start = space)
        {
            double* packed = (double*)(((nint)start + Alignment - 1) & -Alignment);
            for (int k = 0; k < shape.Depth; k += BlockDepth)
            {
                int depth = Math.Min(BlockDepth, shape.Depth - k);
                for (int i = 0; i < shape.Rows; i += BlockRows)
                {
                    int rows = Math.Min(BlockRows, shape.Rows - i);
                    int columns = lowerOnly ? Math.Min(shape.Columns, i + rows) : shape.Columns;
                    Pack(a.From(i, k), rows, depth, packed);
                    if (!signs.IsEmpty) ApplySigns(signs.Slice(k, depth), rows, packed);
                    SubtractPacked(
                        new Shape(rows, columns, depth), packed, b + (k * depthStep), depthStep, columnStep,
                        c.From(i, 0), lowerOnly ? i : int.MaxValue);
                }
            }
        }
    }

    private static void Pack(Block source, int rows, int depth, double* packed)
    {
        int width = Vector<double>.Count, whole = rows / TileRows * TileRows;
        for (int k = 0; k < depth; k++)
        {
            double* column = source.Start + (k * source.Stride), target = packed + (k * TileRows);
            for (int i = 0; i < whole; i += TileRows, target += depth * TileRows)
            {
                Vector.Load(column + i).Store(target);
                Vector.Load(column + i + width).Store(target + width);
                Vector.Load(column + i + (2 * width)).Store(target + (2 * width));
            }

            if (whole == rows) continue;
            for (int i = 0; i < TileRows; i += width) Vector<double>.Zero.Store(target + i);
            for (int i = whole; i < rows; i++) target[i - whole] = column[i];
        }
    }

    private static void ApplySigns(ReadOnlySpan<double> signs, int rows, double* packed)
    {
        for (int tile = 0; tile < rows; tile += TileRows)
        {
            for (int k = 0; k < signs.Length; k++, packed += TileRows)
            {
                for (int i = 0; i < TileRows; i += Vector<double>.Count)
                {
                    (Vector.Load(packed + i) * signs[k]).Store(packed + i);
                }
            }
        }
    }

    [SkipLocalsInit]
    private static void SubtractPacked(
        Shape shape, double* packed, double* b, nint depthStep, nint columnStep, Block c, int firstRow)
    {
        double* strip = stackalloc double[BlockDepth * TileColumns];
        double* edge = stackalloc double[TileRows * TileColumns];
        for (int j = 0; j < shape.Columns; j += TileColumns)
        {
            int columns = Math.Min(TileColumns, shape.Columns - j);
            PackStrip(b + (j * columnStep), depthStep, columnStep, columns, shape.Depth, strip);
            for (int i = j > firstRow ? (j - firstRow) / TileRows * TileRows : 0; i < shape.Rows; i += TileRows)
            {
                int rows = Math.Min(TileRows, shape.Rows - i);
                double* tile = c.From(i, j).Start;
                if (rows == TileRows && columns == TileColumns)
                {
                    SubtractTile(packed + (i * shape.Depth), strip, shape.Depth, tile, c.Stride);
                    continue;
                }

                new Span<double>(edge, TileRows * TileColumns).Clear();
                SubtractTile(packed + (i * shape.Depth), strip, shape.Depth, edge, TileRows);
                for (int column = 0; column < columns; column++)
                {
                    Dense.AddScaled(ref edge[column * TileRows], 1, ref tile[column * c.Stride], rows);
                }
            }
        }
    }

    private static void PackStrip(
        double* source, nint depthStep, nint columnStep, int columns, int depth, double* strip)
    {
        if (columnStep == 1 && columns == TileColumns)
        {
            for (int k = 0; k < depth; k++) Vector256.Load(source + (k * depthStep)).Store(strip + (k * TileColumns));
            return;
        }

        for (int j = 0; j < TileColumns; j++)
        {
            for (int k = 0; k < depth; k++)
            {
                strip[(k * TileColumns) + j] = j < columns ? source[(k * depthStep) + (j * columnStep)] : 0;
            }
        }
    }

    private static void SubtractTile(double* a, double* b, nint depth, double* c, nint stride)
    {
        Vector<double> c00 = default, c10 = default, c20 = default, c01 = default, c11 = default, c21 = default;
        Vector<double> c02 = default, c12 = default, c22 = default, c03 = default, c13 = default, c23 = default;
        int width = Vector<double>.Count;
        for (double* end = b + (depth * TileColumns); b < end; a += TileRows, b += TileColumns)
        {
            Vector<double> a0 = Vector.Load(a), a1 = Vector.Load(a + width), a2 = Vector.Load(a + (2 * width));
            var factor = Vector.Create(b[0]);
            c00 = Vector.MultiplyAddEstimate(a0, factor, c00);
            c10 = Vector.MultiplyAddEstimate(a1, factor, c10);
            c20 = Vector.MultiplyAddEstimate(a2, factor, c20);
            factor = Vector.Create(b[1]);
            c01 = Vector.MultiplyAddEstimate(a0, factor, c01);
            c11 = Vector.MultiplyAddEstimate(a1, factor, c11);
            c21 = Vector.MultiplyAddEstimate(a2, factor, c21);
            factor = Vector.Create(b[2]);
            c02 = Vector.MultiplyAddEstimate(a0, factor, c02);
            c12 = Vector.MultiplyAddEstimate(a1, factor, c12);
            c22 = Vector.MultiplyAddEstimate(a2, factor, c22);
            factor = Vector.Create(b[3]);
            c03 = Vector.MultiplyAddEstimate(a0, factor, c03);
            c13 = Vector.MultiplyAddEstimate(a1, factor, c13);
            c23 = Vector.MultiplyAddEstimate(a2, factor, c23);
        }

        SubtractColumn(c, c00, c10, c20);
        SubtractColumn(c + stride, c01, c11, c21);
        SubtractColumn(c + (2 * stride), c02, c12, c22);
        SubtractColumn(c + (3 * stride), c03, c13, c23);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractColumn(
        double* column, Vector<double> top, Vector<double> middle, Vector<double> bottom)
    {
        int width = Vector<double>.Count;
        (Vector.Load(column) - top).Store(column);
        (Vector.Load(column + width) - middle).Store(column + width);
        (Vector.Load(column + (2 * width)) - bottom).Store(column + (2 * width));
    }
}

/// <summary>The sizes of a product: C is rows × columns, and the inner dimension is the depth.</summary>
internal readonly record struct Shape(int Rows, int Columns, int Depth);

/// <summary>A view of a pinned dense matrix stored by columns.</summary>
internal readonly unsafe struct Block(double* start, nint stride)
{
    public double* Start { get; } = start;

    public nint Stride { get; } = stride;

    public ref double this[int row, int column] => ref Start[(column * Stride) + row];

    public Block From(int row, int column) => new(Start + (column * Stride) + row, Stride);
}
