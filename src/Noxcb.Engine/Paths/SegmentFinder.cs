using System.Runtime.InteropServices;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Paths;

/// <summary>
/// Finds how a commodity could avoid a link that is off its shortest paths: it follows the largest flows back from that
/// link until they meet the shortest path to the link's head (Xie and Xie).
/// </summary>
internal sealed class SegmentFinder(PathNetwork network, ShortestPaths shortest)
{
    private readonly SparseMatrix inLinks = SparseMatrix.FromRepeatedEntries(
        network.NodeCount, network.Heads.Length,
        [.. network.Heads.Select((head, link) => new MatrixEntry(head, link, 1))]);

    /// <summary>
    /// The search in which each node was last seen: positive on the shortest path, negative on the flows'.
    /// </summary>
    private readonly int[] seen = new int[network.NodeCount];

    private readonly List<int> used = [];
    private readonly List<int> shorter = [];
    private int search;

    /// <summary>The links that carry flow, backwards.</summary>
    public ReadOnlySpan<int> Used => CollectionsMarshal.AsSpan(used);

    /// <summary>The shortest way between the same nodes, backwards. It is empty if the flow runs in a cycle.</summary>
    public ReadOnlySpan<int> Shorter => CollectionsMarshal.AsSpan(shorter);

    /// <summary>Returns false if the link's flow comes from nowhere, and so is rounding.</summary>
    public bool TryFind(int link, ReadOnlySpan<double> flows)
    {
        search++;
        used.Clear();
        shorter.Clear();
        int end = network.Heads[link], node = end;
        for (; shortest.Links.At(node) != ShortestPaths.None; node = ParentOf(node)) seen.At(node) = search;
        seen[node] = search;
        seen[end] = -search;
        for (; ; link = LargestInflow(node, flows))
        {
            if (link < 0) return false;
            used.Add(link);
            node = network.Tails.At(link);
            if (Math.Abs(seen.At(node)) == search) break;
            seen.At(node) = -search;
        }

        if (seen[node] < 0) used.RemoveRange(0, used.FindIndex(onCycle => network.Heads[onCycle] == node));
        else for (; end != node; end = ParentOf(end)) shorter.Add(shortest.Links[end]);
        return true;
    }

    private int ParentOf(int node) => network.Tails.At(shortest.Links.At(node));

    private int LargestInflow(int node, ReadOnlySpan<double> flows)
    {
        int best = -1;
        double largest = 0;
        foreach (int link in inLinks.IndicesOf(node))
        {
            if (flows[link] > largest) (best, largest) = (link, flows[link]);
        }

        return best;
    }
}
