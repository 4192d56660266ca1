using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// Solves A·Θ·Aᵀ·y = b by conjugate gradients under a <see cref="SparsifiedFactor"/>. That keeps more columns when the
/// gradients cost more than it does, and fewer when they cost less.
/// </summary>
internal sealed class IterativeSolver(BarrierForm form, Brake brake)
{
    private const int MostIterations = 500;

    /// <summary>The fewest iterations that all the solves of a barrier step can be hoped to take.</summary>
    private const int LeastIterationsPerStep = 30;

    private const double FirstColumnsPerRow = 0.5;

    /// <summary>The factor by which the kept columns change. The factor's work then changes about twofold.</summary>
    private const double ColumnChange = 1.15;

    /// <summary>More columns are kept once the gradients cost this many times the factor, and fewer below 1.</summary>
    private const double MostImbalance = 4;

    // Counted work: of an ordering per row, and of an iteration per row, entry of A and entry of the factor.
    private const double OrderingPerRow = 1200, PerRow = 10, PerEntry = 2, PerFactorEntry = 0.8;

    private readonly SparsifiedFactor factor = new(form.Rows, form.Threads);
    private readonly double[] solution = form.NewPrices();
    private readonly double[] residual = form.NewPrices();
    private readonly double[] scaled = form.NewPrices();
    private readonly double[] search = form.NewPrices();
    private readonly double[] product = form.NewPrices();
    private readonly double[] byVariable = form.NewVector();

    /// <summary>The right side that the last solution meets exactly.</summary>
    private readonly double[] solved = form.NewPrices();

    private double[] weights = [];
    private double columnsPerRow = FirstColumnsPerRow;
    private double totalWork;

    /// <summary>The gradients' work since the last factorisation, and in the first step on this pattern.</summary>
    private double gradientWork, freshWork;

    private bool isFresh;

    private double OrderingWork => OrderingPerRow * solution.Length;

    private double FactorWork => factor.Pattern?.Time ?? double.PositiveInfinity;

    public static double LeastStepWork(SparseMatrix rows) =>
        (OrderingPerRow * rows.LineCount) + (LeastIterationsPerStep * IterationWork(rows, factorEntries: 0));

    public void Factor(double[] diagonal)
    {
        weights = diagonal;
        if (form.Tangents is not null) factor.RenewRows();
        Array.Clear(solution);
        if (isFresh) freshWork = gradientWork;
        isFresh = false;
        if (factor.Pattern is null || gradientWork > freshWork + OrderingWork) ChooseColumns(change: 1);
        else if (gradientWork > (MostImbalance * FactorWork) + OrderingWork) ChooseColumns(ColumnChange);
        else if (FactorWork > gradientWork + OrderingWork) ChooseColumns(1 / ColumnChange);
        Refactor();
    }

    /// <summary>Solves in place, unless it is refused more work than all its solves have done so far.</summary>
    public bool TrySolve(double[] vector, Goal goal, Func<double, bool> allowsWork)
    {
        StartFromLast(vector);
        double norm = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (Dense.LargestMagnitude(residual) <= goal.Residual) break;
            if (!allowsWork(totalWork)) return false;
            if (TryStrengthen()) norm = double.PositiveInfinity;
            double gain = TakeStep(ref norm);
            if (!(gain > goal.Energy + (goal.Share * goal.Share * Dense.Dot(solution, vector)))) break;
        }

        TensorPrimitives.Subtract(vector, residual, solved);
        solution.CopyTo(vector, 0);
        return true;
    }

    private static double IterationWork(SparseMatrix rows, double factorEntries) =>
        (PerRow * rows.LineCount) + (PerEntry * rows.EntryCount) + (PerFactorEntry * factorEntries);

    /// <summary>A factor that proves far dearer than the gradients have been is given up for a sparser one.</summary>
    private void ChooseColumns(double change)
    {
        isFresh = true;
        double mostWork = MostImbalance * (gradientWork + OrderingWork);
        for (columnsPerRow *= change; ; columnsPerRow /= ColumnChange * ColumnChange)
        {
            totalWork += OrderingWork;
            factor.Analyse(weights, columnsPerRow, brake);
            if (FactorWork <= mostWork || columnsPerRow * solution.Length < 1) return;
        }
    }

    private void Refactor()
    {
        factor.Factor(weights, brake);
        totalWork += FactorWork;
        gradientWork = 0;
    }

    /// <summary>
    /// Does not wait for the next step if the gradients run far longer than a better factor would take.
    /// </summary>
    private bool TryStrengthen()
    {
        if (gradientWork <= freshWork + (2 * MostImbalance * (FactorWork + OrderingWork))) return false;
        ChooseColumns(isFresh ? ColumnChange * ColumnChange : ColumnChange);
        Refactor();
        return true;
    }

    /// <summary>Returns the energy that the step gains, or 0 if rounding has left no step.</summary>
    /// <param name="norm">The last residual's size under the factor; infinite to forget the earlier directions.</param>
    private double TakeStep(ref double norm)
    {
        double work = IterationWork(form.Rows, factor.Pattern!.EntryCount), previous = norm;
        totalWork += work;
        gradientWork += work;
        residual.CopyTo(scaled, 0);
        factor.Solve(scaled, brake);
        norm = Dense.Dot(residual, scaled);
        if (double.IsInfinity(previous)) scaled.CopyTo(search, 0);
        else TensorPrimitives.MultiplyAdd(search, norm / previous, scaled, search);
        Multiply(search, product);
        double length = norm / Dense.Dot(search, product);
        if (!(length > 0 && double.IsFinite(length))) return 0;
        Dense.AddScaled(search, length, solution);
        Dense.AddScaled(product, -length, residual);
        return length * norm;
    }

    /// <summary>
    /// A corrector's right side is close to the last, so the best multiple of that solution is the start.
    /// </summary>
    private void StartFromLast(double[] vector)
    {
        double curvature = Dense.Dot(solution, solved);
        double multiple = curvature > 0 ? Dense.Dot(solution, vector) / curvature : 0;
        TensorPrimitives.Multiply(solution, multiple, solution);
        TensorPrimitives.MultiplyAdd(solved, -multiple, vector, residual);
    }

    /// <summary>The grounded nodes' rows are included, or their residuals could never meet a goal.</summary>
    private void Multiply(double[] prices, double[] result)
    {
        form.MultiplyTransposed(prices, byVariable);
        TensorPrimitives.Multiply(byVariable, weights, byVariable);
        form.ComputePrimalResidual(byVariable, [], result);
        TensorPrimitives.Negate<double>(result, result);
    }

    /// <summary>
    /// The gradients stop once a step gains less than this energy, or this share of the solution's size in the same
    /// norm, or once no residual is larger than this.
    /// </summary>
    public readonly record struct Goal(double Energy = 0, double Share = 0, double Residual = 0);
}
