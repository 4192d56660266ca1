using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// Phase 0 for a network with gains: the dual simplex on the partitioned basis, without the side rows. With every arc
/// at the bound that its cost prefers and every root basic, the start is dual feasible.
/// </summary>
internal static class GeneralisedNetwork
{
    public static Candidate Solve(Model model, LinearCosts costs, SolverOptions options, SolveControl control)
    {
        var flows = new double[model.ArcCount];
        var states = new VariableState[model.ArcCount];
        for (int arc = 0; arc < flows.Length; arc++)
        {
            bool rises = costs.Slopes[arc] + costs.BendOf(arc) < 0;
            bool isFar = Math.Abs(rises ? model.Upper[arc] : model.Lower[arc]) >= Tolerances.FarBound;
            states[arc] = isFar ? VariableState.Superbasic : rises ? VariableState.AtUpper : VariableState.AtLower;
        }

        var start = new Checkpoint(flows, states, Buffers.Filled(model.NodeCount, VariableState.Basic), []);
        var solution = new BasicSolution(new Problem(model.WithoutRows(), options, control.Tally), start);
        var restore = control.Restore;
        control.Restore = candidate => restore(WithRows(candidate, model.RowCount));
        var end = new LinearPhase(solution, costs.SlopesAt(flows), options, control).Optimize(SolvePhase.Phase0);
        control.Restore = restore;

        // Side rows or curvature may yet bound a ray, so any feasible point will do.
        bool goesOn = end.Status is SolveStatus.Unbounded or SolveStatus.Numerical;
        return WithRows(goesOn ? end with { Status = SolveStatus.Optimal, Ray = [] } : end, model.RowCount);
    }

    private static Candidate WithRows(Candidate candidate, int count)
    {
        var point = candidate.Point;
        var slacks = Buffers.Filled(count, VariableState.Basic);
        return candidate with
        {
            Point = new Checkpoint(point.Flows, point.ArcStates, point.NodeStates, slacks),
            RowPrices = new double[count],
        };
    }
}
