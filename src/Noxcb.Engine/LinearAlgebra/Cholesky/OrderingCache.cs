namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>Keeps a factor's pattern for a run of matrices that differ in their values and in a few entries.</summary>
internal sealed class OrderingCache
{
    /// <summary>A matrix with less than this share of the entries may have a much smaller factor.</summary>
    private const double LeastEntryShare = 0.9;

    private Supernodes? pattern;
    private int entryCount;

    /// <summary>A pattern that holds the factor of A·Aᵀ, or null if that would be too large.</summary>
    public Supernodes? Analyse(SparseMatrix rows, SparseMatrix columns, Brake brake)
    {
        bool isAlike = pattern?.Places.Length == rows.LineCount && rows.EntryCount >= LeastEntryShare * entryCount;
        if (isAlike && Holds(pattern!, columns)) return pattern;
        pattern = Supernodes.Analyse(rows, columns, brake);
        entryCount = rows.EntryCount;
        return pattern;
    }

    /// <summary>A column's rows form a clique, which lies in the factor if it lies in the first one's group.</summary>
    private static bool Holds(Supernodes pattern, SparseMatrix columns)
    {
        var groupOfPlace = pattern.ListGroups();
        for (int column = 0; column < columns.LineCount; column++)
        {
            int group = int.MaxValue;
            foreach (int row in columns.IndicesOf(column)) group = Math.Min(group, groupOfPlace[pattern.Places[row]]);
            foreach (int row in columns.IndicesOf(column))
            {
                int place = pattern.Places[row];
                if (groupOfPlace[place] != group && pattern.RowsBelow(group).BinarySearch(place) < 0) return false;
            }
        }

        return true;
    }
}
