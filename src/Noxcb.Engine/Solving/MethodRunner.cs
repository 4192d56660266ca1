using Noxcb.Engine.ActiveSet;
using Noxcb.Engine.Barrier;
using Noxcb.Engine.Basis;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Simplex;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Takes a working model from a basis to its end, by the active set, the barrier, or one and then the other.
/// </summary>
internal sealed class MethodRunner
{
    private readonly WorkingModel working;
    private readonly SolverOptions options;
    private readonly SolveControl control;
    private readonly Problem problem;
    private readonly MethodChoice choice;

    public MethodRunner(WorkingModel working, SolverOptions options, SolveControl control)
    {
        this.working = working;
        this.options = options;
        this.control = control;
        problem = new Problem(working.Model, options, control.Tally);
        working.Objective.Tally = control.Tally;
        choice = new MethodChoice(problem, working.Objective);
    }

    public SolveMethod Method { get; private set; } = SolveMethod.ActiveSet;

    /// <summary>Phase 0 with gains takes full pivots, so it too gives way to the barrier.</summary>
    public Candidate SolveWithGains(LinearCosts costs, Action<Candidate> afterPhase0)
    {
        control.MustYield = options.Method switch
        {
            SolveMethod.Barrier => () => choice.Form is not null,
            SolveMethod.Auto => () => choice.BarrierCostsLessThan(choice.WorkOfPivots(control.Iterations.Phase0) / 2),
            _ => null,
        };
        var network = GeneralisedNetwork.Solve(working.Model, costs, options, control);
        control.MustYield = null;
        afterPhase0(network);
        if (network.Status == SolveStatus.Optimal) return SolveFromNetwork(network, costs);
        return RunBarrierIfYielded(network, costs);
    }

    /// <summary>From phase 0's optimum, the method is the one asked for or the one forecast to be faster.</summary>
    public Candidate SolveFromNetwork(Candidate network, LinearCosts costs)
    {
        if (options.Method != SolveMethod.Barrier && Totals.Find(problem, working.Objective, costs) is { } totals)
        {
            network = network with { Point = totals.MakeBasic(network.Point) };
            if (CycleDescent.TryRun(totals, working.Objective, network, control) is { } spread)
            {
                if (spread.Status == SolveStatus.Limit) return spread;
                return SolveFromBasis(spread.Point, working.Linearise(spread.Point.Flows));
            }
        }

        bool wantsBarrier = options.Method == SolveMethod.Auto
            ? choice.BarrierCostsLessThan(choice.ForecastActiveSet(network.Point.Flows))
            : options.Method == SolveMethod.Barrier;
        return wantsBarrier ? RunBarrier(network, costs) : SolveFromBasis(network.Point, costs);
    }

    /// <summary>
    /// The active set gives way once it has cost twice what the barrier would, which bounds the price of a wrong
    /// forecast.
    /// </summary>
    public Candidate SolveFromBasis(Checkpoint start, LinearCosts costs)
    {
        var solution = new BasicSolution(problem, start);
        if (options.Method != SolveMethod.ActiveSet)
        {
            control.MustYield = () => choice.BarrierCostsLessThan(solution.Basis.Work / 2);
        }

        var end = RunActiveSet(solution, costs.SlopesAt(start.Flows), afterCrossover: false);
        control.MustYield = null;
        return RunBarrierIfYielded(end, costs);
    }

    /// <summary>From a point that should be optimal already, with basic variables to spare.</summary>
    public Candidate SolveFromFace(Checkpoint start, LinearCosts costs) =>
        RunActiveSet(new BasicSolution(problem, start, Crossover.SmallestPivot), costs.Slopes, afterCrossover: true);

    /// <summary>A limit that the user did not set means that the active set gave way.</summary>
    private Candidate RunBarrierIfYielded(Candidate end, LinearCosts costs) =>
        end.Status == SolveStatus.Limit && control.StopReason is null ? RunBarrier(end, costs) : end;

    /// <summary>
    /// Where the barrier fails, as on any infeasible or unbounded model, the active set goes on from before it.
    /// </summary>
    private Candidate RunBarrier(Candidate before, LinearCosts costs)
    {
        if (choice.Form is { } form)
        {
            var barrier = new BarrierMethod(form, working.Objective, before, options, control);
            bool converged = barrier.Run();
            if (converged || control.StopReason is not null) Method = SolveMethod.Barrier;
            if (control.StopReason is not null) return barrier.Snapshot(SolveStatus.Limit);
            if (converged && !options.Crossover && Crossover.MaySkip(barrier.Point))
            {
                return Crossover.Skip(barrier.Point, problem);
            }

            if (converged)
            {
                var solution = Crossover.ToBasis(barrier.Point, problem, control);
                return RunActiveSet(solution, barrier.Point.Gradient.AsSpan(0, problem.ArcCount), afterCrossover: true);
            }
        }

        return RunActiveSet(
            new BasicSolution(problem, before.Point), costs.SlopesAt(before.Point.Flows), afterCrossover: false);
    }

    private Candidate RunActiveSet(BasicSolution solution, ReadOnlySpan<double> costs, bool afterCrossover)
    {
        var linear = new LinearPhase(solution, costs, options, control);
        if (working.Objective.IsLinear) return afterCrossover ? linear.OptimizeToVertex() : linear.Optimize();
        return linear.MakeFeasible() ?? NonlinearPhase.Optimize(solution, working, options, control);
    }
}
