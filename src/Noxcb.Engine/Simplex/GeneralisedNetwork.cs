using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// Phase 0 for a network with gains: the dual simplex on the partitioned basis. With every arc at the bound that its
/// cost prefers and every root basic, the start is dual feasible.
/// </summary>
internal static class GeneralisedNetwork
{
    /// <param name="network">A problem without side rows.</param>
    /// <param name="costs">What to minimise.</param>
    /// <param name="budget">What may be spent.</param>
    public static Outcome Solve(Problem network, LinearCosts costs, Budget budget)
    {
        var flows = new double[network.ArcCount];
        var states = new VariableState[network.ArcCount];
        for (int arc = 0; arc < flows.Length; arc++)
        {
            bool rises = costs.Slopes[arc] + costs.BendOf(arc) < 0;
            bool isFar = Math.Abs(rises ? network.Upper[arc] : network.Lower[arc]) >= Tolerances.FarBound;
            states[arc] = isFar ? VariableState.Superbasic : rises ? VariableState.AtUpper : VariableState.AtLower;
        }

        var start = new Checkpoint(flows, states, Buffers.Filled(network.NodeCount, VariableState.Basic), []);
        var simplex = new LinearPhase(new BasicSolution(network, start, budget.Tally));
        return simplex.Optimize(costs.SlopesAt(flows), budget, SolvePhase.Phase0);
    }
}
