using System.Runtime.CompilerServices;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// The basic variables outside their bounds, of which the best has the largest violation² / weight.
/// </summary>
/// <remarks>
/// A pivot changes few of them. So after Hall and McKinnon, only a shortlist is searched: those that were best at the
/// last full search, and those that have changed since. The rest score less than a cutoff, and wait until the
/// shortlist does too.
/// </remarks>
internal sealed class LeavingCandidates(BasicSolution solution, double[] weights)
{
    /// <summary>A full search keeps about this many times the square root of the candidates on the shortlist.</summary>
    private const double ShortlistFactor = 2;

    /// <summary>A shortlist that has grown this many times as long is renewed.</summary>
    private const int MostGrowth = 3;

    /// <summary>The scores sampled to set the cutoff.</summary>
    private const int SampleSize = 128;

    private readonly int[] shortlist = new int[solution.Problem.VariableCount + 1];
    private readonly int[] waiting = new int[solution.Problem.VariableCount + 1];
    private readonly bool[] isShortlisted = new bool[solution.Problem.VariableCount];
    private readonly bool[] isWaiting = new bool[solution.Problem.VariableCount];
    private int shortCount;
    private int waitingCount;
    private int mostShortlisted = SampleSize;
    private double tolerance;
    private double cutoff;

    /// <summary>Forgets the violations of an earlier run, whose variables may have left the basis since.</summary>
    public void Restart()
    {
        tolerance = solution.Problem.PrimalTolerance;
        Array.Clear(isShortlisted);
        Array.Clear(isWaiting);
        shortCount = waitingCount = 0;
        cutoff = 0;
    }

    public void NoticeAll()
    {
        foreach (int variable in solution.Basis.Variables.AsSpan(0, solution.Basis.End))
        {
            if (variable >= 0) Notice(variable);
        }
    }

    /// <summary>Lists a variable whose value or weight has changed, if it lies outside its bounds.</summary>
    /// <remarks>Violations come at random, so a branch on them would cost more than these stores.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Notice(int variable)
    {
        bool isNew = (solution.Violation(variable) > tolerance) & !isShortlisted.At(variable);
        isShortlisted.At(variable) |= isNew;
        shortlist.At(shortCount) = variable;
        shortCount += isNew ? 1 : 0;
    }

    /// <summary>−1 if there are none.</summary>
    public int FindBest()
    {
        int best = SearchShortlist();
        if (best >= 0 ? shortCount <= mostShortlisted : waitingCount == 0) return best;
        RenewShortlist();
        best = SearchShortlist();
        mostShortlisted = SampleSize + (MostGrowth * shortCount);
        return best;
    }

    /// <summary>Those that have fallen below the cutoff join the waiting ones.</summary>
    private int SearchShortlist()
    {
        int best = -1, kept = 0;
        double bestScore = 0;
        foreach (int variable in shortlist.AsSpan(0, shortCount))
        {
            double violation = solution.Violation(variable), square = violation * violation;
            bool isViolated = violation > tolerance, stays = isViolated & (square >= cutoff * weights.At(variable));
            bool startsWaiting = isViolated & !stays & !isWaiting.At(variable);
            isShortlisted.At(variable) = stays;
            shortlist.At(kept) = variable;
            kept += stays ? 1 : 0;
            isWaiting.At(variable) |= startsWaiting;
            waiting.At(waitingCount) = variable;
            waitingCount += startsWaiting ? 1 : 0;
            if (stays & (square >= bestScore * weights.At(variable)))
            {
                best = variable;
                bestScore = square / weights.At(variable);
            }
        }

        shortCount = kept;
        return best;
    }

    private void RenewShortlist()
    {
        foreach (int variable in waiting.AsSpan(0, waitingCount))
        {
            isWaiting.At(variable) = false;
            Notice(variable);
        }

        waitingCount = 0;
        cutoff = shortCount > SampleSize ? SampleCutoff() : 0;
    }

    /// <summary>A little under a sampled score, so that the variable which has it is sure to pass.</summary>
    private double SampleCutoff()
    {
        Span<double> scores = stackalloc double[SampleSize];
        for (int k = 0; k < SampleSize; k++)
        {
            int variable = shortlist[(int)((long)k * shortCount / SampleSize)];
            scores[k] = solution.Violation(variable) * solution.Violation(variable) / weights[variable];
        }

        scores.Sort();
        double score = scores[^(1 + (int)(SampleSize * ShortlistFactor / Math.Sqrt(shortCount)))];
        return double.IsFinite(score) ? 0.999 * score : 0;
    }
}
