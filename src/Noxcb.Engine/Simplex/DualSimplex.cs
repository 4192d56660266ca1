using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// The dual simplex. It makes any basis dual feasible by shifting costs, so it ends on a feasible point that is
/// optimal for costs near the true ones. The primal simplex removes the difference.
/// </summary>
internal sealed class DualSimplex(
    BasicSolution solution, ReducedCosts reducedCosts, SolveControl control, double costScale, double tolerance)
{
    private const double Perturbation = 5e-7;

    private readonly PartitionedBasis basis = solution.Basis;
    private readonly DualEdgeWeights pricing = new(solution);
    private readonly DualRatioTest ratioTest = new(solution, reducedCosts);
    private readonly WorkVector multipliers = solution.Basis.NewVector();
    private readonly WorkVector column = solution.Basis.NewVector();
    private readonly WorkVector flipped = solution.Basis.NewVector();
    private readonly Jitter jitter = new();
    private double excess;

    /// <summary>The Farkas proof, after a run that found the problem infeasible.</summary>
    public Candidate Proof => solution.ToCandidate(SolveStatus.Infeasible, multipliers, Math.Sign(excess));

    public SolveStatus Run()
    {
        Reprice();
        Perturb();
        while (true)
        {
            if (basis.WantsFactorisation) Refresh();
            int leaving = pricing.ChooseLeaving(multipliers);
            if (leaving < 0 && basis.IsFresh) return SolveStatus.Optimal;
            int entering = leaving < 0 ? -1 : ChooseEntering(leaving);
            if (entering >= 0)
            {
                if (!control.AllowAnotherIteration()) return SolveStatus.Limit;
                Pivot(entering, leaving);
            }
            else if (!basis.IsFresh)
            {
                Refresh();
            }
            else if (!Forgive(leaving))
            {
                return SolveStatus.Infeasible;
            }
        }
    }

    private int ChooseEntering(int leaving)
    {
        double value = solution.Values[leaving];
        excess = value - (value > solution.Upper[leaving] ? solution.Upper[leaving] : solution.Lower[leaving]);
        reducedCosts.Row.Compute(multipliers);
        return ratioTest.ChooseEntering(excess, tolerance);
    }

    private void Pivot(int entering, int leaving)
    {
        basis.SolveColumn(entering, column);
        double pivot = column[basis.Positions[leaving]], rowPivot = reducedCosts.Row.Entries[entering];
        if (!(Math.Abs(pivot - rowPivot) <= 1e-6 * Math.Abs(pivot)) && !basis.IsFresh)
        {
            Refresh();
            return;
        }

        Flip(ratioTest.Flips);
        if (!(reducedCosts.Values[entering] * solution.Directions[entering] > 0)) reducedCosts.Shift(entering, 0);
        reducedCosts.Update(entering, leaving);
        double bound = excess > 0 ? solution.Upper[leaving] : solution.Lower[leaving];
        double step = (solution.Values[leaving] - bound) / pivot;
        pricing.Update(entering, leaving, column, multipliers, step);
        solution.Values[entering] += step;
        solution.Values[leaving] = bound;
        solution.Exchange(entering, leaving, excess > 0 ? VariableState.AtUpper : VariableState.AtLower, pivot);
        pricing.Notice(entering);
    }

    private void Flip(ReadOnlySpan<int> variables)
    {
        if (variables.IsEmpty) return;
        flipped.Clear();
        foreach (int variable in variables)
        {
            bool rises = solution.States[variable] == VariableState.AtLower;
            double bound = rises ? solution.Upper[variable] : solution.Lower[variable];
            basis.Key.AddColumn(variable, solution.Values[variable] - bound, flipped);
            solution.Values[variable] = bound;
            solution.SetState(variable, rises ? VariableState.AtUpper : VariableState.AtLower);
        }

        basis.Solve(flipped);
        flipped.DropBelow(PartitionedBasis.Negligible * solution.Problem.PrimalTolerance * 1e9);
        solution.MoveBasics(flipped, 1);
        foreach (int position in flipped) pricing.Notice(basis.Variables[position]);
    }

    /// <summary>
    /// Widens the bound that a fresh pivot row misses by no more than the data's rounding could explain.
    /// </summary>
    private bool Forgive(int leaving)
    {
        var problem = solution.Problem;
        double widening = ratioTest.Shortfall * 1.001, lenient = Tolerances.Leniency * problem.PrimalTolerance;
        if (excess > 0 && solution.Upper[leaving] + widening - problem.Upper[leaving] <= lenient)
        {
            solution.Upper[leaving] += widening;
        }
        else if (excess < 0 && problem.Lower[leaving] - solution.Lower[leaving] + widening <= lenient)
        {
            solution.Lower[leaving] -= widening;
        }
        else return false;
        return true;
    }

    private void Refresh()
    {
        solution.Refactor();
        Reprice();
    }

    private void Reprice()
    {
        reducedCosts.Recompute();
        var costs = reducedCosts.Values;
        var directions = solution.Directions;
        for (int variable = 0, count = solution.Problem.FirstRoot; variable < count; variable++)
        {
            if (costs[variable] * directions[variable] < -tolerance) reducedCosts.Shift(variable, Nudge(variable));
        }

        foreach (int variable in solution.Superbasics) reducedCosts.Shift(variable, 0);
        pricing.FindViolations();
    }

    /// <summary>Ties between reduced costs would let the method stall or cycle.</summary>
    private void Perturb()
    {
        for (int variable = 0; variable < solution.Problem.FirstRoot; variable++)
        {
            reducedCosts.Shift(variable, reducedCosts.Values[variable] + Nudge(variable));
        }
    }

    private double Nudge(int variable) =>
        solution.Directions[variable] * (1 + jitter.Next())
            * ((Perturbation * (costScale + Math.Abs(reducedCosts.Costs[variable]))) + tolerance);
}
