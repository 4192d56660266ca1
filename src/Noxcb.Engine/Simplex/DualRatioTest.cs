using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// The bound-flipping ratio test with Harris's tolerance. The dual step passes breakpoints, flipping their variables
/// to the other bound, for as long as the leaving variable stays infeasible.
/// </summary>
internal sealed class DualRatioTest(BasicSolution solution, ReducedCosts reducedCosts)
{
    private const double SmallestPivot = 1e-9;

    /// <summary>A pivot this much smaller than one already passed is not worth the longer step.</summary>
    private const double PivotShare = 0.05;

    private readonly double[] ratios = new double[solution.Problem.FirstRoot];
    private readonly int[] candidates = new int[solution.Problem.FirstRoot];
    private readonly double[] entries = reducedCosts.Row.Entries.Values;
    private int count;
    private int flipCount;
    private double longestStep;

    /// <summary>The variables that the step passed.</summary>
    public ReadOnlySpan<int> Flips => candidates.AsSpan(0, flipCount);

    /// <summary>After a failed test, the violation that no move of the nonbasic variables can remove.</summary>
    public double Infeasibility { get; private set; }

    /// <summary>The entering variable, or −1 when the pivot row proves the problem infeasible.</summary>
    /// <param name="excess">The leaving variable less its violated bound.</param>
    public int ChooseEntering(double excess)
    {
        double tolerance = reducedCosts.Tolerance;
        Collect(Math.Sign(excess), Math.Abs(excess), tolerance);
        Infeasibility = Math.Abs(excess);
        int entering = -1, passed = 0;
        double largestPivot = 0;
        while (passed < count && Infeasibility > solution.Problem.PrimalTolerance)
        {
            var (end, best, drop) = NextGroup(passed, tolerance);
            double pivot = Math.Abs(entries[best]);
            if (pivot >= PivotShare * Math.Min(largestPivot, 1)) (entering, flipCount) = (best, passed);
            largestPivot = Math.Max(largestPivot, pivot);
            Infeasibility = Infeasibility - drop;
            passed = end;
        }

        return Infeasibility > solution.Problem.PrimalTolerance ? -1 : entering;
    }

    /// <summary>Lists, by ratio, the breakpoints that the step can reach.</summary>
    private void Collect(double sign, double violation, double tolerance)
    {
        count = 0;
        longestStep = double.MaxValue;
        foreach (int variable in solution.Superbasics)
        {
            if (Math.Abs(entries[variable]) > SmallestPivot) Add(variable, 0, violation, tolerance);
        }

        var row = reducedCosts.Row.Entries;
        var directions = solution.Directions;
        var costs = reducedCosts.Values;
        foreach (int word in row.Words)
        {
            ulong found = row.HasFewIn(word) ? TestMarked(row.IndicesIn(word), sign) : TestWord(word, sign);
            foreach (int variable in new SetBits(word, found))
            {
                Add(variable, costs.At(variable) * directions.At(variable), violation, tolerance);
            }
        }

        KeepReachable();
        ratios.AsSpan(0, count).Sort(candidates.AsSpan(0, count));
    }

    /// <summary>A bit for each of the variables whose reduced cost reaches zero within the longest step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong TestMarked(SetBits variables, double sign)
    {
        ulong found = 0;
        foreach (int variable in variables)
        {
            double direction = solution.Directions.At(variable), pivot = entries.At(variable) * direction * sign;
            double slack = reducedCosts.Values.At(variable) * direction;
            bool isReached = (pivot > SmallestPivot) & (slack <= longestStep * pivot);
            found |= (isReached ? 1UL : 0) << variable;
        }

        return found;
    }

    /// <summary>The same for all the variables of a word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong TestWord(int word, double sign)
    {
        var row = entries;
        var directions = solution.Directions;
        var costs = reducedCosts.Values;
        var signs = Vector256.Create(sign);
        var smallest = Vector256.Create(SmallestPivot);
        var longest = Vector256.Create(longestStep);
        ulong found = 0;
        for (int k = 0, first = word * WorkVector.WordSize; k < WorkVector.WordSize; k += Lanes.Width)
        {
            var direction = directions.Load(first + k);
            var pivot = row.Load(first + k) * direction * signs;
            var reached = Vector256.GreaterThan(pivot, smallest)
                & Vector256.LessThanOrEqual(costs.Load(first + k) * direction, longest * pivot);
            found |= (ulong)reached.ExtractMostSignificantBits() << k;
        }

        return found;
    }

    /// <summary>A variable whose whole range would remove the violation bounds the step by itself.</summary>
    private void Add(int variable, double slack, double violation, double tolerance)
    {
        double pivot = Math.Abs(entries.At(variable)), inverse = 1 / pivot;
        (ratios.At(count), candidates.At(count++)) = (slack * inverse, variable);
        if (pivot * RangeOf(variable) >= violation)
        {
            longestStep = double.MinNative(longestStep, (Math.Max(slack, 0) + tolerance) * inverse);
        }
    }

    private void KeepReachable()
    {
        int kept = 0;
        for (int k = 0; k < count; k++)
        {
            ratios.At(kept) = ratios.At(k);
            candidates.At(kept) = candidates.At(k);
            kept += ratios.At(k) <= longestStep ? 1 : 0;
        }

        count = kept;
    }

    /// <summary>The breakpoints that Harris's tolerance makes equal to the next, and their largest pivot.</summary>
    private (int End, int Best, double Drop) NextGroup(int first, double tolerance)
    {
        int end = first, best = candidates[first];
        double reach = double.PositiveInfinity, drop = 0;
        for (; end < count && ratios[end] <= reach; end++)
        {
            int variable = candidates[end];
            double pivot = Math.Abs(entries[variable]);
            reach = Math.Min(reach, Math.Max(ratios[end], 0) + (tolerance / pivot));
            drop += pivot * RangeOf(variable);
            if (pivot > Math.Abs(entries[best])) best = variable;
        }

        return (end, best, drop);
    }

    private double RangeOf(int variable) =>
        solution.Directions.At(variable) == 0
            ? double.PositiveInfinity
            : solution.Upper.At(variable) - solution.Lower.At(variable);
}
