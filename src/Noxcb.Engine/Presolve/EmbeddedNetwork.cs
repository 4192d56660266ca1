using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Network;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// The arcs that a general model's columns become, once some of its rows are nodes. A last node is the ground, which
/// balances the pure parts. An inequality's slack is one more arc, after those of the columns.
/// </summary>
internal sealed class EmbeddedNetwork
{
    private readonly bool[] isPure;

    public EmbeddedNetwork(Model model, double[] rowScales)
    {
        NodeRows = [.. Enumerable.Range(0, model.RowCount).Where(row => rowScales[row] != 0)];
        var columns = model.SideRows.SelectLines(NodeRows).Transpose();
        for (int column = 0; column < model.ArcCount; column++)
        {
            var nodes = columns.IndicesOf(column);
            var entries = columns.ValuesOf(column).ToArray();
            for (int k = 0; k < entries.Length; k++) entries[k] *= rowScales[NodeRows[nodes[k]]];
            Arcs.Add(ArcOf(nodes, entries));
        }

        SlackNodes =
        [
            .. Enumerable.Range(0, Ground)
                .Where(node => model.RowLower[NodeRows[node]] < model.RowUpper[NodeRows[node]]),
        ];
        Arcs.AddRange(SlackNodes.Select(node => new Arc(node, node, 0, 1)));
        isPure = FindPureNodes();
        for (int index = 0; index < Arcs.Count; index++)
        {
            if (Arcs[index] is not { Gain: 0 } arc || !isPure[arc.Tail]) continue;
            Arcs[index] = arc.Scale > 0
                ? new Arc(arc.Tail, Ground, 1, arc.Scale)
                : new Arc(Ground, arc.Tail, 1, -arc.Scale);
        }
    }

    /// <summary>The row of each node but the ground.</summary>
    public int[] NodeRows { get; }

    public int[] SlackNodes { get; }

    public List<Arc> Arcs { get; } = [];

    public int Ground => NodeRows.Length;

    /// <summary>Whether a node's part has no gains, and so is balanced by the ground.</summary>
    public bool IsPure(int node) => isPure[node];

    /// <summary>
    /// Whether each node's row still has a bound for its supply, and a slack unless it is an equation.
    /// </summary>
    public bool Fits(Model model)
    {
        int nextSlack = 0;
        for (int node = 0; node < Ground; node++)
        {
            double lower = model.RowLower[NodeRows[node]], upper = model.RowUpper[NodeRows[node]];
            bool hasSlack = nextSlack < SlackNodes.Length && SlackNodes[nextSlack] == node;
            if (hasSlack) nextSlack++;
            if (hasSlack ? double.IsInfinity(lower) && double.IsInfinity(upper) : lower < upper) return false;
        }

        return true;
    }

    private Arc ArcOf(ReadOnlySpan<int> nodes, double[] entries)
    {
        if (nodes.Length < 2)
        {
            return nodes.IsEmpty ? new Arc(Ground, Ground, 1, 1) : new Arc(nodes[0], nodes[0], 0, entries[0]);
        }

        int tail = entries[0] > 0 || entries[1] < 0 ? 0 : 1;
        double gain = -entries[1 - tail] / entries[tail];
        return new Arc(nodes[tail], nodes[1 - tail], GainSets.Agree(gain, 1) ? 1 : gain, entries[tail]);
    }

    private bool[] FindPureNodes()
    {
        var parts = new DisjointSets(Ground + 1);
        var links = Arcs.Where(arc => arc.Tail != arc.Head);
        foreach (var arc in links) parts.Join(arc.Tail, arc.Head);
        var lossy = links.Where(arc => arc.Gain != 1).Select(arc => parts.Find(arc.Tail)).ToHashSet();
        return [.. Enumerable.Range(0, Ground).Select(node => !lossy.Contains(parts.Find(node)))];
    }

    /// <summary>The flow is the scale times the column's value.</summary>
    public readonly record struct Arc(int Tail, int Head, double Gain, double Scale);
}
