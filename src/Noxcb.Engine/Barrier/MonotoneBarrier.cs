using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// The interior-point method for a general objective, from given flows. It minimises f − μ·Σ log(gap) for a falling
/// sequence of μ (Fiacco and McCormick), by Newton steps that lead downhill and a line search. That takes more steps
/// than the predictor-corrector, but needs no convexity and stays in the start's own valley.
/// </summary>
/// <remarks>The constants are those that Wächter and Biegler recommend, for a gradient of at most 100.</remarks>
internal sealed class MonotoneBarrier : IBarrier, IRunningPhase
{
    public const double UsualWeight = 0.1;

    private const int MostIterations = 10_000;

    /// <summary>
    /// Nonlinear rows can keep the steps short for ever, and the active set often does better from there.
    /// </summary>
    private const int MostFilterIterations = 1000;

    /// <summary>The objective's unit is chosen so that the first gradient lies between these.</summary>
    private const double LeastGradient = 1e-4, MostGradient = 100;

    /// <summary>A least-squares estimate of the prices is dropped if it passes this many units.</summary>
    private const double LargestFirstPrice = 1e3;

    /// <summary>A subproblem is solved once its error is this many times μ.</summary>
    private const double SubproblemError = 10;

    /// <summary>μ then falls by this factor or to this power, whichever is more.</summary>
    private const double Fall = 0.2, Power = 1.5;

    /// <summary>The last μ, summed over the bounds, and the last dual residual, as shares of the objective.</summary>
    private const double FinalShare = 1e-10;

    private const double ToBoundary = 0.99;
    private const double SufficientDecrease = 1e-4;
    private const int MostHalvings = 60;

    /// <summary>Below this primal error, a step must lower the barrier function.</summary>
    private const double NearlyFeasible = 1e-7;

    /// <summary>Above it, a step may raise the objective by up to this many times its size.</summary>
    private const double MostRise = 1e5;

    private const double ValueRounding = 1e-14;

    /// <summary>A step that promises less than this share of the objective is idle.</summary>
    private const double IdleShare = 1e-13;

    /// <summary>Flows beyond this many times their natural size are running away.</summary>
    private const double Runaway = 1e20;

    private readonly BarrierForm form;
    private readonly WorkingObjective objective;
    private readonly Budget budget;
    private readonly double[] start;
    private readonly Hessian? hessian;
    private readonly AugmentedSystem system;
    private readonly double[] trial;
    private readonly double[] forces;
    private readonly FilterSearch? filter;
    private double unit;
    private double weight;
    private double leastDualResidual = double.PositiveInfinity;

    public MonotoneBarrier(
        BarrierForm form, AugmentedPattern pattern, WorkingObjective objective, double[] start, Budget budget)
    {
        this.form = form;
        this.objective = objective;
        this.start = start;
        this.budget = budget;
        hessian = objective.CreateHessianIfCurved();
        system = new AugmentedSystem(form, pattern, hessian, budget.Tally.Brake);
        Point = new InteriorPoint(form, objective);
        Step = new NewtonStep(form);
        trial = form.NewVector();
        forces = form.NewVector();
        if (form.Tangents is not null) filter = new FilterSearch(form, objective, system, Point);
    }

    public InteriorPoint Point { get; }

    public NewtonStep Step { get; }

    /// <summary>The first μ, in the objective's unit.</summary>
    public double FirstWeight { get; init; } = UsualWeight;

    /// <summary>Another method's point on the same form, to go on from with its prices and its μ.</summary>
    public InteriorPoint? Resumed { get; init; }

    private double Size => Math.Max(Math.Abs(Point.Value), Math.Min(unit, 1) / MostGradient);

    private double LastWeight => FinalShare * Size / Point.BoundCount;

    public Ending Run()
    {
        budget.Begin(SolvePhase.Barrier, this);
        var ending = Begin() ? Iterate() : Ending.Stalled;
        budget.End();
        return ending;
    }

    public SolveProgress Describe() => Point.Describe();

    public Outcome? Snapshot() => Crossover.ToResumeFrom(Point, form);

    /// <summary>Returns false if the start lies outside the objective's domain.</summary>
    private bool Begin()
    {
        if (Resumed is null) StartingPoint.PlaceNear(start, Point, form);
        else Point.CopyFrom(Resumed);
        if (double.IsNaN(Point.Value)) return false;
        double gradient = Dense.LargestMagnitude(Point.Gradient);
        unit = gradient == 0 ? 1 : gradient / Math.Clamp(gradient, LeastGradient, MostGradient);
        weight = Resumed is null ? FirstWeight * unit : Math.Max(LastWeight, Point.Gap / Point.BoundCount);
        system.ShiftUnit = unit;
        if (Resumed is not null) return true;
        TensorPrimitives.Abs<double>(Point.Lower.Signs, Point.Lower.Duals);
        TensorPrimitives.Abs<double>(Point.Upper.Signs, Point.Upper.Duals);
        TensorPrimitives.Multiply(Point.Lower.Duals, unit, Point.Lower.Duals);
        TensorPrimitives.Multiply(Point.Upper.Duals, unit, Point.Upper.Duals);
        Point.Evaluate();
        if (filter is not null) EstimatePrices();
        return true;
    }

