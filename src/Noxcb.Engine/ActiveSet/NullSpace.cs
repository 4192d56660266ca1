using System.Runtime.InteropServices;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Products with Z = [−B⁻¹S; I; 0], whose columns span the moves that keep every active constraint (thesis 4.2.4).
/// A reduced vector has one entry per superbasic variable, in the order of their list.
/// </summary>
internal sealed class NullSpace(BasicSolution solution, LocalModel model)
{
    private readonly PartitionedBasis basis = solution.Basis;
    private readonly WorkVector multipliers = solution.Basis.NewVector();

    /// <summary>The basic part of <see cref="Step"/>, by position.</summary>
    public WorkVector BasicStep { get; } = solution.Basis.NewVector();

    /// <summary>The latest product with Z, by variable.</summary>
    public double[] Step { get; } = solution.Problem.NewVector();

    /// <summary>The Hessian times <see cref="Step"/>, after <see cref="MeasureCurvature"/>.</summary>
    public double[] CurvedStep { get; } = solution.Problem.NewVector();

    public ReadOnlySpan<int> Superbasics => CollectionsMarshal.AsSpan(solution.Superbasics);

    public int Size => solution.Superbasics.Count;

    /// <summary>Room for a reduced vector of any size.</summary>
    public double[] NewVector() => new double[solution.Problem.FirstRoot];

    /// <summary>Sets <see cref="Step"/> to Z times a reduced vector, whose missing last entries are zero.</summary>
    public void Expand(ReadOnlySpan<double> reduced)
    {
        var superbasics = Superbasics;
        var step = Step;
        var variables = basis.Variables;
        var entries = BasicStep.Values;
        Array.Clear(step);
        BasicStep.Clear();
        for (int k = 0; k < reduced.Length; k++) step.At(superbasics[k]) = reduced[k];
        basis.SolveColumns(superbasics[..reduced.Length], reduced, BasicStep);
        BasicStep.DropBelow(PartitionedBasis.Negligible * Dense.LargestMagnitude(reduced));
        foreach (int position in BasicStep) step.At(variables.At(position)) = entries.At(position);
    }

    /// <summary>Returns stepᵀ·H·step.</summary>
    public double MeasureCurvature()
    {
        model.Multiply(Step, CurvedStep);
        CurvedStep.AsSpan(solution.Problem.ArcCount, solution.Problem.RowCount).Clear();
        return Dense.Dot(Step.AsSpan(0, solution.Problem.ArcCount), CurvedStep);
    }

    /// <summary>Computes the first entries of Zᵀ times a vector over the variables.</summary>
    public void Reduce(double[] vector, Span<double> reduced)
    {
        solution.GatherBasic(vector, multipliers);
        var superbasics = Superbasics;
        basis.PriceColumns(multipliers, superbasics[..reduced.Length], reduced);
        for (int k = 0; k < reduced.Length; k++) reduced[k] = vector.At(superbasics[k]) - reduced[k];
    }

    /// <summary>Computes a basic variable's row of B⁻¹S, ready for that variable to leave the basis.</summary>
    public void SolveRow(int leaving, Span<double> row)
    {
        basis.SolveRow(leaving, multipliers);
        var superbasics = Superbasics;
        for (int k = 0; k < row.Length; k++) row[k] = basis.Key.DotColumn(superbasics[k], multipliers);
    }
}
