using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// Scales each side row so that its largest coefficient is near 1. The factors are powers of two, which round nothing.
/// </summary>
internal sealed class RowScaling : ITransform
{
    private RowScaling(Model model, double[] factors, SparseMatrix scaledRows)
    {
        Factors = factors;
        Model = new Model(model)
        {
            SideRows = scaledRows,
            RowLower = Dense.Products(model.RowLower, Factors),
            RowUpper = Dense.Products(model.RowUpper, Factors),
        };
    }

    public Model Model { get; }

    public double[] Factors { get; }

    public static RowScaling Of(Model model)
    {
        var rows = model.SideRows;
        var factors = new double[model.RowCount];
        var values = new double[rows.EntryCount];
        for (int row = 0; row < factors.Length; row++)
        {
            double largest = Dense.LargestMagnitude(rows.ValuesOf(row));
            if (largest == 0) largest = Math.Abs(Math.Clamp(0, model.RowLower[row], model.RowUpper[row]));
            factors[row] = largest > 0 ? Dense.InverseOfNearestPowerOfTwo(largest) : 1;
            TensorPrimitives.Multiply(rows.ValuesOf(row), factors[row], values.AsSpan(rows.Starts[row]));
        }

        return new RowScaling(model, factors, new SparseMatrix(model.ArcCount, rows.Starts, rows.Indices, values));
    }

    /// <summary>The same scaling of a model with the same coefficients.</summary>
    public RowScaling Revise(Model model) => new(model, Factors, Model.SideRows);

    public Checkpoint Apply(Checkpoint point) => point;

    public Outcome Undo(Outcome outcome) => outcome with { RowPrices = Dense.Products(outcome.RowPrices, Factors) };
}
