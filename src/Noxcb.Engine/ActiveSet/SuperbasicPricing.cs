using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Decides when the current subspace is solved well enough (thesis 5.2.3), which nonbasic variables then become
/// superbasic, and when the point is optimal (5.3). Unlike the thesis, it frees many variables at once.
/// </summary>
internal sealed class SuperbasicPricing(BasicSolution solution, ReducedCosts reducedCosts)
{
    /// <summary>
    /// μ_G1: a subspace is solved once its gradient is this share of the reduced cost that opened it.
    /// </summary>
    private const double SubspaceShare = 0.5;

    /// <summary>μ_σ: a variable is freed only if it is this much steeper than the subspace.</summary>
    private const double Dominance = 1.1;

    /// <summary>Variables less steep than this share of the steepest wait for a later round.</summary>
    private const double CandidateShare = 0.1;

    /// <summary>A round frees at most this share of the superbasics, plus the least batch.</summary>
    private const double Growth = 0.25;
    private const double LeastBatch = 20.0;

    /// <summary>T₆: this many steps in a row without progress end the work on a subspace.</summary>
    private const int IdleSteps = 4;

    /// <summary>After this many rounds of pricing without progress, a random choice breaks any cycle.</summary>
    private const int IdleRounds = 30;

    /// <summary>Random choices have then had this many rounds for each choice that there is.</summary>
    private const int RoundsPerChoice = 20;

    private readonly int[] candidates = new int[solution.Problem.FirstRoot];
    private readonly double[] slopes = new double[solution.Problem.FirstRoot];
    private readonly EdgeLengths lengths = new(solution);
    private readonly Jitter jitter = new();
    private readonly WorkVector? cycle = solution.Problem.Options.BlockingControl ? solution.Basis.NewVector() : null;
    private double subspaceTarget = double.PositiveInfinity;
    private double leastValue = double.PositiveInfinity;
    private double leastGradient = double.PositiveInfinity;
    private int idleSteps;
    private int idleRounds;

    /// <summary>The idle rounds since the last pivot. Without one, only the present candidates can be chosen.</summary>
    private int roundsInBasis;
    private int candidateCount;
    private long pivotsSeen;

    /// <summary>Whether so many rounds have passed without progress that more would not help.</summary>
    public bool IsStuck => idleRounds > IdleRounds + (RoundsPerChoice * solution.Problem.VariableCount)
        || roundsInBasis > IdleRounds + (RoundsPerChoice * candidateCount);

    /// <summary>
    /// Whether the last step gained next to nothing, as when it followed a flat direction to a bound.
    /// </summary>
    public bool IsCrawling { get; private set; }

    /// <summary>The steps since a bound was last met or a variable freed.</summary>
    public int StepsInSubspace { get; private set; }

    /// <summary>
    /// Progress is a new record, in the objective or in this subspace's gradient, so rounding cannot fake it.
    /// </summary>
    public void RecordStep(double value, double steepestFree, bool metBound)
    {
        IsCrawling = value > leastValue - (1e-9 * Math.Abs(value));
        bool isLower = value < leastValue - (1e-15 * Math.Abs(value));
        if (isLower) (leastValue, idleRounds, roundsInBasis) = (value, 0, 0);
        if (metBound)
        {
            EnterSubspace();
            return;
        }

        StepsInSubspace++;
        idleSteps = isLower || steepestFree < 0.9 * leastGradient ? 0 : idleSteps + 1;
        leastGradient = Math.Min(leastGradient, steepestFree);
    }

    /// <summary>Frees variables if that is due. Returns false when there is nothing left to gain.</summary>
    public bool Price(double tolerance)
    {
        double steepestFree = 0;
        foreach (int variable in solution.Superbasics)
        {
            steepestFree = Math.Max(steepestFree, Math.Abs(reducedCosts.Values[variable]));
        }

        bool isSolved = steepestFree <= tolerance || idleSteps >= IdleSteps;
        if (!isSolved && steepestFree > subspaceTarget) return true;

        int count = ListCandidates(Math.Max(tolerance, Dominance * steepestFree));
        if (count == 0) return !isSolved;
        lengths.Refresh();
        for (int k = 0; k < count; k++) slopes[k] /= lengths.Of(candidates[k]);
        slopes.AsSpan(0, count).Sort(candidates.AsSpan(0, count));
        subspaceTarget = SubspaceShare * Math.Abs(reducedCosts.Values[candidates[0]]);
        EnterSubspace();
        CountRound(count);
        if (idleRounds > IdleRounds)
        {
            solution.SetState(candidates[(int)(jitter.Next() * count)], VariableState.Superbasic);
            return true;
        }

        int most = Math.Min(count, (int)(LeastBatch + (Growth * solution.Superbasics.Count)));
        int before = solution.Superbasics.Count;
        for (int k = 0; k < most && slopes[k] <= CandidateShare * slopes[0]; k++)
        {
            if (cycle is not null && IsBlocked(candidates[k], cycle)) most = Math.Min(count, most + 1);
            else solution.SetState(candidates[k], VariableState.Superbasic);
        }

        if (solution.Superbasics.Count == before) solution.SetState(candidates[0], VariableState.Superbasic);

        return true;
    }

    /// <summary>
    /// Blocking control, (5.28): whether an arc of the variable's own cycle already lies on the bound ahead.
    /// </summary>
    private bool IsBlocked(int variable, WorkVector changes)
    {
        changes.Clear();
        solution.Basis.Key.AddColumn(variable, -solution.Directions[variable], changes);
        solution.Basis.Key.Solve(changes);
        foreach (int position in changes)
        {
            int arc = solution.Basis.Variables[position];
            if (arc < 0 || arc >= solution.Problem.ArcCount
                || Math.Abs(changes[position]) < PartitionedBasis.Negligible)
            {
                continue;
            }

            double room = changes[position] > 0
                ? solution.Upper[arc] - solution.Values[arc]
                : solution.Values[arc] - solution.Lower[arc];
            if (room > solution.Problem.PrimalTolerance) continue;
            solution.Tally[Counted.BlockedCandidates]++;
            return true;
        }

        return false;
    }

    private void CountRound(int count)
    {
        long pivots = solution.Tally[Counted.Phase2Pivots];
        roundsInBasis = pivots == pivotsSeen ? roundsInBasis + 1 : 0;
        pivotsSeen = pivots;
        candidateCount = count;
        idleRounds++;
    }

    private void EnterSubspace() => (StepsInSubspace, idleSteps, leastGradient) = (0, 0, double.PositiveInfinity);

    private int ListCandidates(double threshold)
    {
        var costs = reducedCosts.Values;
        var directions = solution.Directions;
        int count = 0;
        for (int variable = 0; variable < candidates.Length; variable++)
        {
            double slope = costs[variable] * directions[variable];
            if (!(slope < -threshold)) continue;
            (candidates[count], slopes[count++]) = (variable, slope);
        }

        return count;
    }
}
