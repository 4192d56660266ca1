namespace Noxcb.Engine;

/// <summary>
/// A point and a basis to start a solve from. It suits any model with the same numbers of nodes, arcs and rows,
/// so costs, bounds and supplies may change in between.
/// </summary>
public sealed class Checkpoint
{
    internal Checkpoint(
        double[] flows, VariableState[] arcStates, VariableState[] nodeStates, VariableState[] rowStates)
    {
        Flows = flows;
        ArcStates = arcStates;
        NodeStates = nodeStates;
        RowStates = rowStates;
    }

    internal double[] Flows { get; }

    internal VariableState[] ArcStates { get; }

    /// <summary>Basic for the root of each tree of the forest, and at the lower bound for every other node.</summary>
    internal VariableState[] NodeStates { get; }

    /// <summary>The state of each side row's activity: basic while the row is not active.</summary>
    internal VariableState[] RowStates { get; }

    /// <summary>Whether a solve of the model can start here: the sizes agree and every flow is finite.</summary>
    public bool CanStart(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Fits(model) && Array.TrueForAll(Flows, double.IsFinite);
    }

    internal bool Fits(Model model) =>
        Flows.Length == model.ArcCount && NodeStates.Length == model.NodeCount && RowStates.Length == model.RowCount;
}

internal enum VariableState : byte
{
    AtLower,
    AtUpper,
    Basic,

    /// <summary>Outside the basis, yet not held at a bound.</summary>
    Superbasic,
}
