using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>Subtracts L·S·Lᵀ from a panel in which L's rows lie scattered. S holds signs, if there are any.</summary>
/// <remarks>
/// The rows are covered by windows, each one vector long in the panel. L is packed window by window, with zeros for
/// the rows that it lacks, so the tiles go straight into the panel and nothing is scattered. A window may overhang a
/// column's end, where it subtracts zeros; the layout leaves room for that.
/// </remarks>
internal sealed unsafe class ScatteredProduct(int mostRows)
{
    /// <summary>A shuffle gives zero for this lane.</summary>
    private const long NoLane = -1;

    /// <summary>Each window's first row, in the panel and in L.</summary>
    private readonly int[] starts = new int[mostRows + Tile.Vectors], sources = new int[mostRows + Tile.Vectors];

    /// <summary>A bit for each lane of a window that holds a row of L.</summary>
    private readonly int[] masks = new int[mostRows + Tile.Vectors];

    /// <summary>For each mask, the lanes that spread consecutive rows out to its bits.</summary>
    private readonly Vector<long>[] spreads = Spreads.ByMask;

    /// <summary>Takes the columns of a tile that lie past the last.</summary>
    private readonly double[] spill = new double[mostRows + Vector<double>.Count];

    private int count;

    /// <summary>
    /// The places are the panel's row for each of L's, ascending, and the first of them are also its columns. What
    /// lands above the diagonal is scratch.
    /// </summary>
    public void Subtract(Shape shape, Block from, Block to, ReadOnlySpan<int> places, ReadOnlySpan<double> signs)
    {
        const int mostWindows = Tile.PackedTiles * Tile.Vectors;
        Cover(places);
        double** columns = stackalloc double*[Tile.Columns];
        fixed (double* space = Tile.Space, spilled = spill)
        fixed (int* rows = starts)
        {
            double* packed = Tile.Align(space);
            for (int first = 0; first < count; first += mostWindows)
            {
                int end = Math.Min(count, first + mostWindows), top = first;
                Pack(from, first, end, shape.Depth, packed);
                if (!signs.IsEmpty) Tile.ApplySigns(signs, (end - first) * Vector<double>.Count, packed);
                for (int j = 0; j < shape.Columns; j += Tile.Columns)
                {
                    while (top < end && rows[top + Tile.Vectors - 1] + Vector<double>.Count <= places[j])
                    {
                        top += Tile.Vectors;
                    }

                    for (int k = 0; k < Tile.Columns; k++)
                    {
                        columns[k] = j + k < shape.Columns ? to.From(0, places[j + k]).Start : spilled;
                    }

                    for (int window = top; window < end; window += Tile.Vectors)
                    {
                        double* a = packed + ((window - first) * Vector<double>.Count * shape.Depth);
                        Tile.Subtract(a, from.From(j, 0), shape.Depth, columns, rows + window);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Spread(double* rows, Vector<long> lanes) => Vector<double>.Count switch
    {
        8 => Vector512.Shuffle(Vector512.Load(rows), lanes.AsVector512()).AsVector(),
        4 => Vector256.Shuffle(Vector256.Load(rows), lanes.AsVector256()).AsVector(),
        _ => Vector128.Shuffle(Vector128.Load(rows), lanes.AsVector128()).AsVector(),
    };

    /// <summary>Empty windows fill the last tile.</summary>
    private void Cover(ReadOnlySpan<int> places)
    {
        int window = -1, start = -Vector<double>.Count, source = 0, mask = 0;
        for (int row = 0; row < places.Length; row++)
        {
            // Arithmetic in place of a branch, which would be taken at random.
            int opens = places[row] - start >= Vector<double>.Count ? 1 : 0, stays = opens - 1;
            window += opens;
            start = (start & stays) | (places[row] & ~stays);
            source = (source & stays) | (row & ~stays);
            mask = (mask & stays) | (1 << (places[row] - start));
            starts.At(window) = start;
            sources.At(window) = source;
            masks.At(window) = mask;
        }

        for (count = window + 1; count % Tile.Vectors != 0; count++)
        {
            starts[count] = start;
            sources[count] = source;
            masks[count] = 0;
        }
    }

    private void Pack(Block from, int first, int end, int depth, double* packed)
    {
        int width = Vector<double>.Count;
        for (int window = first; window < end; window += Tile.Vectors)
        {
            Vector<long> lanes0 = spreads.At(masks.At(window)), lanes1 = spreads.At(masks.At(window + 1));
            var lanes2 = spreads.At(masks.At(window + 2));
            nint row0 = sources.At(window), row1 = sources.At(window + 1), row2 = sources.At(window + 2);
            double* column = from.Start;
            for (int k = 0; k < depth; k++, column += from.Stride, packed += Tile.Rows)
            {
                Spread(column + row0, lanes0).Store(packed);
                Spread(column + row1, lanes1).Store(packed + width);
                Spread(column + row2, lanes2).Store(packed + (2 * width));
            }
        }
    }

    private static class Spreads
    {
        public static readonly Vector<long>[] ByMask = [.. Enumerable.Range(0, 1 << Vector<long>.Count).Select(Of)];

        private static Vector<long> Of(int mask)
        {
            Span<long> lanes = stackalloc long[Vector<long>.Count];
            for (int lane = 0, row = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = (mask & (1 << lane)) == 0 ? NoLane : row++;
            }

            return new Vector<long>(lanes);
        }
    }
}
