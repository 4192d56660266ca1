namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>The pattern of a Cholesky factor, by groups of consecutive columns, and the tree of those groups.</summary>
internal sealed class Supernodes
{
    private const int MostGraphEntries = MostEntries / 4;

    /// <summary>A factor may take 4 GB.</summary>
    private const int MostEntries = 1 << 29;

    private const double TimePerOperation = 0.02;

    // The costs of other work, in floating-point operations of the dense kernel.
    private const double ScatterCost = 6;
    private const double EntryCost = 60;
    private const double GroupCost = 3000;

    private readonly int[] rowStarts;
    private int[] rows = [];

    private Supernodes(Graph graph, GroupedOrder order, Brake brake)
    {
        Order = order;
        Places = new int[graph.Size];
        Parents = new int[order.GroupCount];
        rowStarts = new int[order.GroupCount + 1];
        var groupOfPlace = ListGroups();
        for (int place = 0; place < graph.Size; place++) Places[order.Vertices[place]] = place;

        var seenBy = Buffers.Filled(graph.Size, -1);
        var firstChild = Buffers.Filled(Count, -1);
        var nextSibling = new int[Count];
        for (int group = 0; group < Count; group++)
        {
            int count = rowStarts[group], end = order.Starts[group + 1], nearest = int.MaxValue;
            Buffers.Grow(ref rows, count + graph.Size - end);
            foreach (int vertex in order.Group(group))
            {
                foreach (int neighbour in graph.NeighboursOf(vertex)) Include(Places[neighbour]);
            }

            for (int child = firstChild[group]; child >= 0; child = nextSibling[child])
            {
                foreach (int row in RowsBelow(child)) Include(row);
            }

            rowStarts[group + 1] = count;
            brake.Charge(count - rowStarts[group]);
            int parent = Parents[group] = nearest == int.MaxValue ? -1 : groupOfPlace[nearest];
            if (parent >= 0) (nextSibling[group], firstChild[parent]) = (firstChild[parent], group);

            void Include(int row)
            {
                if (row < end || seenBy.At(row) == group) return;
                (seenBy.At(row), rows.At(count++), nearest) = (group, row, Math.Min(nearest, row));
            }
        }
    }

    public GroupedOrder Order { get; }

    /// <summary>The place of each vertex in the order.</summary>
    public int[] Places { get; }

    /// <summary>The group of each group's first row below, or −1. A subtree is a range that ends at its root.</summary>
    public int[] Parents { get; }

    public int Count => Order.GroupCount;

    public double EntryCount { get; private set; }

    /// <summary>The time of a factorisation, in operations of the dense kernel.</summary>
    public double Work { get; private set; }

    /// <summary>The same in counted work.</summary>
    public double Time => TimePerOperation * Work;

    /// <summary>The pattern for A·Aᵀ plus any border, or null if its factor would be too large.</summary>
    public static Supernodes? Analyse(
        SparseMatrix rows, SparseMatrix columns, Brake brake, SparseMatrix? border = null) =>
        Graph.OfProduct(rows, columns, border, MostGraphEntries, brake) is { } graph
            ? Analyse(graph, stages: null, brake)
            : null;

    /// <summary>The pattern under minimum fill, within any stages. Null if the factor would be too large.</summary>
    public static Supernodes? Analyse(Graph graph, byte[]? stages, Brake brake)
    {
        var unmerged = new Supernodes(graph, MinimumFill.Order(graph, brake, stages), brake);
        var supernodes = new Supernodes(graph, unmerged.Amalgamate(), brake);
        for (int group = 0; group < supernodes.Count; group++)
        {
            var below = supernodes.RowsBelow(group);
            double width = supernodes.WidthOf(group);
            below.Sort();
            brake.Charge(below.Length);
            supernodes.EntryCount += width * (below.Length + (width / 2));
            supernodes.Work += WorkOf(width, below.Length);
        }

        return supernodes.EntryCount > MostEntries ? null : supernodes;
    }

    public static double WorkOf(double width, double below) =>
        DenseWork(width, below) + (ScatterCost * below * below) + GroupCost;

    public int WidthOf(int group) => Order.Starts[group + 1] - Order.Starts[group];

    /// <summary>The group of each place.</summary>
    public int[] ListGroups()
    {
        var groups = new int[Order.Vertices.Length];
        for (int group = 0; group < Count; group++) groups.AsSpan(Order.Starts[group], WidthOf(group)).Fill(group);
        return groups;
    }

    public Span<int> RowsBelow(int group) => rows.AsSpan(rowStarts[group]..rowStarts[group + 1]);

    private static double DenseWork(double width, double below) =>
        width * ((below * below) + (below * width) + (width * width / 3) + (EntryCost * (below + (width / 2))));

    /// <summary>
    /// Merges a group into its parent while all the zeros so stored cost less than the scatter saved.
    /// </summary>
    private GroupedOrder Amalgamate()
    {
        int[] widths = [.. Enumerable.Range(0, Count).Select(WidthOf)];
        var isMerged = new bool[Count];
        var subtreeWidths = new int[Count];
        var wastes = new double[Count];
        for (int group = 0; group < Count; group++)
        {
            subtreeWidths[group] += WidthOf(group);
            int parent = Parents[group];
            if (parent < 0) continue;
            subtreeWidths[parent] += subtreeWidths[group];
            double own = RowsBelow(group).Length, below = RowsBelow(parent).Length;
            double waste = wastes[group] + wastes[parent] + DenseWork(widths[group] + widths[parent], below)
                - DenseWork(widths[group], own) - DenseWork(widths[parent], below);
            isMerged[group] = waste <= (ScatterCost * own * own) + GroupCost;
            if (isMerged[group]) (widths[parent], wastes[parent]) = (widths[parent] + widths[group], waste);
        }

        return InPostorder(widths, subtreeWidths, isMerged);
    }

    /// <summary>Each merged group takes the end of its subtree's range, and its children fill the rest.</summary>
    private GroupedOrder InPostorder(int[] widths, int[] subtreeWidths, bool[] isMerged)
    {
        var (vertices, starts) = (new int[Places.Length], new List<int> { Places.Length });
        var heads = new int[Count];
        var ownEnds = new int[Count];
        var childEnds = new int[Count];
        for (int group = Count - 1, rootEnd = Places.Length; group >= 0; group--)
        {
            int parent = Parents[group], head = heads[group] = isMerged[group] ? heads[parent] : group;
            if (!isMerged[group])
            {
                ref int end = ref parent < 0 ? ref rootEnd : ref childEnds[heads[parent]];
                ownEnds[group] = end;
                childEnds[group] = end - widths[group];
                starts.Add(childEnds[group]);
                end -= subtreeWidths[group];
            }

            ownEnds[head] -= WidthOf(group);
            Order.Group(group).CopyTo(vertices.AsSpan(ownEnds[head]));
        }

        starts.Sort();
        return new GroupedOrder(vertices, [.. starts]);
    }
}
