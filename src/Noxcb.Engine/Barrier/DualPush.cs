using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// Megiddo's dual phase. At a degenerate optimum some basic variables lie on a bound and have a reduced cost at the
/// point's prices. The prices move until that is zero, or until another variable's is and takes over the place. So
/// the basis's own prices end up optimal too, and no flow changes.
/// </summary>
internal sealed class DualPush(BasicSolution solution, INearOptimum point, Budget budget)
{
    private const double SmallestPivot = 1e-7;

    private readonly PartitionedBasis basis = solution.Basis;
    private readonly RowProduct row = new(solution.Problem, solution.Basis.Key);
    private readonly WorkVector multipliers = solution.Basis.NewVector();
    private readonly WorkVector column = solution.Basis.NewVector();
    private readonly double[] reducedCosts = solution.Problem.NewVector();
    private readonly double tolerance = 1e-10 * point.Scales.Cost;

    public void Run()
    {
        var waiting = new List<int>();
        for (int variable = 0; variable < solution.Problem.FirstRoot; variable++)
        {
            if (point.StateOf(variable) == VariableState.Superbasic) continue;
            reducedCosts[variable] = point.ReducedCosts[variable];
            if (solution.States[variable] == VariableState.Basic) waiting.Add(variable);
        }

        foreach (int variable in waiting)
        {
            if (budget.IsInterrupted) break;
            if (basis.WantsFactorisation) solution.Refactor();
            if (solution.States[variable] == VariableState.Basic) Push(variable);
        }

        if (!basis.IsFresh) solution.Refactor();
        solution.SettleOnBounds();
    }

    private void Push(int leaving)
    {
        double step = reducedCosts[leaving];
        if (Math.Abs(step) <= tolerance) return;
        basis.SolveRow(leaving, multipliers);
        row.Compute(multipliers);
        var entries = row.Entries;
        int entering = FindBlocking(step);
        if (entering >= 0)
        {
            step = Math.Sign(step) * Math.Max(0, Math.Sign(step) * reducedCosts[entering] / entries[entering]);
        }

        foreach (int variable in entries) reducedCosts.At(variable) -= step * entries[variable];
        if (entering < 0) return;
        basis.SolveColumn(entering, column);
        solution.Exchange(entering, leaving, point.StateOf(leaving), column[basis.Positions[leaving]]);
    }

    /// <summary>Harris's two passes, over the variables whose reduced costs the step would take past zero.</summary>
    private int FindBlocking(double step)
    {
        double reach = 1, largest = 0;
        foreach (int variable in row.Entries)
        {
            double rate = RateOf(variable, step);
            if (rate > 0) reach = Math.Min(reach, (RoomOf(variable) + tolerance) / rate);
        }

        int best = -1;
        if (reach >= 1) return best;
        foreach (int variable in row.Entries)
        {
            double rate = RateOf(variable, step);
            if (rate > largest && RoomOf(variable) <= reach * rate) (best, largest) = (variable, rate);
        }

        return best;
    }

    private double RateOf(int variable, double step)
    {
        double entry = row.Entries[variable];
        if (Math.Abs(entry) < SmallestPivot) return 0;
        return solution.States[variable] == VariableState.Superbasic
            ? Math.Abs(step * entry)
            : step * entry * solution.Directions.At(variable);
    }

    private double RoomOf(int variable) => Math.Max(0, reducedCosts.At(variable) * solution.Directions.At(variable));
}
