using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>The constraints that presolve left, renumbered, with the way back to the original's numbers.</summary>
internal sealed class ReducedModel
{
    private readonly Reduction reduction;
    private readonly int[] nodes;
    private readonly int[] rows;

    public ReducedModel(Reduction reduction)
    {
        this.reduction = reduction;
        var original = reduction.Constraints.Model;
        (Arcs, int[] newArcs) = Renumber(reduction.IsArcRemoved);
        (rows, _) = Renumber(reduction.IsConstraintRemoved.AsSpan(original.NodeCount));
        (nodes, int[] newNodes) = Renumber(reduction.IsConstraintRemoved.AsSpan(0, original.NodeCount));
        double[] supplies = Array.ConvertAll(nodes, node => original.Supplies[node] - FixedPart(node));

        // An arc may outlive a node in which it has no entry. That end moves to node 0, made up if none is left.
        Model = new Model
        {
            Supplies = supplies.Length == 0 && Arcs.Length > 0 ? [0] : supplies,
            Tails = Array.ConvertAll(Arcs, arc => Math.Max(0, newNodes[original.Tails[arc]])),
            Heads = Array.ConvertAll(Arcs, arc => Math.Max(0, newNodes[original.Heads[arc]])),
            Gains = original.HasGains ? Array.ConvertAll(Arcs, original.GainOf) : [],
            Lower = Array.ConvertAll(Arcs, arc => reduction.Lower[arc]),
            Upper = Array.ConvertAll(Arcs, arc => reduction.Upper[arc]),
            RowLower = Array.ConvertAll(rows, row => original.RowLower[row] - FixedPart(original.NodeCount + row)),
            RowUpper = Array.ConvertAll(rows, row => original.RowUpper[row] - FixedPart(original.NodeCount + row)),
            SideRows = original.SideRows.SelectLines(rows).SelectIndices(newArcs, Arcs.Length),
        };
    }

    /// <summary>The smaller model. It has no objective of its own.</summary>
    public Model Model { get; }

    /// <summary>The original number of each arc.</summary>
    public int[] Arcs { get; }

    /// <summary>The original flows: right for the removed arcs, and to be overwritten for the rest.</summary>
    public double[] NewFlows() => [.. reduction.Lower];

    /// <summary>What is left of a point of the original. Its basic variables need not be a basis any more.</summary>
    public Checkpoint Restrict(Checkpoint point) => new(
        Array.ConvertAll(Arcs, arc => point.Flows[arc]),
        Array.ConvertAll(Arcs, arc => point.ArcStates[arc]),
        nodes.Length == 0
            ? new VariableState[Model.NodeCount]
            : Array.ConvertAll(nodes, node => point.NodeStates[node]),
        Array.ConvertAll(rows, row => point.RowStates[row]));

    /// <summary>
    /// Puts a result under the original numbers. Removed constraints are basic and have no price yet.
    /// </summary>
    public Outcome Expand(Outcome outcome)
    {
        var original = reduction.Constraints.Model;
        var point = outcome.Point;
        var expanded = new Checkpoint(
            Scatter(point.Flows, Arcs, NewFlows()),
            Scatter(point.ArcStates, Arcs, new VariableState[original.ArcCount]),
            Scatter(point.NodeStates, nodes, Buffers.Filled(original.NodeCount, VariableState.Basic)),
            Scatter(point.RowStates, rows, Buffers.Filled(original.RowCount, VariableState.Basic)));
        var nodePrices = Scatter(outcome.NodePrices, nodes, new double[original.NodeCount]);
        var rowPrices = Scatter(outcome.RowPrices, rows, new double[original.RowCount]);
        return new Outcome(outcome.Ending, expanded, nodePrices, rowPrices)
        {
            Ray = outcome.Ray.Length == 0 ? [] : Scatter(outcome.Ray, Arcs, new double[original.ArcCount]),
        };
    }

    private static (int[] Originals, int[] NewNumbers) Renumber(ReadOnlySpan<bool> isRemoved)
    {
        var originals = new int[isRemoved.Count(false)];
        var newNumbers = new int[isRemoved.Length];
        for (int item = 0, count = 0; item < isRemoved.Length; item++)
        {
            newNumbers[item] = isRemoved[item] ? -1 : count;
            if (!isRemoved[item]) originals[count++] = item;
        }

        return (originals, newNumbers);
    }

    private static T[] Scatter<T>(T[] values, int[] places, T[] target)
    {
        for (int k = 0; k < places.Length; k++) target[places[k]] = values[k];
        return target;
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