    /// <summary>
    /// Nonlinear rows have no curvature without prices, so the first are those that best fit the gradient.
    /// </summary>
    private void EstimatePrices()
    {
        system.Factor(Point.FreeMask);
        TensorPrimitives.Negate<double>(Point.Gradient, forces);
        TensorPrimitives.Add<double>(forces, Point.Lower.Duals, forces);
        TensorPrimitives.Subtract<double>(forces, Point.Upper.Duals, forces);
        system.Project(forces, [], trial, Point.Prices);
        if (!(Dense.LargestMagnitude(Point.Prices) <= LargestFirstPrice * unit)) Array.Clear(Point.Prices);
        Point.Evaluate();
    }

    private Ending Iterate()
    {
        int idleSteps = 0;
        for (int iteration = 0; iteration < (filter is null ? MostIterations : MostFilterIterations); iteration++)
        {
            // Two steps that gain nothing end a subproblem too: its error has reached the rounding.
            for (bool isIdle = idleSteps >= 2; isIdle || IsSubproblemSolved(); isIdle = false)
            {
                if (weight <= LastWeight) return Point.PrimalError < 1e-5 ? Ending.Partial : Ending.Stalled;
                weight = Math.Max(LastWeight / 2, Math.Min(Fall * weight, unit * Math.Pow(weight / unit, Power)));
                idleSteps = 0;
                filter?.Clear();
                leastDualResidual = double.PositiveInfinity;
            }

            if (!budget.AllowAnotherIteration()) return budget.Refusal;
            idleSteps = Advance() ? 0 : idleSteps + 1;
            if (filter?.IsBlocked == true && Point.PrimalError > NearlyFeasible) break;
            if (!(Dense.LargestMagnitude(Point.Values) < Runaway * form.Problem.FlowScale)) break;
        }

        return Ending.Stalled;
    }

    private bool IsSubproblemSolved()
    {
        double allowed = SubproblemError * weight;
        double dualLimit = weight <= LastWeight ? FinalShare * Math.Min(unit, 1) : allowed;
        return Point.LargestDualResidual <= dualLimit
            && Point.PrimalError <= Math.Max(allowed / unit, FinalShare)
            && Math.Max(Point.Lower.LargestProduct(), Point.Upper.LargestProduct()) <= weight + allowed;
    }

    /// <summary>Takes a step, and returns whether it gained anything beyond rounding.</summary>
    private bool Advance()
    {
        if (hessian is not null) objective.EvaluateHessian(hessian);
        system.Factor(Point);
        Point.Lower.AimAt(weight, Step.Lower);
        Point.Upper.AimAt(weight, Step.Upper);
        Step.Solve(Point, system, forces, accuracy: 0);
        if (!Step.IsFinite) return false;

        double share = Math.Max(ToBoundary, 1 - Math.Max(weight / unit, FinalShare));
        var lengths = Step.Reach.Scaled(share);
        double slope = Dense.Dot(Point.Gradient, Step.Primal)
            - (weight * (Point.Lower.LogSlope(Step.Primal) + Point.Upper.LogSlope(Step.Primal)));
        double primalError = Point.PrimalError, length;
        if (filter is null)
        {
            length = SearchLine(lengths.Primal, slope);
            Point.Move(Step, lengths with { Primal = length });
        }
        else length = filter.Move(Step, new(weight, unit, slope, share));

        Point.KeepDualsNear(weight);
        bool isRecord = Point.LargestDualResidual < leastDualResidual / 2;
        if (isRecord) leastDualResidual = Point.LargestDualResidual;
        return isRecord
            || -length * slope > IdleShare * Size
            || (Point.PrimalError > FinalShare && Point.PrimalError < (1 - SufficientDecrease) * primalError);
    }

    /// <summary>
    /// The constraints are linear, so any step brings them nearer. Until they hold, it only has to stay in the domain.
    /// </summary>
    private double SearchLine(double length, double slope)
    {
        bool mustDescend = Point.PrimalError <= NearlyFeasible && slope < 0;
        for (int halving = 0; halving < MostHalvings; halving++, length /= 2)
        {
            TensorPrimitives.MultiplyAdd(Step.Primal, length, Point.Values, trial);
            double rise = objective.Evaluate(trial, forces) - Point.Value - (weight * Point.LogChange(Step, length));
            double allowed = mustDescend ? SufficientDecrease * length * slope : MostRise * Math.Max(Size, unit);
            if (rise <= allowed + (ValueRounding * Math.Abs(Point.Value))) return length;
        }

        return 0;
    }
}
