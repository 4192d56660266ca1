using Noxcb.Engine.Basis;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// The thesis's phase 1, A5.1: the primal simplex minimises the sum of the violations. A violated variable is its own
/// artificial one: it costs its distance, and may move up to the bound that it misses but not past it.
/// </summary>
internal static class InfeasibilitySum
{
    /// <summary>The costs are all ±1 or 0, so their tolerance needs no scale.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>Ends on a feasible point or, if there is none, where the dual simplex can give the proof.</summary>
    public static void Minimize(BasicSolution solution, Budget budget)
    {
        var reducedCosts = new ReducedCosts(solution) { Tolerance = Tolerance };
        var primal = new PrimalSimplex(solution, reducedCosts);
        var violated = new List<(int Variable, bool IsAbove)>();
        for (int before = int.MaxValue; ; before = violated.Count)
        {
            Relax(solution, reducedCosts.Costs, violated);
            if (violated.Count == 0 || violated.Count >= before) break;
            solution.Tally[Counted.InfeasibilityRounds]++;
            primal.Run(budget);
            solution.RestoreBounds();
            foreach (var (variable, isAbove) in violated)
            {
                if (solution.States[variable] is not (VariableState.AtLower or VariableState.AtUpper)) continue;
                solution.SetState(variable, isAbove ? VariableState.AtUpper : VariableState.AtLower);
            }

            solution.SettleOnBounds();
        }

        solution.RestoreBounds();
    }

    private static void Relax(BasicSolution solution, double[] costs, List<(int, bool)> violated)
    {
        Array.Clear(costs);
        violated.Clear();
        foreach (int variable in solution.Basis.Variables.AsSpan(0, solution.Basis.End))
        {
            if (variable < 0 || solution.Violation(variable) <= solution.Problem.PrimalTolerance) continue;
            bool isAbove = solution.Values[variable] > solution.Upper[variable];
            (solution.Lower[variable], solution.Upper[variable], costs[variable]) = isAbove
                ? (solution.Upper[variable], double.PositiveInfinity, 1)
                : (double.NegativeInfinity, solution.Lower[variable], -1);
            violated.Add((variable, isAbove));
        }
    }
}
