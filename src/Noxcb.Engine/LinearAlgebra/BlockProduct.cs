using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// C −= A·B for dense blocks, after Goto and van de Geijn: a block of A is packed to stay in the second-level cache,
/// and C is updated a <see cref="Tile"/> at a time.
/// </summary>
internal static unsafe class BlockProduct
{
    private static int BlockRows => Tile.PackedTiles * Tile.Rows;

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
        fixed (double* start = Tile.Space)
        {
            double* packed = Tile.Align(start);
            for (int k = 0; k < shape.Depth; k += Tile.PackedDepth)
            {
                int depth = Math.Min(Tile.PackedDepth, shape.Depth - k);
                for (int i = 0; i < shape.Rows; i += BlockRows)
                {
                    int rows = Math.Min(BlockRows, shape.Rows - i);
                    int columns = lowerOnly ? Math.Min(shape.Columns, i + rows) : shape.Columns;
                    Pack(a.From(i, k), rows, depth, packed);
                    if (!signs.IsEmpty) Tile.ApplySigns(signs.Slice(k, depth), rows, packed);
                    SubtractPacked(
                        new Shape(rows, columns, depth), packed, b + (k * depthStep), depthStep, columnStep,
                        c.From(i, 0), lowerOnly ? i : int.MaxValue);
                }
            }
        }
    }

    private static void Pack(Block source, int rows, int depth, double* packed)
    {
        int width = Vector<double>.Count, whole = rows / Tile.Rows * Tile.Rows;
        for (int k = 0; k < depth; k++)
        {
            double* column = source.Start + (k * source.Stride), target = packed + (k * Tile.Rows);
            for (int i = 0; i < whole; i += Tile.Rows, target += depth * Tile.Rows)
            {
                Vector.Load(column + i).Store(target);
                Vector.Load(column + i + width).Store(target + width);
                Vector.Load(column + i + (2 * width)).Store(target + (2 * width));
            }

            if (whole == rows) continue;
            for (int i = 0; i < Tile.Rows; i += width) Vector<double>.Zero.Store(target + i);
            for (int i = whole; i < rows; i++) target[i - whole] = column[i];
        }
    }

    [SkipLocalsInit]
    private static void SubtractPacked(
        Shape shape, double* packed, double* b, nint depthStep, nint columnStep, Block c, int firstRow)
    {
        double* strip = stackalloc double[Tile.PackedDepth * Tile.Columns];
        double* edge = stackalloc double[Tile.Rows * Tile.Columns];
        double** targets = stackalloc double*[Tile.Columns];
        int* vectorStarts = stackalloc int[] { 0, Vector<double>.Count, 2 * Vector<double>.Count };
        for (int j = 0; j < shape.Columns; j += Tile.Columns)
        {
            int columns = Math.Min(Tile.Columns, shape.Columns - j);
            PackStrip(b + (j * columnStep), depthStep, columnStep, columns, shape.Depth, strip);
            for (int i = j > firstRow ? (j - firstRow) / Tile.Rows * Tile.Rows : 0; i < shape.Rows; i += Tile.Rows)
            {
                int rows = Math.Min(Tile.Rows, shape.Rows - i);
                bool isWhole = rows == Tile.Rows && columns == Tile.Columns;
                var tile = isWhole ? c.From(i, j) : new Block(edge, Tile.Rows);
                if (!isWhole) new Span<double>(edge, Tile.Rows * Tile.Columns).Clear();
                for (int column = 0; column < Tile.Columns; column++) targets[column] = tile.From(0, column).Start;
                Tile.Subtract(
                    packed + (i * shape.Depth), new Block(strip, Tile.Columns), shape.Depth, targets, vectorStarts);
                for (int column = 0; column < columns && !isWhole; column++)
                {
                    Dense.AddScaled(ref tile[0, column], 1, ref c[i, j + column], rows);
                }
            }
        }
    }

    private static void PackStrip(
        double* source, nint depthStep, nint columnStep, int columns, int depth, double* strip)
    {
        if (columnStep == 1 && columns == Tile.Columns)
        {
            for (int k = 0; k < depth; k++) Vector256.Load(source + (k * depthStep)).Store(strip + (k * Tile.Columns));
            return;
        }

        for (int j = 0; j < Tile.Columns; j++)
        {
            for (int k = 0; k < depth; k++)
            {
                strip[(k * Tile.Columns) + j] = j < columns ? source[(k * depthStep) + (j * columnStep)] : 0;
            }
        }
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
