using System.Runtime.InteropServices;
using Noxcb.Engine.Expressions;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Formats;

/// <summary>
/// Sorts the terms of a general model's constraints into constants, which belong on the bounds, linear coefficients
/// and the rest.
/// </summary>
internal sealed class RowFormulas
{
    private readonly List<MatrixEntry> entries = [];
    private readonly Dictionary<int, double> constants = [];
    private readonly TermCollector functions = new();

    public double ConstantOf(int row) => constants.GetValueOrDefault(row);

    public void AddTerm(int row, int arc, double coefficient) => entries.Add(new MatrixEntry(row, arc, coefficient));

    public void AddProduct(int row, QuadraticTerm term)
    {
        Expression[] factors = [Expression.Flow(term.FirstArc), Expression.Flow(term.SecondArc)];
        functions.Add(Expression.Scale(term.Coefficient, Expression.Apply(Operation.Multiply, factors)), row);
    }

    /// <summary>Returns false if a part without flows is not a finite number.</summary>
    public bool Add(int row, Expression formula, double factor = 1)
    {
        if (formula.AsScaled() is var (inner, part)) return Add(row, part, factor * inner);
        switch (formula.Operation)
        {
            case Operation.Constant:
                return double.IsFinite(constants[row] = ConstantOf(row) + (factor * formula.Number));
            case Operation.Flow:
                AddTerm(row, formula.Index, factor);
                return double.IsFinite(factor);
            case Operation.Sum:
                return Array.TrueForAll(formula.Operands, operand => Add(row, operand, factor));
            default:
                return functions.Add(Expression.Scale(factor, formula), row);
        }
    }

    public SparseMatrix ToMatrix(int rowCount, int arcCount) =>
        SparseMatrix.FromEntries(rowCount, arcCount, CollectionsMarshal.AsSpan(entries));

    public RowFunctions? ToFunctions() => RowFunctions.Of(functions);
}
