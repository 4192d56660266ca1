using System.Runtime.Intrinsics;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// The nonbasic arcs whose reduced costs are zero but for the perturbation. In a degenerate model most dual steps end
/// at one of them, so a pivot row is first formed on these alone.
/// </summary>
/// <remarks>
/// Such a step is about as long as a perturbation, and leaves the other arcs' reduced costs as they are. That amounts
/// to perturbing their costs a little more. The change is booked when an arc becomes tied, and is otherwise forgotten
/// when the reduced costs are next recomputed.
/// </remarks>
internal sealed class TiedVariables(BasicSolution solution, ReducedCosts reducedCosts)
{
    /// <summary>A reduced cost is tied up to this share of a typical cost.</summary>
    private const double TieShare = 2e-3;

    /// <summary>A short step changes no price by more than this share of a tie's width.</summary>
    private const double StepShare = 0.05;

    /// <summary>A tied arc is priced in the time that it takes to visit this share of a node's arc.</summary>
    private const double CostPerTie = 0.4;

    /// <summary>With more than one arc in this many tied, the rest are not worth leaving out.</summary>
    private const int MostTiedDivisor = 3;

    /// <summary>Smaller problems have rows that cost less than this bookkeeping.</summary>
    private const int LeastArcs = 5000;

    private readonly Problem problem = solution.Problem;
    private readonly KeyBasis key = solution.Basis.Key;
    private readonly ulong[] isTied = new ulong[reducedCosts.Row.Entries.Marks.Length];

    /// <summary>The change of the prices that only the tied arcs have seen.</summary>
    private readonly WorkVector unseen = solution.Basis.NewVector();

    // The tied arcs, and the positions of their ends, padded with the ground's.
    private int[] arcs = [], tails = [], heads = [];
    private int count;
    private double width;
    private bool isInUse;

    public void SetScale() => width = TieShare * Tolerances.TypicalCost(reducedCosts.Costs);

    /// <summary>Lists the tied arcs afresh, after the reduced costs have been recomputed.</summary>
    public void Renew()
    {
        isInUse = problem.ArcCount >= LeastArcs && problem.Gains is null;
        if (!isInUse) return;
        count = 0;
        unseen.Clear();
        Array.Clear(isTied);
        for (int word = 0; word * WorkVector.WordSize < problem.ArcCount; word++)
        {
            foreach (int arc in new SetBits(word, FindTies(word))) Add(arc);
        }

        foreach (int variable in solution.Superbasics) Add(variable);
    }

    /// <summary>Forms a pivot row on the tied arcs and the slacks, if that is cheaper than all of it.</summary>
    public bool TryComputeRow(WorkVector multipliers)
    {
        if (!isInUse || count * MostTiedDivisor > problem.ArcCount) return false;
        double arcsToVisit = 2.0 * multipliers.CountMarks() * problem.ArcCount / problem.NodeCount;
        if (arcsToVisit < CostPerTie * count) return false;
        var row = reducedCosts.Row.Entries;
        row.Clear();
        AddNodeParts(multipliers.Values, row);
        AddSideParts(multipliers, row);
        return true;
    }

    /// <summary>Whether the dual step to an entering variable is short enough for a row on the tied arcs.</summary>
    public bool IsShortStep(int entering, WorkVector multipliers) =>
        Math.Abs(reducedCosts.StepTo(entering)) * multipliers.LargestMagnitude() <= StepShare * width;

    /// <summary>Call this before the reduced costs take a short step.</summary>
    public void RecordShortStep(int entering, WorkVector multipliers) =>
        multipliers.AddTo(unseen, reducedCosts.StepTo(entering));

    /// <summary>Books what a variable has not seen, unless it is tied. Call this before it enters the basis.</summary>
    public void Join(int variable)
    {
        if (!isInUse || variable >= problem.ArcCount || IsTied(variable)) return;
        reducedCosts.Costs[variable] += key.DotColumn(variable, unseen);
        Add(variable);
    }

    /// <summary>Call this after the reduced costs have taken a step along a whole row.</summary>
    public void JoinNewTies()
    {
        if (!isInUse) return;
        var row = reducedCosts.Row.Entries;
        foreach (int word in row.Words)
        {
            ulong untied = row.Marks[word] & ~isTied[word];
            if (untied == 0) continue;
            foreach (int arc in new SetBits(word, untied & (row.HasFewIn(word) ? ulong.MaxValue : FindTies(word))))
            {
                if (solution.Directions.At(arc) != 0 && Math.Abs(reducedCosts.Values.At(arc)) <= width) Join(arc);
            }
        }
    }

    /// <summary>A variable that leaves the basis has seen every step.</summary>
    public void AddLeaving(int variable)
    {
        if (isInUse) Add(variable);
    }

    private bool IsTied(int arc) => (isTied.At(arc >> 6) & (1UL << arc)) != 0;

    private ulong FindTies(int word)
    {
        var limit = Vector256.Create(width);
        ulong found = 0;
        for (int k = word * WorkVector.WordSize; k < (word + 1) * WorkVector.WordSize; k += Lanes.Width)
        {
            var isSmall = Vector256.LessThanOrEqual(Vector256.Abs(reducedCosts.Values.Load(k)), limit);
            var canMove = ~Vector256.IsZero(solution.Directions.Load(k));
            found |= (ulong)(isSmall & canMove).ExtractMostSignificantBits() << k;
        }

        return found;
    }

    private void Add(int arc)
    {
        if (arc >= problem.ArcCount || IsTied(arc)) return;
        isTied[arc >> 6] |= 1UL << arc;
        if (count + Lanes.Width >= arcs.Length)
        {
            Buffers.Grow(ref arcs, count + Lanes.Width + 1);
            Buffers.Grow(ref tails, arcs.Length);
            Buffers.Grow(ref heads, arcs.Length);
        }

        arcs[count] = arc;
        tails[count] = key.Forest.Positions[problem.Tails[arc]];
        heads[count++] = key.Forest.Positions[problem.Heads[arc]];
    }

    private void AddNodeParts(double[] prices, WorkVector row)
    {
        if (count == 0) return;
        tails.AsSpan(count, Lanes.Width).Clear();
        heads.AsSpan(count, Lanes.Width).Clear();
        for (int first = 0; first < count; first += WorkVector.WordSize)
        {
            ulong nonzero = 0;
            for (int k = first, end = Math.Min(first + WorkVector.WordSize, count); k < end; k += Lanes.Width)
            {
                var isEqual = Vector256.Equals(prices.Gather(tails, k), prices.Gather(heads, k));
                nonzero |= (ulong)(~isEqual).ExtractMostSignificantBits() << k;
            }

            foreach (int k in new SetBits(first / WorkVector.WordSize, nonzero))
            {
                row.Add(arcs.At(k), prices.At(tails.At(k)) - prices.At(heads.At(k)));
            }
        }
    }

    private void AddSideParts(WorkVector prices, WorkVector row)
    {
        var rows = problem.SideRows;
        int firstSlack = key.PositionOfRow(0);
        foreach (int position in prices.From(firstSlack))
        {
            int side = position - firstSlack;
            double multiplier = prices[position];
            if (multiplier == 0) continue;
            row.Add(problem.ArcCount + side, -multiplier);
            for (int k = rows.Starts[side], end = rows.Starts[side + 1]; k < end; k++)
            {
                if (IsTied(rows.Indices.At(k))) row.Add(rows.Indices.At(k), multiplier * rows.Values.At(k));
            }
        }
    }
}
