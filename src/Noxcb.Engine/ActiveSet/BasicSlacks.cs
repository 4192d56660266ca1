using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// The maximal set of basic slacks (thesis 5.4). A superbasic slack changes places with a complementary arc, which
/// moves no flow and takes its row out of the working matrix.
/// </summary>
internal sealed class BasicSlacks(BasicSolution solution)
{
    private const double PivotShare = 0.01;

    private readonly PartitionedBasis basis = solution.Basis;
    private readonly WorkVector column = solution.Basis.NewVector();
    private readonly WorkVector row = solution.Basis.NewVector();

    /// <summary>Returns whether the basis changed.</summary>
    public bool Restore()
    {
        bool hasChanged = false;
        for (int k = solution.Superbasics.Count - 1; k >= 0 && !basis.WantsFactorisation; k--)
        {
            int slack = solution.Superbasics[k];
            if (slack < solution.Problem.ArcCount || solution.Violation(slack) > -solution.Problem.PrimalTolerance)
            {
                continue;
            }

            basis.SolveColumn(slack, column);
            if (ChooseLeaving() is not (>= 0 and int position)) continue;
            basis.SolveRow(basis.Variables[position], row);
            solution.Exchange(slack, basis.Variables[position], VariableState.Superbasic, column[position]);
            solution.Tally[Counted.SlacksMadeBasic]++;
            hasChanged = true;
        }

        return hasChanged;
    }

    private int ChooseLeaving()
    {
        int best = -1;
        double largest = PivotShare * Dense.LargestMagnitude(column.Values);
        for (int position = basis.Key.End; position < basis.End; position++)
        {
            bool isArc = basis.Variables[position] < solution.Problem.ArcCount;
            if (isArc && Math.Abs(column[position]) > largest) (best, largest) = (position, Math.Abs(column[position]));
        }

        return best;
    }
}
