using Maphli.Cases;
using Maphli.Networks;
using Maphli.Scheduling;
using Noxcb.Engine;

namespace Maphli.Commitment;

/// <summary>A case with its open states free between 0 and 1, solved again and again as some are fixed.</summary>
internal sealed class Relaxation
{
    /// <summary>A pivot takes about this share of what a solve with no pivot does.</summary>
    private const double SweepsPerPivot = 0.02;

    private readonly AugmentedNetwork network;
    private readonly IncrementalSolver solver;
    private readonly Budget budget;
    private readonly double penalty;
    private readonly State[][] given;
    private readonly int[] arcs;
    private readonly State[] fixings;

    public Relaxation(AugmentedNetwork network, State[][] states, double penalty, Budget budget)
    {
        this.network = network;
        this.penalty = penalty;
        this.budget = budget;
        solver = new IncrementalSolver(network.Builder);

        given = [.. states.Select((series, unit) => series.Select((_, t) => FindState(unit, t)).ToArray())];
        Places =
        [
            .. from unit in given.Index()
               from state in unit.Item.Index()
               where state.Item == State.Open
               select (unit.Index, state.Index),
        ];
        arcs = Array.ConvertAll(Places, place => network.StateOf(place.Unit, place.Interval).Terms[0].Arc);
        fixings = Array.ConvertAll(arcs, _ => State.Open);
    }

    /// <summary>The open states. The other members number them in this order.</summary>
    public (int Unit, int Interval)[] Places { get; }

    /// <summary>
    /// The arcs that its solves have swept, and their pivots, which is a measure of time that repeats.
    /// </summary>
    public double Work { get; private set; }

    public State this[int place]
    {
        get => fixings[place];
        set
        {
            if (fixings[place] == value) return;
            fixings[place] = value;
            network.Builder.SetBounds(arcs[place], value == State.On ? 1 : 0, value == State.Off ? 0 : 1);
        }
    }

    /// <summary>Solves by the dual simplex, which on these rows is faster than the barrier even from afar.</summary>
    public Estimate Solve(double cutoff) => Solve(cutoff, isInterior: false);

    /// <summary>
    /// Solves by the barrier and leaves no basis. That is the faster way once a grid and its water are large.
    /// </summary>
    public Estimate SolveInterior() => Solve(double.PositiveInfinity, isInterior: true);

    /// <summary>All the states, with a value for each open one.</summary>
    public double[][] Spread(double[] values)
    {
        double[][] all = Series.Map(given, state => state == State.On ? 1.0 : 0);
        foreach (var ((unit, interval), value) in Places.Zip(values)) all[unit][interval] = value;
        return all;
    }

    /// <summary>The least times may have settled a state that was open.</summary>
    private State FindState(int unit, int interval) => network.RangeOf(network.StateOf(unit, interval)) switch
    {
        (0, 1) => State.Open,
        var (least, _) => least > 0 ? State.On : State.Off,
    };

    private Estimate Solve(double cutoff, bool isInterior)
    {
        SolveResult result;
        do
        {
            var limits = budget.Limits;
            solver.Options = limits.Method != SolveMethod.Auto ? limits
                : isInterior ? limits with { Method = SolveMethod.Barrier, Crossover = false }
                : limits with { Method = SolveMethod.ActiveSet };
            result = solver.Solve(
                network.IsPricedOut && double.IsFinite(cutoff) ? cutoff - network.ConstantCost : null,
                cancellation: budget.Cancellation);
            long pivots = result.Iterations.Phase1 + result.Iterations.Phase2;
            Work += result.Model.ArcCount * (1 + (SweepsPerPivot * pivots));
        }
        while (result.Status == SolveStatus.Optimal && network.Extend(result, penalty));

        if (result.Status != SolveStatus.Optimal)
        {
            return new Estimate(
                result.Status, result.Status == SolveStatus.Cutoff ? result.Bound + network.ConstantCost : double.NaN);
        }

        return new Estimate(result.Status, result.Objective + network.ConstantCost)
        {
            States = Array.ConvertAll(arcs, arc => result.Flows.Span[arc]),
            ReducedCosts = Array.ConvertAll(arcs, arc => result.ReducedCosts.Span[arc]),
        };
    }
}

/// <summary>A relaxation's outcome. Its value is a bound if the status is optimal, or if it was cut off.</summary>
internal sealed record Estimate(SolveStatus Status, double Value)
{
    public double[] States { get; init; } = [];

    public double[] ReducedCosts { get; init; } = [];
}
