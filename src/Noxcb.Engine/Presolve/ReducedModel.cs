using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>The constraints that presolve left, renumbered, with the way back to the original's numbers.</summary>
internal sealed class ReducedModel
{
    private readonly Reduction reduction;
    private readonly Renumbering arcs;
    private readonly Renumbering nodes;
    private readonly Renumbering rows;

    public ReducedModel(Reduction reduction)
    {
        this.reduction = reduction;
        var original = reduction.Constraints.Model;
        arcs = new Renumbering(reduction.IsArcRemoved);
        rows = new Renumbering(reduction.IsConstraintRemoved.AsSpan(original.NodeCount));
        nodes = new Renumbering(reduction.IsConstraintRemoved.AsSpan(0, original.NodeCount));
        int[] keptRows = rows.Originals, newNodes = nodes.NewNumbers;
        double[] supplies = Array.ConvertAll(nodes.Originals, node => original.Supplies[node] - FixedPart(node));

        // An arc may outlive a node in which it has no entry. That end moves to node 0, made up if none is left.
        Model = new Model
        {
            Supplies = supplies.Length == 0 && Arcs.Length > 0 ? [0] : supplies,
            Tails = Array.ConvertAll(Arcs, arc => Math.Max(0, newNodes[original.Tails[arc]])),
            Heads = Array.ConvertAll(Arcs, arc => Math.Max(0, newNodes[original.Heads[arc]])),
            Gains = original.HasGains ? Array.ConvertAll(Arcs, original.GainOf) : [],
            Lower = arcs.Gather(reduction.Lower),
            Upper = arcs.Gather(reduction.Upper),
            RowLower = Array.ConvertAll(keptRows, row => original.RowLower[row] - FixedPart(original.NodeCount + row)),
            RowUpper = Array.ConvertAll(keptRows, row => original.RowUpper[row] - FixedPart(original.NodeCount + row)),
            SideRows = original.SideRows.SelectLines(keptRows).SelectIndices(arcs.NewNumbers, Arcs.Length),
        };
    }

    /// <summary>The smaller model. It has no objective of its own.</summary>
    public Model Model { get; }

    /// <summary>The original number of each arc.</summary>
    public int[] Arcs => arcs.Originals;

    /// <summary>The original flows: right for the removed arcs, and to be overwritten for the rest.</summary>
    public double[] NewFlows() => [.. reduction.Lower];

    /// <summary>What is left of a point of the original. Its basic variables need not be a basis any more.</summary>
    public Checkpoint Restrict(Checkpoint point) => new(
        arcs.Gather(point.Flows),
        arcs.Gather(point.ArcStates),
        nodes.Originals.Length == 0 ? new VariableState[Model.NodeCount] : nodes.Gather(point.NodeStates),
        rows.Gather(point.RowStates));

    /// <summary>
    /// Puts a result under the original numbers. Removed constraints are basic and have no price yet.
    /// </summary>
    public Outcome Expand(Outcome outcome)
    {
        var point = outcome.Point;
        var expanded = new Checkpoint(
            arcs.Scatter(point.Flows, NewFlows()),
            arcs.Scatter(point.ArcStates, VariableState.AtLower),
            nodes.Scatter(point.NodeStates, VariableState.Basic),
            rows.Scatter(point.RowStates, VariableState.Basic));
        return new Outcome(
            outcome.Ending, expanded, nodes.Scatter(outcome.NodePrices, 0), rows.Scatter(outcome.RowPrices, 0))
        {
            Ray = outcome.Ray.Length == 0 ? [] : arcs.Scatter(outcome.Ray, 0),
        };
    }

    private double FixedPart(int constraint)
    {
        var arcs = reduction.Constraints.ArcsOf(constraint);
        var coefficients = reduction.Constraints.CoefficientsOf(constraint);
        double sum = 0;
        for (int k = 0; k < arcs.Length; k++)
        {
            if (reduction.IsArcRemoved[arcs[k]]) sum += coefficients[k] * reduction.Lower[arcs[k]];
        }

        return sum;
    }
}
