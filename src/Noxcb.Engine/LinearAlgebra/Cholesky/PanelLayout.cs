namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>
/// A Cholesky factor cut into dense panels, each a supernode or a slice of a wide one, with the earlier panels that
/// update each. A panel's rows start with its own columns.
/// </summary>
internal sealed class PanelLayout
{
    public const int LargestWidth = 192;

    /// <summary>A vector that starts in a panel's last column must not reach the next panel.</summary>
    public const int Overhang = 8;

    private readonly ListPool<Update> updates = new();

    public PanelLayout(Supernodes supernodes)
    {
        var panels = new List<Panel>();
        var rows = new List<int>();
        for (int group = 0; group < supernodes.Count; group++)
        {
            int first = supernodes.Order.Starts[group], end = supernodes.Order.Starts[group + 1], start = rows.Count;
            for (int column = first; column < end; column++) rows.Add(column);
            rows.AddRange(supernodes.RowsBelow(group));
            for (int column = first; column < end; column += LargestWidth)
            {
                int width = Math.Min(LargestWidth, end - column), rowStart = start + column - first;
                panels.Add(new Panel(column, width, rowStart, rows.Count - rowStart, EntryCount));
                EntryCount = checked(EntryCount + (width * (rows.Count - rowStart)) + Overhang);
            }
        }

        Panels = [.. panels];
        Rows = [.. rows];
        Parents = Buffers.Filled(Panels.Length, -1);
        PanelOfColumn = new int[supernodes.Places.Length];
        for (int k = 0; k < Panels.Length; k++) PanelOfColumn.AsSpan(Panels[k].FirstColumn, Panels[k].Width).Fill(k);
        ListUpdates();
    }

    public Panel[] Panels { get; }

    public int[] Rows { get; }

    public int[] Parents { get; }

    public int[] PanelOfColumn { get; }

    public int EntryCount { get; }

    public ReadOnlySpan<int> RowsOf(in Panel panel) => Rows.AsSpan(panel.RowStart, panel.Height);

    public ReadOnlySpan<Update> UpdatesOf(int panel) => updates[panel];

    /// <summary>
    /// Ranges of panels for threads to take in turn: whole small subtrees, which wait for nothing, and then the
    /// panels above them one by one.
    /// </summary>
    public Range[] ListTasks(int threads)
    {
        var work = new double[Panels.Length];
        var firsts = Enumerable.Range(0, Panels.Length).ToArray();
        double total = 0;
        for (int panel = 0; panel < Panels.Length; panel++)
        {
            double own = Supernodes.WorkOf(Panels[panel].Width, Panels[panel].Height - Panels[panel].Width);
            work[panel] += own;
            total += own;
            if (Parents[panel] is not (>= 0 and int parent)) continue;
            work[parent] += work[panel];
            firsts[parent] = Math.Min(firsts[parent], firsts[panel]);
        }

        var all = Enumerable.Range(0, Panels.Length);
        var subtrees = all.Where(panel => !IsHigh(panel) && (Parents[panel] < 0 || IsHigh(Parents[panel])));
        return
        [
            .. subtrees.OrderByDescending(panel => work[panel]).Select(panel => firsts[panel]..(panel + 1)),
            .. all.Where(IsHigh).Select(panel => panel..(panel + 1)),
        ];

        bool IsHigh(int panel) => work[panel] > total / (8 * threads);
    }

    private void ListUpdates()
    {
        updates.Reset(Panels.Length);
        for (int source = 0; source < Panels.Length; source++)
        {
            var rows = RowsOf(Panels[source]);
            for (int first = Panels[source].Width, end = first; first < rows.Length; first = end)
            {
                int target = PanelOfColumn[rows[first]];
                while (end < rows.Length && PanelOfColumn[rows[end]] == target) end++;
                updates.Add(target, new Update(source, first, end - first));
                if (Parents[source] < 0) Parents[source] = target;
            }
        }
    }

    /// <summary>The entries are stored by columns from <paramref name="Offset"/> on.</summary>
    public readonly record struct Panel(int FirstColumn, int Width, int RowStart, int Height, int Offset);

    /// <summary>The run of a source panel's rows that are columns of the panel to update.</summary>
    public readonly record struct Update(int Source, int FirstRow, int Columns);
}
