using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Network;

/// <summary>
/// Which nodes the arcs seen so far connect. Each node has a multiplier under which the joining arcs neither gain nor
/// lose: tail's = gain × head's. A part is closed once an arc contradicts them, which gives its rows full rank.
/// </summary>
internal sealed class GainSets(int count)
{
    private const double Rounding = 1e-11;

    private readonly int[] parents = [.. Enumerable.Range(0, count)];
    private readonly double[] ratios = Buffers.Filled(count, 1.0);
    private readonly bool[] isClosed = new bool[count];

    public static bool Agree(double first, double second) => Math.Abs(first - second) <= Rounding * Math.Abs(first);

    public int Find(int node) => Locate(node).Leader;

    public bool IsClosed(int node) => isClosed[Find(node)];

    /// <summary>The node that stands for a node's part, and the node's multiplier where that one's is 1.</summary>
    public (int Leader, double Multiplier) Locate(int node)
    {
        double multiplier = 1;
        for (; parents[node] != node; node = parents[node])
        {
            int parent = parents[node];
            ratios[node] = ratios[node] * ratios[parent];
            parents[node] = parents[parent];
            multiplier *= ratios[node];
        }

        return (node, multiplier);
    }

    /// <summary>Returns whether the arc's column is independent of those before it.</summary>
    public bool Add(int tail, int head, double gain)
    {
        var ((first, atTail), (second, atHead)) = (Locate(tail), Locate(head));
        if (first == second || gain == 0)
        {
            if (isClosed[first] || Agree(atTail, gain * atHead)) return false;
            return isClosed[first] = true;
        }

        bool isIndependent = !isClosed[first] || !isClosed[second];
        int leader = Math.Min(first, second), other = Math.Max(first, second);
        parents[other] = leader;
        ratios[other] = other == first ? gain * atHead / atTail : atTail / (gain * atHead);
        isClosed[leader] |= isClosed[other];
        return isIndependent;
    }
}
