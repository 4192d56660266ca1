using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Backtracks from a proposed point towards the model's centre until the objective has fallen enough (Armijo).
/// Each trial comes from a cubic fit, kept well inside the interval.
/// </summary>
internal sealed class LineSearch(Problem problem, WorkingObjective objective)
{
    private const double SufficientDecrease = 1e-4;
    private const double ValueRounding = 1e-13;
    private const int MostTrials = 40;

    private readonly double[] move = problem.NewVector();
    private readonly double[] gradient = problem.NewVector();

    /// <summary>Moves the point back as far as needed, and returns the share of the move that is left.</summary>
    public double Search(LocalModel model, double[] point)
    {
        var change = move.AsSpan(0, problem.FirstRoot);
        TensorPrimitives.Subtract(point.AsSpan(0, change.Length), model.Center.AsSpan(0, change.Length), change);
        double startSlope = Dense.Dot(change, model.Gradient), share = 1;
        if (!(startSlope < 0)) return 1;
        for (int trial = 0; share > 0; trial++)
        {
            double rise = objective.Evaluate(point, gradient) - model.Value, slope = Dense.Dot(change, gradient);

            // Once the values differ only by rounding, the slopes still tell whether the step helps (Hager and Zhang).
            bool isLevel = rise <= ValueRounding * Math.Abs(model.Value) && slope <= -0.8 * startSlope;
            if (rise <= SufficientDecrease * share * startSlope || isLevel) break;
            share = trial < MostTrials ? share * Interpolate(rise, share * startSlope, share * slope) : 0;
            TensorPrimitives.MultiplyAdd(change, share, model.Center.AsSpan(0, change.Length), point);
        }

        return share;
    }

    /// <summary>The minimum on (0, 1) of the cubic with this rise and these slopes at its ends.</summary>
    private static double Interpolate(double rise, double startSlope, double endSlope)
    {
        double middle = startSlope + endSlope - (3 * rise);
        double root = Math.Sqrt((middle * middle) - (startSlope * endSlope));
        double minimum = 1 - ((endSlope + root - middle) / (endSlope - startSlope + (2 * root)));
        return double.IsFinite(minimum) ? Math.Clamp(minimum, 0.1, 0.7) : 0.1;
    }
}
