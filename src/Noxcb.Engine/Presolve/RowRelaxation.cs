using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>Leaves out the side rows, for phase 0. They come back with their slacks basic and no prices.</summary>
internal sealed class RowRelaxation(Model whole) : ITransform
{
    public Model Model { get; } = new(whole)
    {
        RowLower = [],
        RowUpper = [],
        SideRows = new SparseMatrix(whole.ArcCount, [0], [], []),
    };

    public Checkpoint Apply(Checkpoint point) => new(point.Flows, point.ArcStates, point.NodeStates, []);

    /// <summary>Only infeasibility carries over: the rows may cut off an optimum, and may bound a ray.</summary>
    public Outcome Undo(Outcome outcome)
    {
        var point = outcome.Point;
        var slacks = Buffers.Filled(whole.RowCount, VariableState.Basic);
        bool isStart = outcome.Ending is Ending.Optimal or Ending.Unbounded or Ending.Stalled;
        return new Outcome(
            isStart ? Ending.Partial : outcome.Ending,
            new Checkpoint(point.Flows, point.ArcStates, point.NodeStates, slacks),
            outcome.NodePrices,
            new double[whole.RowCount]);
    }
}
