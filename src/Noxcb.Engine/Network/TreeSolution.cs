using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Network;

/// <summary>
/// Translates the network simplex's tree, with its own node numbers and arc copies, into the model's terms.
/// </summary>
internal sealed class TreeSolution(Model model, LinearCosts costs, ResidualArcs arcs, PivotTree tree)
{
    private double[]? scratch;

    /// <summary>The tree's number for each of the model's nodes.</summary>
    public int[] Numbers { get; } = [.. Enumerable.Range(1, model.NodeCount)];

    public bool HasEndlessLoop { get; private set; }

    public void RenumberNodes(int[] newNumbers)
    {
        arcs.RenumberNodes(newNumbers);
        foreach (ref int number in Numbers.AsSpan()) number = newNumbers[number];
    }

    public SolveProgress Describe()
    {
        var flows = FlowsAtBounds();
        double objective = 0, unplaced = 0;
        for (int number = 1; number < tree.Nodes.Length; number++)
        {
            var node = tree.Nodes[number];
            if (node.Arc == PivotTree.Artificial) unplaced += Math.Min(node.RoomUp, node.RoomDown);
            else objective += arcs.Costs[node.Arc] * (arcs.Tails[node.Arc] == number ? node.RoomDown : node.RoomUp);
        }

        return new SolveProgress { Objective = objective + Dense.Dot(costs.Slopes, flows), Infeasibility = unplaced };
    }

    /// <summary>The flows come from the model's data afresh, free of the rounding of many pivots.</summary>
    public Outcome ToOutcome(Ending ending)
    {
        var flows = FlowsAtBounds(new double[model.ArcCount]);
        var states = new VariableState[model.ArcCount];
        for (int arc = 0; arc < flows.Length; arc++)
        {
            if (flows[arc] != model.Lower[arc])
            {
                states[arc] = flows[arc] == model.Upper[arc] ? VariableState.AtUpper : VariableState.Superbasic;
            }
        }

        foreach (var node in tree.Nodes.AsSpan(1))
        {
            if (node.Arc != PivotTree.Artificial)
            {
                flows[arcs.OriginOf(node.Arc)] = 0;
                states[arcs.OriginOf(node.Arc)] = VariableState.Basic;
            }
        }

        AddTreeFlows(flows);
        var roots = Array.ConvertAll(Numbers, StateOfRoot);
        var point = new Checkpoint(flows, states, roots, []);
        return new Outcome(ending, point, Array.ConvertAll(Numbers, number => tree.Prices[number]), []);
    }

    /// <summary>No more flow can pass into the trees that the root feeds, or out of those that it drains.</summary>
    public Outcome ToCut()
    {
        var nodes = tree.Nodes;
        var isFed = new bool[nodes.Length];
        double shortage = 0, surplus = 0;
        for (int number = 1; number < nodes.Length; number++)
        {
            var node = nodes[number];
            isFed[number] = node.Arc == PivotTree.Artificial ? double.IsInfinity(node.RoomDown) : isFed[node.Parent];
            if (node.Arc != PivotTree.Artificial) continue;
            if (isFed[number]) shortage += node.RoomUp;
            else surplus += node.RoomDown;
        }

        double offset = shortage >= surplus ? 0 : 1;
        return ToOutcome(Ending.Infeasible) with
        {
            NodePrices = Array.ConvertAll(Numbers, number => isFed[number] ? offset - 1 : offset),
        };
    }

    /// <summary>The flows with every copy empty as it now points, in an array that the next call reuses.</summary>
    public double[] FlowsAtBounds() => FlowsAtBounds(scratch ??= new double[model.ArcCount]);

    private double[] FlowsAtBounds(double[] flows)
    {
        for (int arc = 0; arc < flows.Length; arc++)
        {
            flows[arc] = model.Tails[arc] == model.Heads[arc] ? LoopFlow(arc) : arcs.Anchor(arc);
        }

        for (int copy = 0; copy < arcs.Count; copy++)
        {
            if (!arcs.IsTurned(copy)) continue;
            int arc = arcs.OriginOf(copy);
            flows[arc] = (flows[arc] - arcs.Anchor(arc))
                + (arcs.IsBackward(copy) ? model.Lower[arc] : model.Upper[arc]);
        }

        return flows;
    }

    /// <summary>What each node, by its number in the tree, still has to send after these flows.</summary>
    public double[] Excesses(double[] flows)
    {
        var excesses = new double[model.NodeCount + 1];
        for (int node = 0; node < model.NodeCount; node++) excesses[Numbers[node]] = model.Supplies[node];
        if (model.NodeCount > 0) AbsorbRounding(excesses);
        for (int arc = 0; arc < flows.Length; arc++)
        {
            if (flows[arc] == 0 || model.Tails[arc] == model.Heads[arc]) continue;
            excesses[Numbers[model.Tails[arc]]] -= flows[arc];
            excesses[Numbers[model.Heads[arc]]] += flows[arc];
        }

        return excesses;
    }

    /// <summary>Supplies that balance only to rounding are settled at the largest, where it matters least.</summary>
    private static void AbsorbRounding(double[] supplies)
    {
        double total = supplies.Sum();
        int largest = System.Numerics.Tensors.TensorPrimitives.IndexOfMaxMagnitude<double>(supplies);
        if (Math.Abs(total) <= 1e-12 * Math.Abs(supplies[largest])) supplies[largest] -= total;
    }

    private void AddTreeFlows(double[] flows)
    {
        var excesses = Excesses(flows);
        foreach (int number in tree.ChildrenFirst())
        {
            var node = tree.Nodes[number];
            if (node.Arc == PivotTree.Artificial) continue;
            int arc = arcs.OriginOf(node.Arc);
            double flow = Numbers[model.Tails[arc]] == number ? excesses[number] : 0 - excesses[number];
            flows[arc] = Math.Clamp(flow, model.Lower[arc], model.Upper[arc]);
            excesses[node.Parent] += excesses[number];
        }
    }

    private VariableState StateOfRoot(int number) =>
        tree.Nodes[number].Arc == PivotTree.Artificial ? VariableState.Basic : VariableState.AtLower;

    private double LoopFlow(int arc)
    {
        double anchor = arcs.Anchor(arc), flow = anchor;
        if (costs.SlopeAbove(arc, anchor) < 0) flow = model.Upper[arc];
        else if (costs.Slopes[arc] > costs.BendOf(arc)) flow = model.Lower[arc];
        if (double.IsFinite(flow)) return flow;
        HasEndlessLoop = true;
        return anchor;
    }
}
