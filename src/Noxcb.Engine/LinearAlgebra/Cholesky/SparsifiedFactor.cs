namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>
/// A preconditioner for A·Θ·Aᵀ: the Cholesky factor of the columns that matter, with the rest on the diagonal alone.
/// </summary>
/// <remarks>
/// A column matters if its Θ is large, or its share Θ·Σ a²/d of the diagonal d is. The first keeps what will be the
/// basis, and the second keeps each row tied to its strongest neighbours.
/// </remarks>
internal sealed class SparsifiedFactor(SparseMatrix rows, int threads)
{
    /// <summary>The columns kept by their share, for each one kept by its weight.</summary>
    private const double ByShare = 1.1;

    private readonly SparseMatrix columns = rows.Transpose();
    private readonly double[] inverseDiagonal = new double[rows.LineCount];
    private readonly double[] shares = new double[rows.LineLength];
    private readonly double[] eligibleWeights = new double[rows.LineLength];
    private readonly SparseLines lines = new();
    private readonly LargestValues largest = new();

    /// <summary>The columns' weights, and then each row's diagonal from the columns left out.</summary>
    private readonly double[] allWeights = new double[rows.LineLength + rows.LineCount];

    private readonly bool[] isKept = new bool[rows.LineLength];
    private NormalCholesky? cholesky;
    private SparseMatrix? keptRows;
    private bool hasNewPattern;

    /// <summary>Null if the factor of the columns last chosen would be too large.</summary>
    public Supernodes? Pattern { get; private set; }

    /// <summary>Chooses the columns and orders them.</summary>
    /// <param name="weights">The diagonal of Θ.</param>
    /// <param name="columnsPerRow">How many columns to keep by their weight.</param>
    /// <param name="brake">Stops the work.</param>
    public void Analyse(double[] weights, double columnsPerRow, Brake brake)
    {
        MeasureShares(weights);
        Array.Clear(isKept);
        largest.Mark(eligibleWeights, (int)(columnsPerRow * rows.LineCount), isKept);
        largest.Mark(shares, (int)(ByShare * columnsPerRow * rows.LineCount), isKept);
        keptRows = ListKeptRows();
        hasNewPattern = true;
        Pattern = Supernodes.Analyse(keptRows, keptRows.Transpose(), brake);
    }

    /// <summary>Reads the values of A again.</summary>
    public void RenewRows()
    {
        SparsePatterns.RenewTranspose(columns, rows);
        if (keptRows is not null) SparsePatterns.RenewSelection(keptRows, rows);
        if (!hasNewPattern) cholesky?.RenewRows();
    }

    public void Factor(double[] weights, Brake brake)
    {
        if (hasNewPattern) cholesky = new NormalCholesky(keptRows!, Pattern!, threads) { Predecessor = cholesky };
        hasNewPattern = false;
        Array.Copy(weights, allWeights, rows.LineLength);
        for (int row = 0; row < rows.LineCount; row++)
        {
            double rest = 0;
            for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                int column = rows.Indices.At(k);
                rest += isKept.At(column) ? 0 : weights.At(column) * rows.Values.At(k) * rows.Values.At(k);
            }

            allWeights[rows.LineLength + row] = rest;
        }

        cholesky!.Factor(allWeights, brake);
    }

    public void Solve(double[] vector, Brake brake) => cholesky!.Solve(vector, brake);

    /// <summary>A column with one entry lies on the diagonal anyway, and is never kept.</summary>
    private void MeasureShares(double[] weights)
    {
        for (int row = 0; row < rows.LineCount; row++)
        {
            double diagonal = SumSquares(rows, row, weights);
            inverseDiagonal[row] = diagonal > 0 ? 1 / diagonal : 0;
        }

        for (int column = 0; column < columns.LineCount; column++)
        {
            eligibleWeights[column] = columns.CountOf(column) > 1 ? weights[column] : 0;
            shares[column] = eligibleWeights[column] * SumSquares(columns, column, inverseDiagonal);
        }
    }

    private static double SumSquares(SparseMatrix matrix, int line, double[] factors)
    {
        double sum = 0;
        for (int k = matrix.Starts[line]; k < matrix.Starts[line + 1]; k++)
        {
            sum += matrix.Values.At(k) * matrix.Values.At(k) * factors.At(matrix.Indices.At(k));
        }

        return sum;
    }

    private SparseMatrix ListKeptRows()
    {
        lines.Clear();
        for (int row = 0; row < rows.LineCount; row++)
        {
            for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                if (isKept.At(rows.Indices.At(k))) lines.Add(rows.Indices.At(k), rows.Values.At(k));
            }

            lines.Add(rows.LineLength + row, 1);
            lines.EndLine();
        }

        return lines.ToMatrix(allWeights.Length);
    }
}
