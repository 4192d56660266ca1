using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>A spanning forest as parents alone, so that an exchange costs only the length of its cycle.</summary>
internal sealed class ParentForest
{
    public const int None = -1;

    private readonly int[] tails;
    private readonly int[] heads;
    private readonly int[] parents;
    private readonly long[] visits;
    private readonly List<int> stack = [];
    private long visit;

    public ParentForest(Problem problem, Checkpoint point)
    {
        tails = problem.Tails;
        heads = problem.Heads;
        visits = new long[problem.NodeCount];
        parents = Buffers.Filled(problem.NodeCount, None);
        Links = Buffers.Filled(problem.NodeCount, None);
        var forest = new SpanningForest(problem);
        forest.Build(
            [.. Enumerable.Range(0, problem.ArcCount).Where(arc => point.ArcStates[arc] == VariableState.Basic)],
            [.. point.ArcStates, .. point.RowStates, .. point.NodeStates]);
        for (int node = 0; node < problem.NodeCount; node++)
        {
            int arc = forest.Variables[forest.Positions[node]];
            if (arc < problem.ArcCount) (Links[node], parents[node]) = (arc, tails[arc] + heads[arc] - node);
        }
    }

    /// <summary>The arc from each node to its parent.</summary>
    public int[] Links { get; }

    /// <summary>
    /// The latest cycle's nodes, each standing for its link, with 1 if that points along the closing arc.
    /// </summary>
    public List<(int Node, int Sign, bool IsAboveHead)> Cycle { get; } = [];

    /// <summary>Sets the nodes' prices so that their links cost nothing.</summary>
    public void Price(int[] nodes, Func<int, double> costOf, double[] prices)
    {
        visit++;
        foreach (int start in nodes)
        {
            for (int node = start; node != None && visits[node] != visit; node = parents[node])
            {
                visits[node] = visit;
                stack.Add(node);
            }

            for (int k = stack.Count - 1; k >= 0; k--)
            {
                int node = stack[k], arc = Links[node];
                prices[node] = arc == None
                    ? 0
                    : prices[parents[node]] + (tails[arc] == node ? costOf(arc) : -costOf(arc));
            }

            stack.Clear();
        }
    }

    /// <summary>Lists an arc's cycle. Returns false if its ends are in different trees.</summary>
    public bool Trace(int arc)
    {
        Cycle.Clear();
        int apex = FindApex(tails[arc], heads[arc]);
        if (apex == None) return false;
        for (int node = tails[arc]; node != apex; node = parents[node])
        {
            Cycle.Add((node, heads[Links[node]] == node ? 1 : -1, false));
        }

        for (int node = heads[arc]; node != apex; node = parents[node])
        {
            Cycle.Add((node, tails[Links[node]] == node ? 1 : -1, true));
        }

        return true;
    }

    /// <summary>
    /// Hangs one end of an arc from the other, and turns the links from there up to a node, whose own is dropped.
    /// </summary>
    public void Rehang(int arc, bool byHead, int top)
    {
        var (node, parent) = byHead ? (heads[arc], tails[arc]) : (tails[arc], heads[arc]);
        for (bool isDone = false; !isDone;)
        {
            var oldParent = parents[node];
            var oldLink = Links[node];
            parents[node] = parent;
            Links[node] = arc;
            isDone = node == top || oldParent == None;
            parent = node;
            arc = oldLink;
            node = oldParent;
        }
    }

    /// <summary>Both ends climb in turn until one steps on the other's track.</summary>
    private int FindApex(int first, int second)
    {
        visit++;
        for (; first != None || second != None; (first, second) = (second, first))
        {
            if (first == None) continue;
            if (visits[first] == visit) return first;
            visits[first] = visit;
            first = parents[first];
        }

        return None;
    }
}
