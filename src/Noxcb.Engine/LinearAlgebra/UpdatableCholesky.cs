namespace Noxcb.Engine.LinearAlgebra;

/// <summary>A dense upper triangle R, stored by rows, that follows changes to RᵀR by plane rotations.</summary>
internal sealed class UpdatableCholesky
{
    private double[] entries = [];
    private int stride;

    public int Size { get; private set; }

    public ref double this[int row, int column] => ref entries[(row * stride) + column];

    public void Clear() => Size = 0;

    /// <summary>Adds a last column: the entries above the diagonal, then the diagonal.</summary>
    public void Append(ReadOnlySpan<double> above, double diagonal)
    {
        if (Size == stride) Widen();
        for (int row = 0; row < Size; row++) (this[row, Size], this[Size, row]) = (above[row], 0);
        this[Size, Size++] = diagonal;
    }

    /// <summary>Removes a row and column of RᵀR.</summary>
    public void Delete(int column)
    {
        for (int row = 0; row < Size; row++) Row(row, column + 1).CopyTo(Row(row, column));
        for (int row = 0; row < Size; row++) this[row, Size - 1] = 0;
        for (int row = column; row < Size - 1; row++) ClearBelow(row);
        Size--;
    }

    /// <summary>Replaces R by a triangular factor of R + left·rightᵀ. It overwrites the left vector.</summary>
    public void AddProduct(Span<double> left, ReadOnlySpan<double> right)
    {
        int last = Size - 1;
        while (last > 0 && left[last] == 0) last--;
        for (int row = last - 1; row >= 0; row--) left[row] = Rotate(row, left[row], left[row + 1]);
        Dense.AddScaled(right[..Size], left[0], Row(0, 0));
        for (int row = 0; row < last; row++) ClearBelow(row);
    }

    /// <summary>Solves Rᵀ·x = vector in place.</summary>
    public void SolveTransposed(Span<double> vector)
    {
        for (int row = 0; row < Size; row++)
        {
            vector[row] /= this[row, row];
            Dense.AddScaled(Row(row, row + 1), -vector[row], vector[(row + 1)..]);
        }
    }

    /// <summary>Solves R·x = vector in place.</summary>
    public void Solve(Span<double> vector)
    {
        for (int row = Size - 1; row >= 0; row--)
        {
            vector[row] = (vector[row] - Dense.Dot(Row(row, row + 1), vector[(row + 1)..])) / this[row, row];
        }
    }

    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        for (int row = 0; row < Size; row++) product[row] = Dense.Dot(Row(row, row), vector[row..]);
    }

    private Span<double> Row(int row, int from) => entries.AsSpan((row * stride) + from, Size - from);

    private void ClearBelow(int row)
    {
        Rotate(row, this[row, row], this[row + 1, row]);
        this[row + 1, row] = 0;
    }

    /// <summary>
    /// Applies to a row and the next the rotation that takes (top, bottom) to (length, 0), and returns the length.
    /// </summary>
    private double Rotate(int row, double top, double bottom)
    {
        if (bottom == 0) return top;
        double length = Math.Sqrt((top * top) + (bottom * bottom)), cosine = top / length, sine = bottom / length;
        int upper = (row * stride) + row, end = (row * stride) + Size;
        for (; upper + Lanes.Width <= end; upper += Lanes.Width)
        {
            var first = entries.Load(upper);
            var second = entries.Load(upper + stride);
            entries.Store(upper, (first * cosine) + (second * sine));
            entries.Store(upper + stride, (second * cosine) - (first * sine));
        }

        for (; upper < end; upper++)
        {
            var first = entries[upper];
            var second = entries[upper + stride];
            entries[upper] = (first * cosine) + (second * sine);
            entries[upper + stride] = (second * cosine) - (first * sine);
        }

        return length;
    }

    private void Widen()
    {
        int wider = (2 * stride) + 24;
        var grown = new double[wider * wider];
        for (int row = 0; row < Size; row++) Row(row, 0).CopyTo(grown.AsSpan(row * wider));
        entries = grown;
        stride = wider;
    }
}
