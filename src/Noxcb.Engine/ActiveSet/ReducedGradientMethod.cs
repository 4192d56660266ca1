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
    private const double SuspiciousGrowth = 1e5;

    /// <summary>So do this many steps that meet no bound.</summary>
    private const int SuspiciousSteps = 50;

    /// <summary>Flows this many times their natural size are taken to be running away.</summary>
    private const double RunawayGrowth = 1e12;

    /// <summary>
    /// A good quasi-Newton factor solves a subspace in this many steps: a quadratic's, and any other's.
    /// </summary>
    private const int StepsForQuadratic = 2, StepsForOthers = 6;

    /// <summary>Where quasi-Newton directions are forced, the factor is rebuilt after this many steps.</summary>
    private const int StepsPerRebuild = 10;

    /// <summary>
    /// A basic variable that is this many tolerances outside its bounds sends the point back to phase 1.
    /// </summary>
    private const double MostViolation = 10;

    private readonly BasicSolution solution;
    private readonly SolverOptions options;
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
    private bool hasDiverged;

    public ReducedGradientMethod(BasicSolution solution, WorkingObjective objective)
    {
        this.solution = solution;
        options = solution.Problem.Options;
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

    /// <summary>Takes up the solution as it now stands.</summary>
    public void Restart()
    {
        LostFeasibility = false;
        HasMoved = false;
        quasiNewton.Reset();
        Evaluate();
    }

    public Ending Run(Budget budget)
    {
        for (long step = 0; step < solution.Problem.MostSteps; step++)
        {
            if (double.IsNaN(model.Value) || pricing.IsStuck || LostFeasibility) break;
            if (!pricing.Price(Tolerance())) return Ending.Optimal;
            if (!budget.AllowAnotherIteration()) return budget.Refusal;
            HasMoved = true;
            ChooseDirection();
            if (TryProjectedStep()) continue;
            if (!path.Follow() || HasRunAway()) return Ending.Unbounded;
            bool diverges = BeginsToDiverge();
            AcceptPath();
            if (diverges) return Ending.Diverging;
        }

        return Ending.Stalled;
    }

    public SolveProgress Describe() => solution.Describe(model.Value);

    public Outcome Snapshot() => EndAs(Ending.Stopped);

    public Outcome EndAs(Ending ending) => solution.ToOutcome(ending, model.Gradient) with
    {
        Ray = ending == Ending.Unbounded ? space.Step[..solution.Problem.ArcCount] : [],
    };

    private bool TryProjectedStep()
    {
        if (projectedSearch?.TryStep(path.Direction.AsSpan(0, space.Size), quasiNewton) != true) return false;
        Arrive(metBound: true);
        return true;
    }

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

        // If the factor has not solved the subspace by now, the curvature is flat, negative or changing.
        int freeSteps = pricing.StepsInSubspace;
        bool isFactorGood = freeSteps < (model.IsExact ? StepsForQuadratic : StepsForOthers);
        bool isForced = options.Direction == DirectionRule.QuasiNewton;
        if (isForced && (freeSteps + 1) % StepsPerRebuild == 0) quasiNewton.Reset();
        usedFactor = isForced || (usesQuasiNewton && isFactorGood);
        if (usedFactor)
        {
            quasiNewton.ComputeDirection(reduced, direction);
            weights.Fill(1);
            usedFactor = Dense.Dot(reduced, direction) is < 0 and > double.NegativeInfinity;
        }

        solution.Tally[usedFactor ? Counted.QuasiNewtonSteps : Counted.TruncatedNewtonSteps]++;
        if (usedFactor) return;

        quasiNewton.Reset();
        var effort = TruncatedNewton.Effort.For(size, freeSteps, pricing.IsCrawling);
        truncatedNewton.ComputeDirection(reduced, direction, weights, effort);
    }

    private void AcceptPath()
    {
        bool metBound = path.Stopped.Count > 0;
        double share = model.IsExact ? 1 : lineSearch.Search(model, solution.Values);
        int freeBefore = space.Size;
        if (share < 1) FreeStoppedVariables();

        // Meeting a bound and stepping back from it, as at a kink, opens no new subspace.
        Arrive(metBound && (share == 1 || space.Size < freeBefore + path.Stopped.Count));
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
                || solution.MeasureViolations().Largest > MostViolation * solution.Problem.PrimalTolerance;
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

    private double MeasureGrowth() => Dense.LargestMagnitude(solution.Values) / Math.Max(1, solution.Problem.FlowScale);

    private bool HasRunAway() => path.Stopped.Count == 0 && MeasureGrowth() > RunawayGrowth;

    private bool BeginsToDiverge()
    {
        if (hasDiverged) return false;
        hasDiverged = pricing.StepsInSubspace > SuspiciousSteps || MeasureGrowth() > SuspiciousGrowth;
        return hasDiverged;
    }

    private Span<double> GatherGradient(double[] target)
    {
        var superbasics = space.Superbasics;
        for (int k = 0; k < superbasics.Length; k++) target[k] = reducedCosts.Values[superbasics[k]];
        return target.AsSpan(0, superbasics.Length);
    }
}
