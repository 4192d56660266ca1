using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>What the <see cref="Contractor"/> left of a model, renumbered. The side rows all stay.</summary>
internal sealed class ContractedModel : ITransform
{
    private readonly ContractionSteps steps;
    private readonly Renumbering arcs;
    private readonly Renumbering nodes;

    public ContractedModel(ShrinkingNetwork network, ContractionSteps steps)
    {
        this.steps = steps;
        arcs = new Renumbering(network.IsArcRemoved);
        nodes = new Renumbering(network.IsNodeRemoved);
        Model = new Model
        {
            Supplies = nodes.Gather(network.Supplies),
            Tails = Array.ConvertAll(arcs.Originals, arc => NodeAt(2 * arc)),
            Heads = Array.ConvertAll(arcs.Originals, arc => NodeAt((2 * arc) + 1)),
            Lower = arcs.Gather(network.Lower),
            Upper = arcs.Gather(network.Upper),
            Costs = arcs.Gather(network.Costs),
            Constant = network.Constant,
            RowLower = network.RowLower,
            RowUpper = network.RowUpper,
            SideRows = network.Columns.ToMatrix(network.RowLower.Length)
                .SelectLines(arcs.Gather(network.ColumnOf))
                .Transpose(),
        };

        // A loop is in no node's list, so it may have outlived its node.
        int NodeAt(int end) => Math.Max(0, nodes.NewNumbers[network.NodeAt(end)]);
    }

    public Model Model { get; }

    public Checkpoint Apply(Checkpoint point)
    {
        var copy = new Checkpoint([.. point.Flows], [.. point.ArcStates], [.. point.NodeStates], point.RowStates);
        steps.Apply(copy);
        return new Checkpoint(
            arcs.Gather(copy.Flows), arcs.Gather(copy.ArcStates), nodes.Gather(copy.NodeStates), point.RowStates);
    }

    public Outcome Undo(Outcome outcome)
    {
        var point = outcome.Point;
        var whole = outcome with
        {
            Point = new Checkpoint(
                arcs.Scatter(point.Flows, 0),
                arcs.Scatter(point.ArcStates, VariableState.AtLower),
                nodes.Scatter(point.NodeStates, VariableState.AtLower),
                point.RowStates),
            NodePrices = nodes.Scatter(outcome.NodePrices, 0),
            Ray = outcome.Ray.Length == 0 ? [] : arcs.Scatter(outcome.Ray, 0),
        };
        steps.Undo(whole);
        return whole;
    }
}
