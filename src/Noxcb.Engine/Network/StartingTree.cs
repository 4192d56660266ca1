namespace Noxcb.Engine.Network;

/// <summary>
/// Makes the first tree from a proposed forest. Where a proposed arc cannot carry its subtree's excess, it is left
/// at a bound and the subtree hangs from the root instead, so any proposal gives a valid start.
/// </summary>
internal sealed class StartingTree(
    Model model, ResidualArcs arcs, PivotTree tree, TreeSolution solution, double tolerance)
{
    public void Crash()
    {
        var excesses = solution.Excesses(solution.FlowsAtBounds());
        Plant(ProposedForest.TowardsDemands(arcs, excesses, tolerance), stronglyFeasible: true);
    }

    public void Restore(Checkpoint start, bool stronglyFeasible)
    {
        var basicCopies = new List<int>();
        for (int copy = 0; copy < arcs.Count; copy++)
        {
            int arc = arcs.OriginOf(copy);
            var state = start.ArcStates[arc];
            bool backward = arcs.IsBackward(copy);
            bool isFull = state == (backward ? VariableState.AtLower : VariableState.AtUpper)
                && double.IsFinite(arcs.Capacities[copy]);
            if (isFull != arcs.IsTurned(copy)) arcs.Turn(copy);
            if (state == VariableState.Basic && backward == IsBelowAnchor(arc, start.Flows[arc])) basicCopies.Add(copy);
        }

        var roots = solution.Numbers.Where((_, node) => start.NodeStates[node] == VariableState.Basic);
        Plant(ProposedForest.Spanning(arcs, tree.Nodes.Length, basicCopies, [.. roots]), stronglyFeasible);
    }

    private bool IsBelowAnchor(int arc, double flow)
    {
        double anchor = arcs.Anchor(arc);
        return model.Lower[arc] < anchor && (flow < anchor || model.Upper[arc] == anchor);
    }

    private void Plant(ProposedForest forest, bool stronglyFeasible)
    {
        var excesses = solution.Excesses(solution.FlowsAtBounds());
        tree.Nodes[PivotTree.Root] = new PivotTree.Node { Arc = PivotTree.Artificial };
        foreach (int node in forest.ChildrenFirst)
        {
            int copy = forest.Arcs[node];
            tree.Nodes[node] = copy != PivotTree.Artificial && Link(node, copy, excesses, stronglyFeasible) is { } link
                ? link
                : LinkToRoot(excesses[node]);
        }

        solution.RenumberNodes(tree.Build(forest.ChildrenFirst));
    }

    /// <summary>Passes as much of a node's excess to its parent as the arc can carry.</summary>
    private PivotTree.Node? Link(int node, int copy, double[] excesses, bool stronglyFeasible)
    {
        bool pointsUp = arcs.Tails[copy] == node;
        int parent = pointsUp ? arcs.Heads[copy] : arcs.Tails[copy];
        double capacity = arcs.Capacities[copy], sign = pointsUp ? 1 : -1;
        double wanted = sign * excesses[node], flow = Math.Clamp(wanted, 0, capacity);
        var (roomUp, roomDown) = pointsUp ? (capacity - flow, flow) : (flow, capacity - flow);
        excesses[parent] += sign * flow;
        excesses[node] -= sign * flow;
        if (Math.Abs(wanted - flow) <= tolerance && (roomUp > 0 || !stronglyFeasible))
        {
            return new PivotTree.Node { Parent = parent, Arc = copy, RoomUp = roomUp, RoomDown = roomDown };
        }

        if (flow == capacity) arcs.Turn(copy);
        return null;
    }

    private PivotTree.Node LinkToRoot(double excess) => new()
    {
        Arc = PivotTree.Artificial,
        RoomUp = excess >= -tolerance ? double.PositiveInfinity : -excess,
        RoomDown = excess >= -tolerance ? Math.Max(excess, 0) : double.PositiveInfinity,
    };
}
