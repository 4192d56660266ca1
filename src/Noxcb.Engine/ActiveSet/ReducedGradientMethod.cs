using System.Numerics.Tensors;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// The Murtagh–Saunders active-set method (thesis A3.1), from a feasible point. It minimises over the superbasic
/// variables while the basic ones keep the constraints, and changes those sets as bounds are met and prices invite.
/// </summary>
internal sealed class ReducedGradientMethod : IRunningPhase
{
    /// <summary>Flows this many times their natural size call for a search for a ray.</summary>
    private const double Suspicious = 1e5;

    /// <summary>Flows this many times their natural size are taken to be running away.</summary>
    private const double Runaway = 1e12;

    private readonly BasicSolution solution;
    private readonly SolverOptions options;
    private readonly SolveControl control;
    private readonly LocalModel model;
    private readonly NullSpace space;
    private readonly ReducedCosts reducedCosts;
    private readonly SuperbasicPricing pricing;
    private readonly QuasiNewton quasiNewton;
    private readonly TruncatedNewton truncatedNewton;
    private readonly BentPath path;
    private readonly LineSearch lineSearch;
    private readonly ProjectedSearch? projectedSearch;
    private readonly BasicSlacks? basicSlacks;
    private readonly double[] gradient;
    private readonly double[] newGradient;
    private bool usesQuasiNewton = true;
    private bool usedFactor;

    public ReducedGradientMethod(
        BasicSolution solution, WorkingObjective objective, SolverOptions options, SolveControl control)
    {
        this.solution = solution;
        this.options = options;
        this.control = control;
        model = new LocalModel(solution.Problem, objective);
        space = new NullSpace(solution, model);
        reducedCosts = new ReducedCosts(solution);
        pricing = new SuperbasicPricing(solution, reducedCosts);
        quasiNewton = new QuasiNewton(space);
        truncatedNewton = new TruncatedNewton(solution, space, model);
        path = new BentPath(solution, space, model, quasiNewton);
        lineSearch = new LineSearch(solution.Problem, objective);
        if (options.LineSearch == LineSearchRule.Bertsekas)
        {
            projectedSearch = new ProjectedSearch(solution, space, model, objective);
        }

        if (options.BasicSlacks) basicSlacks = new BasicSlacks(solution);
        gradient = space.NewVector();
        newGradient = space.NewVector();
    }

    public double[] Gradient => model.Gradient;

    /// <summary>Whether the last run stopped because rounding had carried the point outside its bounds.</summary>
    public bool LostFeasibility { get; private set; }

    /// <summary>Whether the last run took a step.</summary>
    public bool HasMoved { get; private set; }

    /// <param name="hasRay">
    /// Decides, at some cost, whether the objective falls without end along a straight ray.
    /// </param>
    public SolveStatus Run(Func<bool> hasRay)
    {
        LostFeasibility = false;
        HasMoved = false;
        quasiNewton.Reset();
        Evaluate();
        while (!double.IsNaN(model.Value) && !pricing.IsStuck)
        {
            if (!pricing.Price(Tolerance())) return SolveStatus.Optimal;
            if (!control.AllowAnotherIteration()) return SolveStatus.Limit;
            HasMoved = true;
            ChooseDirection();
            if (projectedSearch?.TryStep(path.Direction.AsSpan(0, space.Size), quasiNewton) == true)
            {
                Arrive(metBound: true);
            }
            else if (!path.Follow() || HasRunAway(hasRay)) return SolveStatus.Unbounded;
            else AcceptPath();
            if (LostFeasibility) break;
        }

        return SolveStatus.Numerical;
    }

    public SolveProgress Describe() => solution.Describe(model.Value);

    public Candidate Snapshot(SolveStatus status) =>
        solution.ToCandidate(status, model.Gradient) with
        {
            Ray = status == SolveStatus.Unbounded ? space.Step[..solution.Problem.ArcCount] : [],
        };

    private void Evaluate()
    {
        model.MoveTo(solution.Values);
        model.Gradient.CopyTo(reducedCosts.Costs, 0);
        reducedCosts.Recompute();
    }

