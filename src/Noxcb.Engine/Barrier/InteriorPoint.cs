using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>A point strictly within its bounds, with prices and duals, and how far it is from optimal.</summary>
internal sealed class InteriorPoint : INearOptimum
{
    private readonly BarrierForm form;
    private readonly WorkingObjective objective;
    private readonly double[] residuals;
    private double leastCost;

    public InteriorPoint(BarrierForm form, WorkingObjective objective)
    {
        this.form = form;
        this.objective = objective;
        Values = form.NewVector();
        Gradient = form.NewVector();
        ReducedCosts = form.NewVector();
        Curvatures = form.NewVector();
        residuals = form.NewVector();
        Prices = form.NewPrices();
        PrimalResidual = form.NewPrices();
        Lower = new BoundSide(form, form.Problem.Lower, 1);
        Upper = new BoundSide(form, form.Problem.Upper, -1);
        FreeMask = form.NewFreeMask();
    }

    public double[] Values { get; }

    public double[] Prices { get; }

    public BoundSide Lower { get; }

    public BoundSide Upper { get; }

    /// <summary>1 for each variable that can move, and 0 for the others.</summary>
    public double[] FreeMask { get; }

    public double Value { get; private set; }

    public double[] Gradient { get; }

    public double[] ReducedCosts { get; }

    public double[] PrimalResidual { get; }

    /// <summary>The second derivative of the barrier terms by each variable.</summary>
    public double[] Curvatures { get; }

    /// <summary>The sum of gap × dual over all bounds.</summary>
    public double Gap { get; private set; }

    public int BoundCount => Math.Max(1, Lower.Count + Upper.Count);

    /// <summary>The largest primal residual of a constraint, relative to the flows.</summary>
    public double PrimalError { get; private set; }

    /// <summary>The largest reduced cost that no dual explains, relative to the gradient.</summary>
    public double DualError { get; private set; }

    public double LargestDualResidual { get; private set; }

    public double GapError { get; private set; }

    public double Error => Math.Max(PrimalError, Math.Max(DualError, GapError));

    /// <summary>
    /// Whether the gap, with what the primal residual is worth at these prices, is small beside the objective itself.
    /// The barrier measures it beside the costs, which says little where they cancel.
    /// </summary>
    public bool MayStand
    {
        get
        {
            double error = Gap;
            for (int row = 0; row < PrimalResidual.Length; row++) error += Math.Abs(PrimalResidual[row] * Prices[row]);
            return error <= 0.5 * Tolerances.Proof * Math.Max(1, Math.Abs(Value));
        }
    }

    /// <summary>A variable is at a bound if the barrier's curvature there is large.</summary>
    public VariableState StateOf(int variable)
    {
        if (FreeMask[variable] == 0) return VariableState.AtLower;
        if (Curvatures[variable] < Scales.Cost / Scales.Flow) return VariableState.Superbasic;
        return Lower.Duals[variable] * Upper.Gaps[variable] > Upper.Duals[variable] * Lower.Gaps[variable]
            ? VariableState.AtLower
            : VariableState.AtUpper;
    }

    /// <summary>The mean size of a flow, and of the gradient where there is flow.</summary>
    public (double Flow, double Cost) Scales { get; private set; }

    /// <summary>
    /// A free variable gets a little of the curvature that a bound at its own distance from zero would give: this,
    /// over the square of that distance.
    /// </summary>
    public double Pull => 0.01 * Math.Max(Gap / BoundCount, 1e-12 * Scales.Flow * Scales.Cost);

    public SolveProgress Describe() => new()
    {
        Objective = Value,
        Infeasibility = TensorPrimitives.SumOfMagnitudes<double>(PrimalResidual),
    };

    /// <summary>Keeps the barrier's curvature from straying far from that of its own logarithms.</summary>
    public void KeepDualsNear(double weight)
    {
        if (Lower.KeepDualsNear(weight) | Upper.KeepDualsNear(weight)) Evaluate();
    }

    /// <summary>Brings everything else up to date with the values, prices and duals.</summary>
    public void Evaluate()
    {
        form.MoveTo(this);
        Value = objective.Evaluate(Values, Gradient);
        form.ComputePrimalResidual(Values, form.RightSides, PrimalResidual);
        form.MultiplyTransposed(Prices, ReducedCosts);
        TensorPrimitives.Subtract(Gradient, ReducedCosts, ReducedCosts);
        TensorPrimitives.Multiply(ReducedCosts, FreeMask, residuals);
        Array.Clear(Curvatures);
        Lower.AddTo(Curvatures, residuals);
        Upper.AddTo(Curvatures, residuals);
        Gap = Dense.Dot(Lower.Gaps, Lower.Duals) + Dense.Dot(Upper.Gaps, Upper.Duals);
        MeasureErrors();
    }

    public void CopyFrom(InteriorPoint other)
    {
        other.Values.CopyTo(Values, 0);
        other.Prices.CopyTo(Prices, 0);
        foreach (var (side, source) in ((BoundSide, BoundSide)[])[(Lower, other.Lower), (Upper, other.Upper)])
        {
            source.Gaps.CopyTo(side.Gaps, 0);
            source.Duals.CopyTo(side.Duals, 0);
        }

        Evaluate();
    }

    public double GapAfter(NewtonStep step, StepLengths lengths) =>
        Lower.SumProducts(step.Lower, step.Primal, lengths) + Upper.SumProducts(step.Upper, step.Primal, lengths);

    public double LogChange(NewtonStep step, double length) =>
        Lower.LogChange(step.Primal, length) + Upper.LogChange(step.Primal, length);

    public void Move(NewtonStep step, StepLengths lengths)
    {
        Dense.AddScaled(step.Primal, lengths.Primal, Values);
        Dense.AddScaled(step.Prices, lengths.Dual, Prices);
        Lower.Move(step.Lower, step.Primal, lengths);
        Upper.Move(step.Upper, step.Primal, lengths);
        Evaluate();
    }

    /// <summary>The first point's sizes set floors, since an optimum may have no flow or no gradient at all.</summary>
    private void MeasureErrors()
    {
        Vector256<double> flows = default, terms = default;
        for (int k = 0; k < Values.Length; k += Lanes.Width)
        {
            flows += Vector256.Abs(Values.Load(k));
            terms += Vector256.Abs(Values.Load(k) * Gradient.Load(k));
        }

        double total = Vector256.Sum(flows) + form.Problem.FlowScale;
        double cost = Vector256.Sum(terms) / total;
        if (leastCost == 0) leastCost = 1e-6 * Math.Min(Tolerances.CostScale(Gradient), 1);
        Scales = (total / Values.Length, Math.Max(cost, leastCost));
        PrimalError = Dense.LargestMagnitude(PrimalResidual) / Math.Max(form.Problem.FlowScale, Scales.Flow);
        LargestDualResidual = Dense.LargestMagnitude(residuals);
        DualError = LargestDualResidual / Math.Max(Scales.Cost, Dense.LargestMagnitude(Gradient));
        GapError = Gap / (total * Scales.Cost);
    }
}
