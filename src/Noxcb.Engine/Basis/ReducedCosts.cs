using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Basis;

/// <summary>The costs in force and their reduced costs, which pivots keep up to date.</summary>
internal sealed class ReducedCosts(BasicSolution solution)
{
    private const double PriceRounding = 2e-14;

    private readonly WorkVector prices = solution.Basis.NewVector();

    public RowProduct Row { get; } = new(solution.Problem, solution.Basis.Key);

    /// <summary>The cost of each variable, with any perturbation.</summary>
    public double[] Costs { get; } = solution.Problem.NewVector();

    public double[] Values { get; } = solution.Problem.NewVector();

    /// <summary>The error that rounding in the prices alone can put into a reduced cost.</summary>
    public double Noise { get; private set; }

    public ReadOnlySpan<double> Prices => prices.Values;

    /// <summary>The size of a small cost.</summary>
    public double Scale { get; private set; } = 1;

    /// <summary>How far a reduced cost may take the wrong sign.</summary>
    public double Tolerance { get; set; }

    public void SetScale(double scale)
    {
        Scale = scale;
        Tolerance = solution.Problem.Options.OptimalityTolerance * scale;
    }

    /// <summary>Whether updated factors have left a basic variable a reduced cost, which should be zero.</summary>
    public bool HasDrifted()
    {
        double limit = Math.Max(Tolerance, Noise);
        foreach (int variable in solution.Basis.Variables.AsSpan(0, solution.Basis.End))
        {
            if (variable >= 0 && Math.Abs(Values[variable]) > limit) return true;
        }

        return false;
    }

    public void Recompute()
    {
        solution.ComputePrices(Costs, prices);
        Row.Compute(prices);
        TensorPrimitives.Subtract(Costs, Row.Entries.Values, Values);
        Noise = PriceRounding * Dense.LargestMagnitude(prices.Values);
    }

    /// <summary>Changes a nonbasic variable's cost so that its reduced cost takes the given value.</summary>
    public void Shift(int variable, double reducedCost)
    {
        Costs[variable] += reducedCost - Values[variable];
        Values[variable] = reducedCost;
    }

    public double StepTo(int entering) => Values[entering] / Row.Entries[entering];

    /// <summary>Subtracts the multiple of the pivot row that clears the entering variable's reduced cost.</summary>
    public void Update(int entering, int leaving)
    {
        var values = Values;
        double step = StepTo(entering);
        if (step != 0) Row.Entries.AddTo(values, -step);
        values[entering] = 0;
        values[leaving] = -step;
    }
}