    /// <summary>
    /// Relative to the gradient's mean over the flows, which bounds the error in the objective, and at most a tenth of
    /// what the thesis's (5.29) allows at its default precision.
    /// </summary>
    private double Tolerance()
    {
        var flows = solution.Values.AsSpan(0, solution.Problem.ArcCount);
        double weighted = 0, total = 0;
        for (int arc = 0; arc < flows.Length; arc++)
        {
            weighted = weighted + Math.Abs(flows[arc] * model.Gradient[arc]);
            total = total + Math.Abs(flows[arc]);
        }

        double scale = Math.Max(weighted, 1e-2 * Math.Max(Math.Abs(model.Value), 1e-3))
            / Math.Max(total, solution.Problem.FlowScale);
        double priceScale = Math.Max(
            1, TensorPrimitives.SumOfMagnitudes(reducedCosts.Prices) / Math.Sqrt(solution.Basis.Key.End));
        return Math.Max(Math.Min(options.OptimalityTolerance * scale, 1e-7 * priceScale), reducedCosts.Noise);
    }

    private void ChooseDirection()
    {
        int size = space.Size;
        var reduced = GatherGradient(gradient);
        Span<double> direction = path.Direction.AsSpan(0, size), weights = path.Weights.AsSpan(0, size);

        // The factor is costly to rebuild, so a size that hovers round the limit should not switch every time.
        usesQuasiNewton = options.Direction == DirectionRule.Auto
            && size <= options.QuasiNewtonLimit / (usesQuasiNewton ? 1 : 2);

        // A good factor solves a subspace in a few steps. If it has not, the curvature is flat, negative or changing.
        int freeSteps = pricing.StepsInSubspace;
        bool isFactorGood = freeSteps < (model.IsExact ? 2 : 6);
        bool isForced = options.Direction == DirectionRule.QuasiNewton;
        if (isForced && freeSteps % 10 == 9) quasiNewton.Reset();
        usedFactor = isForced || (usesQuasiNewton && isFactorGood);
        if (usedFactor)
        {
            quasiNewton.ComputeDirection(reduced, direction);
            weights.Fill(1);
            usedFactor = Dense.Dot(reduced, direction) is < 0 and > double.NegativeInfinity;
        }

        solution.Problem.Tally[usedFactor ? Counted.QuasiNewtonSteps : Counted.TruncatedNewtonSteps]++;
        if (usedFactor) return;

        // Accuracy pays only once the active set has stopped changing.
        quasiNewton.Reset();
        bool allowsFactor = freeSteps >= (size > 200 ? 1 : 2) || (size > 200 && pricing.IsCrawling);
        var effort = new TruncatedNewton.Effort(
            20 << Math.Min(2 * freeSteps, 8), freeSteps > 0 ? 0.01 : 0.1, allowsFactor);
        truncatedNewton.ComputeDirection(reduced, direction, weights, effort);
    }

    private void AcceptPath()
    {
        bool metBound = path.Stopped.Count > 0;
        double share = model.IsExact ? 1 : lineSearch.Search(model, solution.Values);
        if (share < 1) FreeStoppedVariables();
        Arrive(metBound);
        if (metBound || model.IsExact || !usedFactor) return;
        int size = space.Size;
        quasiNewton.Learn(
            path.Direction.AsSpan(0, size), share * path.Length, gradient.AsSpan(0, size), newGradient.AsSpan(0, size));
    }

    /// <summary>Brings the factors, the gradient and the record of progress up to date after a step.</summary>
    private void Arrive(bool metBound)
    {
        if (basicSlacks?.Restore() == true) quasiNewton.Reset();
        if (solution.Basis.WantsFactorisation)
        {
            LostFeasibility = solution.Refactor()
                || solution.MeasureViolations().Largest > 10 * solution.Problem.PrimalTolerance;
        }

        Evaluate();

        pricing.RecordStep(model.Value, Dense.LargestMagnitude(GatherGradient(newGradient)), metBound);
    }

    /// <summary>The line search has stepped back from the bounds that the path met.</summary>
    private void FreeStoppedVariables()
    {
        foreach (int variable in path.Stopped)
        {
            double bound = solution.States[variable] == VariableState.AtLower
                ? solution.Lower[variable]
                : solution.Upper[variable];
            if (Math.Abs(solution.Values[variable] - bound) > solution.Problem.PrimalTolerance)
            {
                solution.SetState(variable, VariableState.Superbasic);
            }
        }
    }

    private bool HasRunAway(Func<bool> hasRay)
    {
        double size = Dense.LargestMagnitude(solution.Values) / Math.Max(1, solution.Problem.FlowScale);
        return ((size > Suspicious || pricing.StepsInSubspace > 50) && hasRay())
            || (size > Runaway && path.Stopped.Count == 0);
    }

    private Span<double> GatherGradient(double[] target)
    {
        var superbasics = space.Superbasics;
        for (int k = 0; k < superbasics.Length; k++) target[k] = reducedCosts.Values[superbasics[k]];
        return target.AsSpan(0, superbasics.Length);
    }
}
