using System.Numerics;
using System.Runtime.Intrinsics;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// The primal simplex with Devex pricing (Harris), from a feasible point. When it stalls it shifts the bounds of the
/// basic variables, so its optimum may be slightly infeasible; the dual simplex removes that.
/// </summary>
internal sealed class PrimalSimplex(BasicSolution solution, ReducedCosts reducedCosts)
{
    private const double SmallestPivot = 1e-9;

    /// <summary>After this many degenerate pivots in a row, the bounds are shifted.</summary>
    private const int StallLength = 50;

    /// <summary>The least shift, as a multiple of the feasibility tolerance.</summary>
    private const double ShiftWidth = 100;

    private readonly PartitionedBasis basis = solution.Basis;
    private readonly WorkVector multipliers = solution.Basis.NewVector();
    private readonly WorkVector column = solution.Basis.NewVector();
    private readonly DevexWeights weights = new(solution);
    private readonly Jitter jitter = new();
    private int stalledPivots;

    /// <summary>The direction of endless descent, after a run that found one.</summary>
    public double[] Ray { get; private set; } = [];

    public bool HasShiftedBounds { get; private set; }

    private bool IsConfirmed => basis.IsFresh || (solution.IsConfirmed && !reducedCosts.HasDrifted());

    /// <summary>
    /// Returns <see cref="Ending.Stalled"/> when a repair of the basis has cost the point its feasibility.
    /// </summary>
    public Ending Run(Budget budget)
    {
        stalledPivots = 0;
        HasShiftedBounds = false;
        reducedCosts.Recompute();
        for (long step = 0; step < solution.Problem.MostSteps; step++)
        {
            if (basis.WantsFactorisation && !Refactor()) return Ending.Stalled;
            int entering = ChooseEntering();
            if (entering >= 0 && !budget.AllowAnotherIteration()) return budget.Refusal;
            if (entering >= 0 && Advance(entering, -Math.Sign(reducedCosts.Values[entering]))) continue;
            if (IsConfirmed) return entering < 0 ? Ending.Optimal : RecordRay(entering);
            if (!Confirm()) return Ending.Stalled;
        }

        return Ending.Stalled;
    }

    /// <summary>Moves each superbasic variable to a bound or into the basis, which makes the point a vertex.</summary>
    public void PushSuperbasics(Budget budget)
    {
        double tolerance = reducedCosts.Tolerance;
        reducedCosts.Recompute();
        foreach (int variable in solution.Superbasics.ToArray().Reverse())
        {
            if (basis.WantsFactorisation) Refactor();
            double slope = reducedCosts.Values[variable], value = solution.Values[variable];
            bool rises = Math.Abs(slope) > tolerance
                ? slope < 0
                : solution.Upper[variable] - value < value - solution.Lower[variable];
            if (solution.States[variable] != VariableState.Superbasic || !budget.AllowAnotherIteration()) continue;
            if (!Advance(variable, rises ? 1 : -1) && Math.Abs(slope) <= tolerance) Advance(variable, rises ? -1 : 1);
        }
    }

    private int ChooseEntering()
    {
        var costs = reducedCosts.Values;
        var directions = solution.Directions;
        var all = weights.Values;
        double threshold = Math.Max(reducedCosts.Tolerance, reducedCosts.Noise), bestScore = 0;
        int best = -1;
        for (int first = 0, count = solution.Problem.FirstRoot; first < count; first += Lanes.Width)
        {
            var slope = costs.Load(first) * directions.Load(first);
            var better = Vector256.LessThan(slope, Vector256.Create(-threshold))
                & Vector256.GreaterThan(slope * slope, all.Load(first) * bestScore);
            for (uint found = better.ExtractMostSignificantBits(); found != 0; found &= found - 1)
            {
                int variable = first + BitOperations.TrailingZeroCount(found);
                double score = costs[variable] * costs[variable] / all[variable];
                if (score > bestScore) (best, bestScore) = (variable, score);
            }
        }

        foreach (int variable in solution.Superbasics)
        {
            if (Math.Abs(costs[variable]) > threshold) return variable;
        }

        return best;
    }

    /// <summary>
    /// Moves a variable up or down until something blocks it. Returns false if nothing does.
    /// </summary>
    private bool Advance(int entering, double direction)
    {
        double bound = direction > 0 ? solution.Upper[entering] : solution.Lower[entering];
        double range = Math.Abs(bound - solution.Values[entering]);
        basis.SolveColumn(entering, column);
        if (PrimalRatioTest.FindBlocking(solution, column, -direction, range, SmallestPivot) is { } blocking)
        {
            Pivot(entering, direction, blocking);
            return true;
        }

        if (double.IsInfinity(range)) return false;
        solution.MoveBasics(column, -direction * range);
        solution.Values[entering] = bound;
        solution.SetState(entering, direction > 0 ? VariableState.AtUpper : VariableState.AtLower);
        return true;
    }

    private void Pivot(int entering, double direction, Blocking blocking)
    {
        int leaving = blocking.Variable;
        double pivot = column[basis.Positions[leaving]];
        basis.SolveRow(leaving, multipliers);
        reducedCosts.Row.Compute(multipliers);
        reducedCosts.Row.Entries.Add(entering, pivot - reducedCosts.Row.Entries[entering]);
        weights.Update(reducedCosts.Row.Entries, entering, leaving);
        reducedCosts.Update(entering, leaving);
        solution.MoveBasics(column, -direction * blocking.Step);
        solution.Values[entering] += direction * blocking.Step;
        solution.Exchange(entering, leaving, blocking.Bound, pivot);
        stalledPivots = blocking.Step > solution.Problem.PrimalTolerance ? 0 : stalledPivots + 1;
        if (stalledPivots >= StallLength) ShiftBounds();
    }

    private void ShiftBounds()
    {
        stalledPivots = 0;
        HasShiftedBounds = true;
        double width = ShiftWidth * solution.Problem.PrimalTolerance;
        foreach (int variable in basis.Variables.AsSpan(0, basis.End))
        {
            if (variable < 0 || solution.Lower[variable] == solution.Upper[variable]) continue;
            if (solution.Values[variable] < solution.Lower[variable] + width)
            {
                solution.Lower[variable] -= width * (1 + jitter.Next());
            }

            if (solution.Values[variable] > solution.Upper[variable] - width)
            {
                solution.Upper[variable] += width * (1 + jitter.Next());
            }
        }
    }

    /// <summary>Recomputes the values and the prices. Returns false if the basis had to be repaired.</summary>
    private bool Confirm()
    {
        if (solution.IsConfirmed) return Refactor();
        bool repaired = solution.Confirm();
        reducedCosts.Recompute();
        return !repaired;
    }

    private bool Refactor()
    {
        bool repaired = solution.Refactor();
        reducedCosts.Recompute();
        return !repaired;
    }

    private Ending RecordRay(int entering)
    {
        double direction = -Math.Sign(reducedCosts.Values[entering]);
        var ray = solution.Problem.NewVector();
        ray[entering] = direction;
        foreach (int position in column) ray[basis.Variables[position]] = -direction * column[position];
        Ray = ray[..solution.Problem.ArcCount];
        return Ending.Unbounded;
    }
}
