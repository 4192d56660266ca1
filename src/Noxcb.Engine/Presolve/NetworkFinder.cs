using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Network;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// Chooses rows of a general model that form a network: no column has more than two entries in them. The largest such
/// set is NP-hard to find, so rows are added greedily in a few orders, after Brown and Wright.
/// </summary>
internal sealed class NetworkFinder(Model model)
{
    /// <summary>
    /// Gains cost the network simplex, so they must bring this many times the rows of a pure network.
    /// </summary>
    private const double WorthOfGains = 1.1;

    /// <summary>Rows that would have to be scaled further apart than this keep their gains.</summary>
    private const double MostSpread = 1e4;

    /// <summary>
    /// An arc is scaled by its entry in a node's row. Where those lie further apart than this, the arcs' entries in all
    /// other rows would too.
    /// </summary>
    private const double MostRowSpread = 1e4;

    /// <summary>Ranks that put inequalities after equations, and mere bounds after both.</summary>
    private const int RangeRank = 1 << 30, BoundRank = int.MaxValue;

    /// <summary>Clearing a dictionary costs its capacity, so one that has held more than this is replaced.</summary>
    private const int FewParts = 32;

    private readonly SparseMatrix rows = model.SideRows;
    private readonly int[] columnCounts = CountByColumn(model.SideRows);

    /// <summary>The factor that scales and reflects each chosen row, and 0 for every other.</summary>
    public double[] FindRowScales()
    {
        int[][] orders = [.. ListOrders()];
        var best = Best(isPure: true);
        if (WorthOfGains * best.Rows.Count < orders[0].Length && Best(isPure: false) is var general
            && general.Rows.Count > WorthOfGains * best.Rows.Count) best = general;
        return ScalesOf(best);

        Selection Best(bool isPure) => orders.Select(order => Select(order, isPure)).MaxBy(found => found.Rows.Count)!;
    }

    private static int[] CountByColumn(SparseMatrix matrix)
    {
        var counts = new int[matrix.LineLength];
        foreach (int column in matrix.Indices.AsSpan(0, matrix.EntryCount)) counts[column]++;
        return counts;
    }

    /// <summary>
    /// As written; shortest first; and last the rows that stand most in others' way. Bounds come last in all.
    /// </summary>
    private IEnumerable<int[]> ListOrders()
    {
        int[] usable = [.. Enumerable.Range(0, model.RowCount).Where(IsUsable)];
        int[][] orders =
        [
            SortBy(_ => 0), SortBy(rows.CountOf), SortBy(row => (IsRange(row) ? RangeRank : 0) + Crowding(row)),
        ];
        return orders.Where((order, k) => !orders[..k].Any(earlier => earlier.SequenceEqual(order)));

        // One number holds a row's rank and the row itself, which keeps ties in order.
        int[] SortBy(Func<int, int> rankOf)
        {
            long[] keys = Array.ConvertAll(
                usable, row => ((rows.CountOf(row) == 1 && IsRange(row) ? BoundRank : (long)rankOf(row)) << 32) + row);
            Array.Sort(keys);
            return Array.ConvertAll(keys, key => (int)key);
        }
    }

    private bool IsRange(int row) => model.RowLower[row] < model.RowUpper[row];

    private bool IsUsable(int row) => rows.CountOf(row) > 0
        && (double.IsFinite(model.RowLower[row]) || double.IsFinite(model.RowUpper[row]))
        && Largest(row) <= MostRowSpread * Math.Abs(TensorPrimitives.MinMagnitude(rows.ValuesOf(row)));

    private int Crowding(int row)
    {
        int crowded = 0;
        foreach (int column in rows.IndicesOf(row)) crowded += columnCounts[column] > 2 ? 1 : 0;
        return crowded;
    }

    private Selection Select(int[] order, bool isPure)
    {
        var selection = new Selection([], new GainSets(model.RowCount));
        var (uses, required) = (new (int Count, int Row, double Value)[model.ArcCount], new Dictionary<int, double>());
        foreach (int row in order.Where(Fits))
        {
            selection.Rows.Add(row);
            for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                ref var use = ref uses[rows.Indices[k]];
                if (use.Count == 1) selection.Parts.Add(use.Row, row, -rows.Values[k] / use.Value);
                use = (use.Count + 1, row, rows.Values[k]);
            }
        }

        return selection;

        // In a pure network, all of a row's columns into one part must ask for the same scale.
        bool Fits(int row)
        {
            if (required.Count > FewParts) required = [];
            else required.Clear();
            for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                var (count, other, value) = uses[rows.Indices[k]];
                if (count == 2) return false;
                if (count == 0 || !isPure) continue;
                var (leader, multiplier) = selection.Parts.Locate(other);
                double scale = -multiplier * value / rows.Values[k];
                if (!required.TryAdd(leader, scale) && !GainSets.Agree(required[leader], scale)) return false;
            }

            return true;
        }
    }

    private double[] ScalesOf(Selection selection)
    {
        var scales = new double[model.RowCount];
        foreach (var part in selection.Rows.GroupBy(selection.Parts.Find))
        {
            double[] sizes = [.. part.Select(row => Math.Abs(selection.Parts.Locate(row).Multiplier) * Largest(row))];
            bool isPure = !selection.Parts.IsClosed(part.Key) && sizes.Max() < MostSpread * sizes.Min();
            double middle = Math.Sqrt(sizes.Max()) * Math.Sqrt(sizes.Min());
            double common = isPure ? Dense.InverseOfNearestPowerOfTwo(middle) : 0;
            foreach (int row in part)
            {
                double multiplier = selection.Parts.Locate(row).Multiplier;
                scales[row] = isPure
                    ? common * multiplier
                    : Math.CopySign(Dense.InverseOfNearestPowerOfTwo(Largest(row)), multiplier);
            }
        }

        return scales;
    }

    private double Largest(int row) => Dense.LargestMagnitude(rows.ValuesOf(row));

    private sealed record Selection(List<int> Rows, GainSets Parts);
}
