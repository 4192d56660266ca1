using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Directions from a factor RᵀR ≈ ZᵀHZ, with the updates AR1 to AR4 of thesis 5.2.2.2. The factor covers the first
/// superbasics of the list, and catches up with the others when a direction is wanted.
/// </summary>
internal sealed class QuasiNewton(NullSpace space)
{
    /// <summary>Stands in for no curvature, and gives a long step that a bound will cut short.</summary>
    private const double Flat = 1e-11;

    private readonly UpdatableCholesky factor = new();
    private readonly double[] left = space.NewVector();
    private readonly double[] right = space.NewVector();

    public void Reset() => factor.Clear();

    public void ComputeDirection(ReadOnlySpan<double> gradient, Span<double> direction)
    {
        while (factor.Size < space.Size) Append(Dense.LargestMagnitude(gradient));
        TensorPrimitives.Negate(gradient, direction);
        factor.SolveTransposed(direction);
        factor.Solve(direction);
    }

    /// <summary>AR1: the BFGS update, as the rank-one change (5.11), after a step along the last direction.</summary>
    public void Learn(
        ReadOnlySpan<double> direction, double step, ReadOnlySpan<double> oldGradient, ReadOnlySpan<double> newGradient)
    {
        double oldSlope = Dense.Dot(direction, oldGradient), newSlope = Dense.Dot(direction, newGradient);
        if (factor.Size != direction.Length || !(oldSlope < 0 && newSlope > 0.91 * oldSlope && step > 0)) return;
        double first = 1 / Math.Sqrt(-oldSlope), second = 1 / Math.Sqrt(step * (newSlope - oldSlope));
        factor.Multiply(direction, left);
        for (int k = 0; k < direction.Length; k++)
        {
            left[k] *= first;
            right[k] = (second * (newGradient[k] - oldGradient[k])) + (first * oldGradient[k]);
        }

        factor.AddProduct(left, right);
    }

    /// <summary>AR3: a superbasic variable has reached a bound.</summary>
    public void Remove(int index)
    {
        if (index < factor.Size) factor.Delete(index);
    }

    /// <summary>
    /// AR4: a superbasic variable replaces the basic one with this row of B⁻¹S, which changes every column of Z.
    /// </summary>
    public void Exchange(int index, ReadOnlySpan<double> row)
    {
        if (factor.Size != row.Length)
        {
            Reset();
            return;
        }

        for (int k = 0; k < row.Length; k++)
        {
            left[k] = k <= index ? factor[k, index] : 0;
            right[k] = k == index ? 0 : -row[k] / row[index];
        }

        factor.AddProduct(left, right);
        factor.Delete(index);
    }

    /// <summary>
    /// AR2, by (5.13): the new column comes from one Hessian product, so a quadratic's factor stays exact.
    /// </summary>
    private void Append(double gradientSize)
    {
        int size = factor.Size;
        var unit = left.AsSpan(0, size + 1);
        var column = right.AsSpan(0, size);
        unit.Clear();
        unit[size] = 1;
        space.Expand(unit);
        double curvature = space.MeasureCurvature();
        space.Reduce(space.CurvedStep, column);
        factor.SolveTransposed(column);
        double rest = curvature - Dense.Dot(column, column), least = Flat * Math.Max(Math.Abs(curvature), gradientSize);
        factor.Append(column, Math.Sqrt(Math.Max(Math.Abs(rest), least)));
    }
}
