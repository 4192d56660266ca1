using System.Runtime.InteropServices;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine;

/// <summary>
/// The entries of a matrix as they are stated. Repeats add up, until one is set in place of them all.
/// </summary>
/// <param name="isSymmetric">Whether (i, j) and (j, i) are one place.</param>
internal sealed class EntryList(bool isSymmetric)
{
    private readonly List<MatrixEntry> entries = [];

    /// <summary>For each place that was set, the entries before this index no longer count.</summary>
    private readonly Dictionary<(int, int), int> firstValid = [];

    public void Add(int line, int index, double value) => entries.Add(new MatrixEntry(line, index, value));

    public void Set(int line, int index, double value)
    {
        firstValid[PlaceOf(line, index)] = entries.Count;
        if (value != 0) Add(line, index, value);
    }

    /// <summary>The entries that count, until the next change.</summary>
    public ReadOnlySpan<MatrixEntry> AsSpan()
    {
        if (firstValid.Count > 0) DropReplaced();
        return CollectionsMarshal.AsSpan(entries);
    }

    private void DropReplaced()
    {
        int kept = 0;
        for (int k = 0; k < entries.Count; k++)
        {
            var entry = entries[k];
            if (k >= firstValid.GetValueOrDefault(PlaceOf(entry.Line, entry.Index))) entries[kept++] = entry;
        }

        entries.RemoveRange(kept, entries.Count - kept);
        firstValid.Clear();
    }

    private (int, int) PlaceOf(int line, int index) => isSymmetric && index < line ? (index, line) : (line, index);
}
