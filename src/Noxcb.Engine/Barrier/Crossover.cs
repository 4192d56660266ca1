using Noxcb.Engine.Basis;
using Noxcb.Engine.Network;
using Noxcb.Engine.Solving;

namespace Noxcb.Engine.Barrier;

/// <summary>Turns an interior point near the optimum into a basis, which the active-set methods then finish.</summary>
internal static class Crossover
{
    /// <summary>There are columns to spare, so a poor one is refused and the dual push finds a better.</summary>
    private const double SmallestPivot = 0.01;

    public static BasicSolution ToBasis(InteriorPoint point, Problem problem, SolveControl control)
    {
        var solution = new BasicSolution(problem, Guess(point, problem), SmallestPivot);
        new DualPush(solution, point, control).Run();
        return solution;
    }

    /// <summary>
    /// A variable is at a bound if the barrier's curvature there is large. The forest takes the arcs of least
    /// curvature (Kruskal), and the next few are offered to the working matrix.
    /// </summary>
    private static Checkpoint Guess(InteriorPoint point, Problem problem)
    {
        var states = new VariableState[problem.FirstRoot];
        for (int variable = 0; variable < states.Length; variable++) states[variable] = StateOf(point, variable);
        var (arcStates, rowStates) = (states[..problem.ArcCount], states[problem.ArcCount..]);
        rowStates.AsSpan().Replace(VariableState.Superbasic, VariableState.Basic);
        int offers = (int)(1.5 * rowStates.Count(state => state != VariableState.Basic)) + 10;

        int[] arcs = [.. Enumerable.Range(0, problem.ArcCount)];
        Array.Sort(point.Curvatures[..problem.ArcCount], arcs);
        var parts = new DisjointSets(problem.NodeCount);
        foreach (int arc in arcs.Where(arc => !problem.IsFixed(arc)))
        {
            bool joins = parts.Join(problem.Tails[arc], problem.Heads[arc]);
            if (joins || (arcStates[arc] == VariableState.Superbasic && offers-- > 0))
            {
                arcStates[arc] = VariableState.Basic;
            }
        }

        return new Checkpoint(
            point.Values[..problem.ArcCount], arcStates, new VariableState[problem.NodeCount], rowStates);
    }

    public static VariableState StateOf(InteriorPoint point, int variable)
    {
        if (point.Mobility[variable] == 0) return VariableState.AtLower;
        if (point.Curvatures[variable] < point.Scales.Cost / point.Scales.Flow) return VariableState.Superbasic;
        return point.Lower.Duals[variable] * point.Upper.Gaps[variable] > point.Upper.Duals[variable]
            * point.Lower.Gaps[variable]
            ? VariableState.AtLower
            : VariableState.AtUpper;
    }
}
