using Noxcb.Engine.Basis;
using Noxcb.Engine.Network;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>Turns a point near the optimum into a basis, which the active-set methods then finish.</summary>
internal static class Crossover
{
    /// <summary>There are columns to spare, so a poor one is refused and the dual push finds a better.</summary>
    public const double SmallestPivot = 0.01;

    private const double OffersPerRow = 1.5;

    /// <summary>The point as it is, with a guess at a basis for a later warm start.</summary>
    public static Outcome Skip(INearOptimum point, Problem problem) => new(
        Ending.Optimal,
        Guess(point, problem, OffersPerRow),
        point.Prices[..problem.NodeCount],
        point.Prices[problem.NodeCount..])
    {
        HasBasis = false,
    };

    /// <summary>
    /// The point as a checkpoint. Null for linear rows, whose solves need a true basis to resume from.
    /// </summary>
    public static Outcome? ToResumeFrom(InteriorPoint point, BarrierForm form) =>
        form.Tangents is null ? null : Skip(point, form.Problem) with { Ending = Ending.Stopped };

    public static BasicSolution ToBasis(INearOptimum point, Problem problem, Budget budget)
    {
        var solution = new BasicSolution(problem, Guess(point, problem, OffersPerRow), budget.Tally, SmallestPivot);

        // A guess that moves the flows has run short of columns for some rows.
        if (solution.MeasureViolations().Largest > 1e-3 * point.Scales.Flow && solution.Superbasics.Count > 0)
        {
            solution = new BasicSolution(problem, Guess(point, problem, problem.ArcCount), budget.Tally, SmallestPivot);
        }

        new DualPush(solution, point, budget).Run();
        return solution;
    }

    /// <summary>
    /// The forest takes the arcs of least curvature (Kruskal), and the next few are offered to the working matrix.
    /// </summary>
    private static Checkpoint Guess(INearOptimum point, Problem problem, double offersPerRow)
    {
        var states = new VariableState[problem.FirstRoot];
        for (int variable = 0; variable < states.Length; variable++) states[variable] = point.StateOf(variable);
        var arcStates = states[..problem.ArcCount];
        var rowStates = states[problem.ArcCount..];
        rowStates.AsSpan().Replace(VariableState.Superbasic, VariableState.Basic);
        double offers = (offersPerRow * rowStates.Count(state => state != VariableState.Basic)) + 10;

        int[] arcs = [.. Enumerable.Range(0, problem.ArcCount)];
        Array.Sort(point.Curvatures[..problem.ArcCount], arcs);
        var parts = new GainSets(problem.NodeCount);
        foreach (int arc in arcs.Where(arc => !problem.IsFixed(arc)))
        {
            bool joins = parts.Add(problem.Tails[arc], problem.Heads[arc], problem.GainOf(arc));
            if (joins || (arcStates[arc] == VariableState.Superbasic && offers-- > 0))
            {
                arcStates[arc] = VariableState.Basic;
            }
        }

        return new Checkpoint(
            point.Values[..problem.ArcCount], arcStates, new VariableState[problem.NodeCount], rowStates);
    }
}
