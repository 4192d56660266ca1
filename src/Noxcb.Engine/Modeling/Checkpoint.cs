using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine;

/// <summary>
/// A point and a basis to start a solve from. It suits any model with the same numbers of nodes, arcs and rows,
/// so costs, bounds and supplies may change in between.
/// </summary>
public sealed class Checkpoint
{
    private readonly PackedVector? packedFlows;

    /// <summary>Null while the flows are only packed.</summary>
    private double[]? flows;

    internal Checkpoint(
        double[] flows, VariableState[] arcStates, VariableState[] nodeStates, VariableState[] rowStates)
    {
        this.flows = flows;
        ArcStates = arcStates;
        NodeStates = nodeStates;
        RowStates = rowStates;
    }

    private Checkpoint(Checkpoint whole)
    {
        packedFlows = new PackedVector(whole.Flows);
        ArcStates = whole.ArcStates;
        NodeStates = whole.NodeStates;
        RowStates = whole.RowStates;
    }

    internal double[] Flows => flows ??= [.. packedFlows!];

    internal VariableState[] ArcStates { get; }

    /// <summary>Basic for the root of each tree of the forest, and at the lower bound for every other node.</summary>
    internal VariableState[] NodeStates { get; }

    /// <summary>The state of each side row's activity: basic while the row is not active.</summary>
    internal VariableState[] RowStates { get; }

    /// <summary>Whether a solve of the model can start here: the sizes agree and every flow is finite.</summary>
    public bool CanStart(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Fits(model) && Array.TrueForAll(flows ?? packedFlows!.Nonzeros, double.IsFinite);
    }

    /// <summary>These flows, within their bounds, and no basis yet.</summary>
    internal static Checkpoint At(Model model, double[] flows) => new(
        model.Clamp(flows),
        Buffers.Filled(model.ArcCount, VariableState.Superbasic),
        Buffers.Filled(model.NodeCount, VariableState.Basic),
        Buffers.Filled(model.RowCount, VariableState.Basic));

    /// <summary>A copy that stores only the nonzero flows, until <see cref="Flows"/> is asked for.</summary>
    internal Checkpoint Pack() => new(this);

    /// <summary>Each arc's flow, without unpacking them.</summary>
    internal IEnumerable<double> ListFlows() => flows ?? packedFlows!.AsEnumerable();

    internal Checkpoint WithFlows(double[] flows) => new(flows, ArcStates, NodeStates, RowStates);

    /// <summary>The same basis at other flows. Whatever has left its bound is superbasic.</summary>
    internal Checkpoint MovedTo(Model model, double[] flows)
    {
        return new Checkpoint(
            flows,
            [.. ArcStates.Select((state, arc) => Free(state, flows[arc] != Flows[arc]))],
            NodeStates,
            [.. RowStates.Select((state, row) => Free(state, HasMoved(row)))]);

        bool HasMoved(int row) => model.RowLower[row] < model.RowUpper[row]
            && model.SideRows.Dot(row, flows) != model.SideRows.Dot(row, Flows);

        static VariableState Free(VariableState state, bool hasMoved) =>
            hasMoved && state != VariableState.Basic ? VariableState.Superbasic : state;
    }

    internal bool Fits(Model model) =>
        (ArcStates.Length, NodeStates.Length, RowStates.Length) == (model.ArcCount, model.NodeCount, model.RowCount);

    internal bool FitsWithin(Model model) =>
        Flows.Length <= model.ArcCount && NodeStates.Length <= model.NodeCount && RowStates.Length <= model.RowCount;

    /// <summary>
    /// For a model that has grown: new arcs carry the flow nearest zero, and new constraints are basic.
    /// </summary>
    internal Checkpoint ExtendTo(Model model)
    {
        if (Fits(model)) return this;
        double[] flows = Pad(Flows, model.ArcCount, 0);
        var states = Pad(ArcStates, model.ArcCount, VariableState.Superbasic);
        for (int arc = Flows.Length; arc < flows.Length; arc++)
        {
            var bounds = model.ArcAt(arc);
            flows[arc] = Math.Clamp(0, bounds.Lower, bounds.Upper);
            if (flows[arc] == bounds.Lower) states[arc] = VariableState.AtLower;
            else if (flows[arc] == bounds.Upper) states[arc] = VariableState.AtUpper;
        }

        return new Checkpoint(
            flows,
            states,
            Pad(NodeStates, model.NodeCount, VariableState.Basic),
            Pad(RowStates, model.RowCount, VariableState.Basic));

        static T[] Pad<T>(T[] items, int count, T filler) =>
            [.. items, .. Enumerable.Repeat(filler, count - items.Length)];
    }
}

internal enum VariableState : byte
{
    AtLower,
    AtUpper,
    Basic,

    /// <summary>Outside the basis, yet not held at a bound.</summary>
    Superbasic,
}

internal static class VariableStates
{
    /// <summary>The state of the variable's negative, whose bounds change places.</summary>
    public static VariableState Mirrored(this VariableState state) => state switch
    {
        VariableState.AtLower => VariableState.AtUpper,
        VariableState.AtUpper => VariableState.AtLower,
        _ => state,
    };
}
