using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>The objective near a point: its value, gradient and Hessian products, exact or by differences.</summary>
internal sealed class LocalModel(Problem problem, WorkingObjective objective)
{
    private const double DifferenceStep = 1e-7;

    private readonly Hessian? hessian = objective.HasHessian ? objective.CreateHessian() : null;
    private readonly double[] forward = objective.HasHessian ? [] : problem.NewVector();
    private readonly double[] backward = objective.HasHessian ? [] : problem.NewVector();
    private readonly double[] backwardGradient = objective.HasHessian ? [] : problem.NewVector();
    private bool hasHessianValues;

    /// <summary>The point of the model, by variable.</summary>
    public double[] Center { get; } = problem.NewVector();

    public double[] Gradient { get; } = problem.NewVector();

    public double Value { get; private set; }

    /// <summary>Whether the quadratic model is the objective itself.</summary>
    public bool IsExact => objective.IsQuadratic;

    public bool HasHessian => hessian is not null;

    /// <summary>Evaluates the objective at a point, and takes that as the centre.</summary>
    public void MoveTo(double[] values)
    {
        Array.Copy(values, Center, problem.FirstRoot);
        Value = objective.Evaluate(Center, Gradient);
        if (hessian is null || (hasHessianValues && IsExact) || double.IsNaN(Value)) return;
        objective.EvaluateHessian(hessian);
        hasHessianValues = true;
    }

    /// <summary>The size of the second derivative by one variable, or 1 for an arc when that is unknown.</summary>
    public double DiagonalOf(int variable) =>
        variable >= problem.ArcCount ? 0 : hessian is null ? 1 : Math.Abs(hessian.Diagonal[variable]);

    public void Multiply(double[] vector, double[] product)
    {
        if (hessian is not null) hessian.Multiply(vector, product);
        else MultiplyByDifferences(vector, product);
    }

    /// <summary>The thesis's (5.6), except that an arc which a bound blocks is differenced backwards.</summary>
    private void MultiplyByDifferences(double[] vector, double[] product)
    {
        int count = problem.ArcCount;
        double largest = Dense.LargestMagnitude(vector.AsSpan(0, count)), weighted = 0, total = 0;
        for (int arc = 0; arc < count; arc++)
        {
            weighted = weighted + Math.Abs(vector[arc] * Center[arc]);
            total = total + Math.Abs(vector[arc]);
        }

        if (largest == 0)
        {
            Array.Clear(product);
            return;
        }

        double step = DifferenceStep * (Math.Min(1, problem.FlowScale) + (weighted / total)) / largest;
        bool anyBlocked = false;
        for (int arc = 0; arc < count; arc++)
        {
            double change = step * vector[arc], moved = Center[arc] + change;
            bool isBlocked = (change < 0 && moved < problem.Lower[arc]) || (change > 0 && moved > problem.Upper[arc]);
            (forward[arc], backward[arc]) = isBlocked ? (Center[arc], Center[arc] - change) : (moved, Center[arc]);
            anyBlocked |= isBlocked;
        }

        objective.Evaluate(forward, product);
        if (anyBlocked) objective.Evaluate(backward, backwardGradient);
        TensorPrimitives.Subtract(product, anyBlocked ? backwardGradient : Gradient, product);
        TensorPrimitives.Divide(product, step, product);
    }
}
