namespace Noxcb.Engine.LinearAlgebra;

/// <summary>The factors of a matrix whose columns can be replaced, and which can gain a row and a column.</summary>
internal interface IUpdatableFactors
{
    /// <summary>The number of rows and of columns.</summary>
    int Size { get; }

    int UpdateCount { get; }

    /// <summary>The cost of the factorisation, in sparse multiply-adds.</summary>
    long FactorWork { get; }

    /// <summary>What the updates so far add to the cost of one solve, in the same unit.</summary>
    long UpdateWork { get; }

    /// <summary>The most that one solve costs, in the same unit.</summary>
    long SolveWork { get; }

    /// <summary>The rows that the factorisation kept. Later solves count rows in this order.</summary>
    ReadOnlySpan<int> KeptRows { get; }

    /// <summary>The columns that the factorisation kept. Later solves count columns in this order.</summary>
    ReadOnlySpan<int> KeptColumns { get; }

    /// <summary>Factorises a largest nonsingular part of the matrix.</summary>
    void Factor(SparseLines columns, int rowCount, double smallestPivot);

    /// <summary>
    /// Solves in place. With <paramref name="keepSpike"/>, the right side may be the next column to enter.
    /// </summary>
    void Solve(double[] vector, bool keepSpike = false);

    /// <summary>
    /// Solves with the transpose, in place. With <paramref name="keepEta"/>, the right side is the unit vector of the
    /// next column to leave, or minus the next row to be added.
    /// </summary>
    void SolveTransposed(double[] vector, bool keepEta = false);

    /// <summary>Replaces a column by the kept spike's, given the kept eta for it. Returns the new pivot.</summary>
    double ReplaceColumn(int column);

    /// <summary>
    /// Adds the kept eta's row and the kept spike's column, which meet in the corner. Returns the new pivot.
    /// </summary>
    double AddRowAndColumn(double corner);
}
