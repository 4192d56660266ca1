using System.Runtime.Intrinsics;

namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>Computes panels of the factor of A·Θ·Aᵀ, left-looking. It holds the work space of one thread.</summary>
/// <param name="layout">The panels.</param>
/// <param name="terms">The matrix.</param>
/// <param name="signs">Receives the sign of each pivot of an indefinite matrix; empty for a semidefinite one.</param>
internal sealed unsafe class PanelWorker(PanelLayout layout, PanelTerms terms, double[] signs)
{
    /// <summary>A pivot below this share of its diagonal entry is rounding: the row depends on earlier ones.</summary>
    private const double SmallestPivotShare = 1e-15;

    private const int NarrowWidth = 12;

    private readonly int[] placeOfRow = new int[layout.PanelOfColumn.Length];
    private readonly int[] targets = new int[layout.PanelOfColumn.Length];
    private readonly ScatteredProduct product = new(layout.PanelOfColumn.Length);
    private readonly double[] diagonal = new double[PanelLayout.LargestWidth];

    /// <summary>Starts a panel as its part of A·Θ·Aᵀ.</summary>
    public void Assemble(int index, double[] weights, double* factor)
    {
        var panel = layout.Panels[index];
        var block = new Block(factor + panel.Offset, panel.Height);
        var places = placeOfRow;
        var panelRows = layout.RowsOf(panel);
        for (int k = 0; k < panelRows.Length; k++) places.At(panelRows[k]) = k;
        new Span<double>(block.Start, (panel.Width * panel.Height) + PanelLayout.Overhang).Clear();
        terms.AddTo(index, weights, places, block);
        for (int j = 0; j < panel.Width; j++) diagonal[j] = block[j, j];
    }

    /// <summary>Adds a symmetric matrix's part to the panel last assembled.</summary>
    public void AddBorder(in PanelLayout.Panel panel, SparseMatrix border, Supernodes order, double* factor)
    {
        for (int j = 0; j < panel.Width; j++)
        {
            int column = panel.FirstColumn + j, line = order.Order.Vertices[column];
            double* target = factor + panel.Offset + (j * panel.Height);
            for (int k = border.Starts[line]; k < border.Starts[line + 1]; k++)
            {
                int row = order.Places.At(border.Indices.At(k));
                if (row >= column) target[placeOfRow.At(row)] += border.Values.At(k);
            }

            diagonal[j] = Math.Abs(target[j]);
        }
    }

    /// <summary>Subtracts a finished panel's share from the panel last assembled.</summary>
    public void Subtract(in PanelLayout.Panel panel, PanelLayout.Update update, double* factor)
    {
        var source = layout.Panels[update.Source];
        var sourceRows = layout.RowsOf(source)[update.FirstRow..];
        var from = new Block(factor + source.Offset + update.FirstRow, source.Height);
        var to = new Block(factor + panel.Offset, panel.Height);
        var shape = new Shape(sourceRows.Length, update.Columns, source.Width);
        var sourceSigns = SignsOf(source);
        for (int k = 0; k < sourceRows.Length; k++) targets.At(k) = placeOfRow.At(sourceRows[k]);
        if (shape is { Depth: 1, Columns: < Tile.Columns })
        {
            ScatterOuterProduct(shape, from.Start, to, sourceSigns is [var sign] ? sign : 1);
        }
        else product.Subtract(shape, from, to, targets.AsSpan(0, shape.Rows), sourceSigns);
    }

    /// <summary>Factorises the panel, and records the reciprocal of each pivot, or 0 for a dependent row.</summary>
    public void Finish(in PanelLayout.Panel panel, double* factor, double[] inverses) => Factor(
        new Block(factor + panel.Offset, panel.Height), panel.Height, diagonal,
        inverses.AsSpan(panel.FirstColumn, panel.Width), SignsOf(panel));

    private Span<double> SignsOf(in PanelLayout.Panel panel) =>
        signs.Length == 0 ? [] : signs.AsSpan(panel.FirstColumn, panel.Width);

    private void ScatterOuterProduct(Shape shape, double* from, Block to, double sign)
    {
        var places = targets;
        for (int j = 0; j < shape.Columns; j++)
        {
            double* target = to.From(0, places.At(j)).Start;
            double scale = sign * from[j];
            for (int i = j; i < shape.Rows; i++) target[places.At(i)] -= scale * from[i];
        }
    }

    /// <summary>Halving the columns leaves nearly all of the work to the block product.</summary>
    private static void Factor(
        Block block, int height, ReadOnlySpan<double> originals, Span<double> inverses, Span<double> ownSigns)
    {
        if (inverses.Length <= NarrowWidth)
        {
            for (int j = 0; j < inverses.Length; j++)
            {
                UpdateColumn(block, height, j, ownSigns);
                inverses[j] = FinishColumn(block, height, j, originals[j], ownSigns);
            }

            return;
        }

        int half = (inverses.Length + NarrowWidth) / (2 * NarrowWidth) * NarrowWidth;
        int split = ownSigns.IsEmpty ? 0 : half;
        Factor(block, height, originals, inverses[..half], ownSigns[..split]);
        var below = block.From(half, 0);
        var rest = block.From(half, half);
        var shape = new Shape(height - half, inverses.Length - half, half);
        BlockProduct.Subtract(shape, below, below.Start, block.Stride, 1, rest, lowerOnly: true, ownSigns[..split]);
        Factor(rest, height - half, originals[half..], inverses[half..], ownSigns[split..]);
    }

    private static void UpdateColumn(Block block, int height, int j, ReadOnlySpan<double> ownSigns)
    {
        int k = 0;
        for (; k + 4 <= j; k += 4)
        {
            var factors = Vector256.Create(block[j, k], block[j, k + 1], block[j, k + 2], block[j, k + 3]);
            if (!ownSigns.IsEmpty) factors *= Vector256.Create(ownSigns.Slice(k, 4));
            Dense.SubtractFourColumns(ref block[j, k], block.Stride, factors, ref block[j, j], height - j);
        }

        for (; k < j; k++)
        {
            double factor = ownSigns.IsEmpty ? block[j, k] : ownSigns[k] * block[j, k];
            Dense.AddScaled(ref block[j, k], -factor, ref block[j, j], height - j);
        }
    }

    private static double FinishColumn(Block block, int height, int j, double original, Span<double> ownSigns)
    {
        double sign = !ownSigns.IsEmpty && block[j, j] < 0 ? -1 : 1, size = sign * block[j, j];
        double inverse = size > SmallestPivotShare * original ? 1 / Math.Sqrt(size) : 0;
        if (!ownSigns.IsEmpty) ownSigns[j] = inverse == 0 ? 0 : sign;
        Scale(block.From(j, j).Start, height - j, sign * inverse);
        return inverse;
    }

    /// <summary>Fill decays along paths, and products of such entries would be subnormal, which is very slow.</summary>
    private static void Scale(double* column, int length, double factor)
    {
        int k = 0;
        for (; k + Lanes.Width <= length; k += Lanes.Width)
        {
            var scaled = Vector256.Load(column + k) * factor;
            (scaled & Vector256.GreaterThan(Vector256.Abs(scaled), Vector256.Create(1e-100))).Store(column + k);
        }

        for (; k < length; k++) column[k] *= factor;
    }
}
