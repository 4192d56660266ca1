using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// Proves a Hessian positive semidefinite on the arcs that are not fixed, by a symmetric elimination that must meet no
/// negative pivot. It takes the arcs with fewest neighbours first, and the last ones as a dense matrix.
/// </summary>
internal sealed class Semidefiniteness
{
    private const double Rounding = 1e-10;

    /// <summary>Each part of the elimination then takes a fraction of a second, and so needs no clock.</summary>
    private const int MostSparseWork = 4_000_000, MostDenseArcs = 1000;

    private readonly double[] diagonal;
    private readonly SparseMatrix couplings;

    private Semidefiniteness(Hessian hessian, Model model, double sense)
    {
        // Adding zero turns −0 into 0. As a pivot, −0 would make any coupling look convex.
        diagonal = [.. hessian.Diagonal.Select((entry, k) => IsFree(k) ? (sense * entry * (1 + Rounding)) + 0 : 0)];
        var entries = new MatrixEntry[2 * hessian.Pairs.Length];
        int count = 0;
        foreach (var ((first, second), coupling) in hessian.Pairs.Zip(hessian.Couplings))
        {
            if (!IsFree(first) || !IsFree(second)) continue;
            entries[count++] = new MatrixEntry(first, second, sense * coupling);
            entries[count++] = new MatrixEntry(second, first, sense * coupling);
        }

        couplings = SparseMatrix.FromEntries(diagonal.Length, diagonal.Length, entries.AsSpan(0, count));

        bool IsFree(int arc) => model.Lower[arc] < model.Upper[arc];
    }

    /// <summary>"No" means only that no proof was found.</summary>
    public static bool IsProved(Hessian hessian, Model model, double sense) =>
        new Semidefiniteness(hessian, model, sense).Prove();

    private bool Prove()
    {
        if (!Array.TrueForAll(diagonal, entry => entry >= 0)) return false;
        int[] arcs = [.. Enumerable.Range(0, diagonal.Length).Where(arc => couplings.CountOf(arc) > 0)];
        if (Array.TrueForAll(arcs, IsDominant)) return true;
        if (couplings.EntryCount > MostSparseWork) return false;
        arcs = [.. arcs.OrderBy(couplings.CountOf)];
        var rows = arcs.ToDictionary(arc => arc, RowOf);
        int sparseCount = Math.Max(0, arcs.Length - MostDenseArcs);
        return EliminateSparse(arcs[..sparseCount], rows) && EliminateDense(arcs[sparseCount..], rows);
    }

    private bool IsDominant(int arc) => couplings.ValuesOf(arc).ToArray().Sum(Math.Abs) <= diagonal[arc];

    private Dictionary<int, double> RowOf(int arc) =>
        couplings.IndicesOf(arc).ToArray().Zip(couplings.ValuesOf(arc).ToArray()).ToDictionary();

    private bool EliminateSparse(int[] arcs, Dictionary<int, Dictionary<int, double>> rows)
    {
        long work = 0;
        foreach (int arc in arcs)
        {
            var row = rows[arc];
            work += (long)row.Count * row.Count;
            if (!(diagonal[arc] >= 0) || work > MostSparseWork) return false;
            foreach (var (other, entry) in row)
            {
                var target = rows[other];
                target.Remove(arc);
                if (entry == 0) continue;
                double factor = entry / diagonal[arc];
                diagonal[other] -= factor * entry;
                foreach (var (third, next) in row)
                {
                    if (third != other) target[third] = target.GetValueOrDefault(third) - (factor * next);
                }
            }
        }

        return true;
    }

    private bool EliminateDense(int[] arcs, Dictionary<int, Dictionary<int, double>> rows)
    {
        double[][] matrix = Array.ConvertAll(arcs, arc =>
            Array.ConvertAll(arcs, other => other == arc ? diagonal[arc] : rows[arc].GetValueOrDefault(other)));
        for (int k = 0; k < arcs.Length; k++)
        {
            double[] row = matrix[k];
            if (!(row[k] >= 0)) return false;
            for (int next = k + 1; next < arcs.Length; next++)
            {
                if (row[next] != 0) Dense.AddScaled(row.AsSpan(next), -row[next] / row[k], matrix[next].AsSpan(next));
            }
        }

        return true;
    }
}
