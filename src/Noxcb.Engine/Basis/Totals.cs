using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Basis;

/// <summary>
/// Loops that an equality row defines as a sum of arcs, such as a link's flow over all commodities. They belong in the
/// basis from the start, where they make their rows hold.
/// </summary>
internal sealed class Totals(Problem problem)
{
    private readonly List<(int Row, int Loop, double Coefficient)> definitions = [];

    public Problem Problem => problem;

    /// <summary>The total that each arc is part of; for an arc in none, an unused place past the arcs.</summary>
    public int[] TotalOf { get; } = Buffers.Filled(problem.ArcCount, problem.ArcCount);

    /// <summary>The change in that total per unit of the arc.</summary>
    public double[] Shares { get; } = new double[problem.ArcCount];

    /// <summary>
    /// Null unless most rows are such definitions. A loop with a linear cost would spoil the dual start.
    /// </summary>
    public static Totals? Find(Problem problem, WorkingObjective objective, LinearCosts costs)
    {
        bool IsLoop(int arc) => problem.Tails[arc] == problem.Heads[arc];
        if (problem.Gains is not null || !Enumerable.Range(0, problem.ArcCount).Any(IsLoop)) return null;
        var totals = new Totals(problem);
        for (int row = 0; row < problem.RowCount; row++)
        {
            if (!problem.IsFixed(problem.ArcCount + row)) continue;
            int[] arcs = problem.SideRows.IndicesOf(row).ToArray();
            if (Array.FindAll(arcs, IsLoop) is not [var loop] || (objective.IsLinear && costs.Slopes[loop] != 0))
            {
                continue;
            }

            if (Array.TrueForAll(arcs, arc => totals.Shares[arc] == 0)) totals.Define(row, arcs, loop);
        }

        return 2 * totals.definitions.Count > problem.RowCount ? totals : null;
    }

    /// <summary>The point with each total at its sum and basic, in place of its row's slack.</summary>
    public Checkpoint MakeBasic(Checkpoint point)
    {
        var result = new Checkpoint(
            [.. point.Flows], [.. point.ArcStates], [.. point.NodeStates], [.. point.RowStates]);
        foreach (var (row, loop, coefficient) in definitions)
        {
            result.Flows[loop] +=
                (problem.Lower[problem.ArcCount + row] - problem.SideRows.Dot(row, result.Flows)) / coefficient;
            result.ArcStates[loop] = VariableState.Basic;
            result.RowStates[row] = VariableState.AtLower;
        }

        return result;
    }

    private void Define(int row, int[] arcs, int loop)
    {
        var coefficients = problem.SideRows.ValuesOf(row);
        double own = coefficients[Array.IndexOf(arcs, loop)];
        definitions.Add((row, loop, own));
        for (int k = 0; k < arcs.Length; k++) (TotalOf[arcs[k]], Shares[arcs[k]]) = (loop, -coefficients[k] / own);
    }
}
