using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Basis;

/// <summary>
/// The cycles of the complementary and superbasic variables, stored explicitly (thesis 4.2.2): K⁻¹ times each column,
/// with its side rows. A product with them replaces a solve with the forest. They last until the forest next changes.
/// </summary>
internal sealed class CycleStore(Problem problem, KeyBasis key, Tally tally)
{
    /// <summary>κ of (4.41): the cost of a solve per position, and per column, in entries of a stored cycle.</summary>
    private const double PerPosition = 0.5, PerColumn = 4;

    private readonly SparseLines cycles = new();
    private readonly WorkVector work = new(key.End);
    private readonly int[] lines = new int[problem.FirstRoot];
    private double meanLength = Math.Sqrt(key.End);

    public void Clear()
    {
        cycles.Clear();
        Array.Fill(lines, -1);
    }

    /// <summary>
    /// Whether to use the cycles of so many variables this time: always, or when (4.41) favours them.
    /// </summary>
    public bool IsPreferred(int count)
    {
        if (count == 0) return false;
        bool isPreferred = problem.Options.Cycles == CycleForm.Explicit
            || count * meanLength < (PerPosition * key.End) + (PerColumn * count);
        tally[isPreferred ? Counted.ExplicitCycleProducts : Counted.ImplicitCycleProducts]++;
        return isPreferred;
    }

    public void Subtract(ReadOnlySpan<int> variables, ReadOnlySpan<double> factors, WorkVector vector)
    {
        for (int k = 0; k < variables.Length; k++)
        {
            if (factors[k] != 0) cycles.AddLineTo(LineOf(variables[k]), -factors[k], vector);
        }
    }

    public double Dot(int variable, WorkVector costs) => cycles.Dot(LineOf(variable), costs.Values);

    private int LineOf(int variable)
    {
        if (lines[variable] >= 0) return lines[variable];
        work.Clear();
        key.AddColumn(variable, 1, work);
        key.Solve(work);
        work.DropBelow(PartitionedBasis.Negligible);
        foreach (int position in work) cycles.Add(position, work[position]);
        cycles.EndLine();
        meanLength += (work.CountMarks() - meanLength) / 50;
        return lines[variable] = cycles.LineCount - 1;
    }
}
