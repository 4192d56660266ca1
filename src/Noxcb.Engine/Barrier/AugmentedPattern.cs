using System.Runtime.InteropServices;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// The pattern of the augmented system. It keeps as unknowns the variables that would spoil the normal equations: dense
/// columns, free variables and those that the Hessian couples. The rest are eliminated first, which is stable, and
/// gives most rows a pivot of their own.
/// </summary>
internal sealed class AugmentedPattern
{
    /// <summary>A column is dense if it has this many entries, and <see cref="DenseShare"/> times the mean.</summary>
    private const int DenseLength = 40;

    private const double DenseShare = 10;

    private readonly SparseMatrix columns;

    private AugmentedPattern(
        SparseMatrix columns, int[] kept, int[] vertices, SparseMatrix rows, SparseMatrix border, Supernodes supernodes)
    {
        this.columns = columns;
        Kept = kept;
        Vertices = vertices;
        Rows = rows;
        Border = border;
        Supernodes = supernodes;
    }

    /// <summary>The variables that stay unknowns, which follow the constraints.</summary>
    public int[] Kept { get; }

    /// <summary>Each variable's unknown, or −1 if it is eliminated.</summary>
    public int[] Vertices { get; }

    /// <summary>The constraints on the eliminated variables, then an empty line per kept one.</summary>
    public SparseMatrix Rows { get; }

    /// <summary>
    /// The symmetric rest of the matrix. Each line starts with its diagonal. The kept columns have their values, and
    /// the diagonal and the couplings, which come last in the order of the Hessian's pairs, are zero.
    /// </summary>
    public SparseMatrix Border { get; }

    public Supernodes Supernodes { get; }

    /// <summary>The length of the longest dense column, or 0 if there is none.</summary>
    public static int LongestDenseColumn(SparseMatrix columns)
    {
        int longest = Enumerable.Range(0, columns.LineCount).Select(columns.CountOf).DefaultIfEmpty(0).Max();
        return IsDense(longest, columns) ? longest : 0;
    }

    /// <summary>Null if the factor would be too large, or if the Hessian has a dense part.</summary>
    public static AugmentedPattern? Analyse(Problem problem, SparseMatrix rows, Hessian? hessian, Brake brake)
    {
        if (hessian?.RankOneVector.Length > 0) return null;
        var columns = rows.Transpose();
        var pairs = Array.FindAll(hessian?.Pairs ?? [], pair => CanMove(problem, pair));
        int[] kept = ChooseKept(problem, columns, pairs);
        int[] vertices = Buffers.Filled(problem.FirstRoot, -1);
        for (int k = 0; k < kept.Length; k++) vertices[kept[k]] = rows.LineCount + k;

        int[] eliminated = [.. vertices.Select((vertex, variable) => vertex < 0 ? variable : -1)];
        var inner = rows.SelectIndices(eliminated, rows.LineLength);
        int[] starts = [.. inner.Starts, .. Enumerable.Repeat(inner.EntryCount, kept.Length)];
        inner = new SparseMatrix(rows.LineLength, starts, inner.Indices, inner.Values);
        var border = ListBorder(columns, kept, vertices, pairs);
        return Supernodes.Analyse(inner, inner.Transpose(), brake, border) is { } supernodes
            ? new AugmentedPattern(columns, kept, vertices, inner, border, supernodes)
            : null;
    }

    /// <summary>Takes new values of the constraints into <see cref="Rows"/> and into a copy of the border.</summary>
    public void Renew(SparseMatrix rows, SparseMatrix border)
    {
        SparsePatterns.RenewSelection(Rows, rows);
        SparsePatterns.RenewTranspose(columns, rows);
        int[] last = border.Starts[..^1];
        foreach (int variable in Kept)
        {
            for (int k = columns.Starts[variable]; k < columns.Starts[variable + 1]; k++)
            {
                border.Values[++last[Vertices[variable]]] = columns.Values[k];
                border.Values[++last[columns.Indices[k]]] = columns.Values[k];
            }
        }
    }

    public static bool CanMove(Problem problem, (int First, int Second) pair) =>
        !problem.IsFixed(pair.First) && !problem.IsFixed(pair.Second);

    private static bool IsDense(int length, SparseMatrix columns) =>
        length > Math.Max(DenseLength, DenseShare * columns.EntryCount / columns.LineCount);

    private static int[] ChooseKept(Problem problem, SparseMatrix columns, (int First, int Second)[] pairs)
    {
        var isCoupled = new bool[problem.FirstRoot];
        foreach (var (first, second) in pairs) isCoupled[first] = isCoupled[second] = true;
        return [.. Enumerable.Range(0, problem.FirstRoot).Where(IsKept)];

        bool IsKept(int variable) => isCoupled[variable] || IsDense(columns.CountOf(variable), columns)
            || (double.IsInfinity(problem.Lower[variable]) && double.IsInfinity(problem.Upper[variable])
                && columns.CountOf(variable) > 1);
    }

    private static SparseMatrix ListBorder(
        SparseMatrix columns, int[] kept, int[] vertices, (int First, int Second)[] pairs)
    {
        int size = columns.LineLength + kept.Length;
        var entries = new List<MatrixEntry>(size + (2 * pairs.Length));
        for (int vertex = 0; vertex < size; vertex++) entries.Add(new MatrixEntry(vertex, vertex, 0));
        foreach (int variable in kept)
        {
            for (int k = columns.Starts[variable]; k < columns.Starts[variable + 1]; k++)
            {
                AddBoth(vertices[variable], columns.Indices[k], columns.Values[k]);
            }
        }

        foreach (var (first, second) in pairs) AddBoth(vertices[first], vertices[second], 0);
        return SparseMatrix.FromRepeatedEntries(size, size, CollectionsMarshal.AsSpan(entries));

        void AddBoth(int one, int other, double value)
        {
            entries.Add(new MatrixEntry(one, other, value));
            entries.Add(new MatrixEntry(other, one, value));
        }
    }
}
