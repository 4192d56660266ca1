using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// The dual simplex. It makes any basis dual feasible by shifting costs, so it ends on a feasible point that is
/// optimal for costs near the true ones. The primal simplex removes the difference.
/// </summary>
internal sealed class DualSimplex(BasicSolution solution, ReducedCosts reducedCosts)
{
    /// <summary>The share of its size by which a cost is perturbed.</summary>
    private const double Perturbation = 5e-7;

    /// <summary>
    /// Perturbations are spread over this many binary digits. Sums of nearly equal ones would tie again.
    /// </summary>
    private const double PerturbationDigits = 6;

    /// <summary>A pivot that differs by this share between its row and its column shows worn factors.</summary>
    private const double PivotAgreement = 1e-6;

    /// <summary>After bound flips, a change below this share of the feasibility tolerance is rounding.</summary>
    private const double FlipRounding = 1e-4;

    /// <summary>A bound is shifted a little further than needed, so that rounding cannot leave it violated.</summary>
    private const double ShiftSurplus = 1.001;

    private readonly PartitionedBasis basis = solution.Basis;
    private readonly DualRatioTest ratioTest = new(solution, reducedCosts);
    private readonly WorkVector multipliers = solution.Basis.NewVector();
    private readonly WorkVector column = solution.Basis.NewVector();
    private readonly WorkVector flipped = solution.Basis.NewVector();
    private readonly Jitter jitter = new();
    private readonly TiedVariables ties = new(solution, reducedCosts);
    private double excess;
    private bool isRowPartial;

    public DualEdgeWeights Pricing { get; } = new(solution);

    /// <summary>The Farkas proof, after a run that found the problem infeasible.</summary>
    public Outcome Proof => solution.ToOutcome(Ending.Infeasible, multipliers, Math.Sign(excess));

    /// <summary>Ends as <see cref="Ending.Partial"/> on a feasible point.</summary>
    public Ending Run(DualBound bound, Budget budget, bool isPerturbed)
    {
        Pricing.Candidates.Restart();
        ties.SetScale();
        Reprice();
        if (!isPerturbed) Perturb();
        for (long step = 0; step < solution.Problem.MostSteps; step++)
        {
            if (basis.WantsFactorisation) Refactor();
            int leaving = Pricing.ChooseLeaving(multipliers);
            int entering = leaving < 0 ? -1 : ChooseEntering(leaving);
            if (entering >= 0)
            {
                if (bound.Reaches(budget.Cutoff)) return Ending.CutOff;
                if (!budget.AllowAnotherIteration()) return budget.Refusal;
                Pivot(entering, leaving);
            }
            else if (!solution.IsConfirmed) Confirm();
            else if (leaving < 0) return Ending.Partial;
            else if (!TryShiftBound(leaving)) return Ending.Infeasible;
        }

        return Ending.Stalled;
    }

    private int ChooseEntering(int leaving)
    {
        double value = solution.Values[leaving];
        excess = value - (value > solution.Upper[leaving] ? solution.Upper[leaving] : solution.Lower[leaving]);
        if (ties.TryComputeRow(multipliers))
        {
            int tied = ratioTest.ChooseEntering(excess);
            isRowPartial = tied >= 0 && ties.IsShortStep(tied, multipliers);
            if (isRowPartial) return tied;
        }

        isRowPartial = false;
        reducedCosts.Row.Compute(multipliers);
        return ratioTest.ChooseEntering(excess);
    }

    private void Pivot(int entering, int leaving)
    {
        basis.SolveColumn(entering, column);
        double pivot = column[basis.Positions[leaving]], rowPivot = reducedCosts.Row.Entries[entering];
        if (!(Math.Abs(pivot - rowPivot) <= PivotAgreement * Math.Abs(pivot)) && !basis.IsFresh)
        {
            Refactor();
            return;
        }

        Flip(ratioTest.Flips);
        TakeDualStep(entering, leaving);
        double bound = excess > 0 ? solution.Upper[leaving] : solution.Lower[leaving];
        double step = (solution.Values[leaving] - bound) / pivot;
        Pricing.Update(entering, leaving, column, multipliers, step);
        solution.Values[entering] += step;
        solution.Values[leaving] = bound;
        solution.Exchange(entering, leaving, excess > 0 ? VariableState.AtUpper : VariableState.AtLower, pivot);
        Pricing.Candidates.Notice(entering);
    }

    private void TakeDualStep(int entering, int leaving)
    {
        if (!(reducedCosts.Values[entering] * solution.Directions[entering] > 0)) reducedCosts.Shift(entering, 0);
        ties.Join(entering);
        ties.AddLeaving(leaving);
        if (isRowPartial) ties.RecordShortStep(entering, multipliers);
        reducedCosts.Update(entering, leaving);
        if (!isRowPartial) ties.JoinNewTies();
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
        flipped.DropBelow(FlipRounding * solution.Problem.PrimalTolerance);
        solution.MoveBasics(flipped, 1);
        foreach (int position in flipped) Pricing.Candidates.Notice(basis.Variables[position]);
    }

    /// <summary>
    /// Widens the bound that a fresh pivot row misses by no more than the data's rounding could explain.
    /// </summary>
    private bool TryShiftBound(int leaving)
    {
        var problem = solution.Problem;
        double widening = ShiftSurplus * ratioTest.Infeasibility;
        double lenient = Tolerances.Leniency * problem.PrimalTolerance;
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

    private void Confirm()
    {
        solution.Confirm();
        Reprice();
    }

    private void Refactor()
    {
        solution.Refactor();
        Reprice();
    }

    private void Reprice()
    {
        reducedCosts.Recompute();
        var costs = reducedCosts.Values;
        var directions = solution.Directions;
        double tolerance = reducedCosts.Tolerance;
        for (int variable = 0, count = solution.Problem.FirstRoot; variable < count; variable++)
        {
            bool isDualInfeasible = costs[variable] * directions[variable] < -tolerance;
            if (isDualInfeasible) reducedCosts.Shift(variable, PerturbationOf(variable));
        }

        foreach (int variable in solution.Superbasics) reducedCosts.Shift(variable, 0);
        ties.Renew();
        Pricing.Candidates.NoticeAll();
    }

    /// <summary>Ties between reduced costs would let the method stall or cycle.</summary>
    private void Perturb()
    {
        for (int variable = 0; variable < solution.Problem.FirstRoot; variable++)
        {
            reducedCosts.Shift(variable, reducedCosts.Values[variable] + PerturbationOf(variable));
        }
    }

    private double PerturbationOf(int variable)
    {
        double size = Perturbation * (reducedCosts.Scale + Math.Abs(reducedCosts.Costs[variable]));
        double multiple = double.Exp2(PerturbationDigits * jitter.Next());
        return solution.Directions[variable] * multiple * (size + reducedCosts.Tolerance);
    }
}
