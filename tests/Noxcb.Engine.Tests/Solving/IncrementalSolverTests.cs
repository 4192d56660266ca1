using Noxcb.Engine.Generators;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Tests.Solving;

public class IncrementalSolverTests
{
    private const int Steps = 12;

    public enum Kind
    {
        Linear,
        Gains,
        Quadratic,
        RowsAlone,
    }

    public static TheoryData<Kind> Kinds => [.. Enum.GetValues<Kind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Each_solve_after_random_changes_agrees_with_a_fresh_one(Kind kind)
    {
        var seen = new HashSet<SolveStatus>();
        Checks.ForSeeds(300, seed =>
        {
            var origin = Draw(kind, seed);
            var builder = new ModelBuilder(origin);
            var solver = new IncrementalSolver(builder, new SolverOptions { Method = (SolveMethod)(seed % 3) });
            var changes = new RandomChanges(seed, changesMatrix: true, kind == Kind.Quadratic);
            var history = new List<Action<ModelBuilder>>();
            var bases = new List<Checkpoint>();
            var result = solver.Solve();
            for (int step = 0; step < Steps; step++)
            {
                bases.Add(solver.Basis);
                for (int count = 0; count <= step % 3; count++)
                {
                    history.Add(changes.Next(builder.Build(), result.Flows));
                    history[^1](builder);
                }

                if ((seed + step) % 5 == 0) solver.Basis = bases[step / 2];
                if ((seed + step) % 7 == 0) StopEarly(solver);
                result = solver.Solve();
                AssertAgrees(Replay(origin, history), result);
                seen.Add(result.Status);
            }
        });
        Assert.Equal(3, seen.Count);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Changes_that_need_no_pivot_cause_no_factorisation(Kind kind)
    {
        int unpivoted = 0;
        Checks.ForSeeds(300, seed =>
        {
            var builder = new ModelBuilder(Draw(kind, seed));
            var solver = new IncrementalSolver(builder);
            var result = solver.Solve();
            var random = new Random(seed);
            for (int step = 0; step < Steps && result.Model.ArcCount > 0; step++)
            {
                var arc = result.Model.Arcs[random.Next(result.Model.ArcCount)];
                if (step % 2 == 0) builder.SetCost(arc.Index, arc.Cost + random.Next(-1, 2));
                else builder.SetBounds(arc.Index, arc.Lower - random.Next(2), arc.Upper + random.Next(2));
                result = solver.Solve();
                if (result.Iterations.Total() > 0 || result.Status != SolveStatus.Optimal) continue;
                Assert.Equal(0, result.Tally[Counted.Factorisations]);
                unpivoted++;
            }
        });
        Assert.True(unpivoted > 1000);
    }

    [Fact]
    public void A_few_pivots_on_a_large_model_cause_no_factorisation()
    {
        var builder = new ModelBuilder(EioUpcCollection.Find("20rmfb3311").Generate());
        var solver = new IncrementalSolver(builder);
        var first = solver.Solve();
        var arc = first.Model.Arcs.Where(arc => first.Flows.Span[arc.Index] > 1).MaxBy(arc => arc.Cost);
        builder.SetBounds(arc.Index, arc.Lower, 0.999 * first.Flows.Span[arc.Index]);

        var second = solver.Solve();

        AssertAgrees(builder.Build(), second);
        Assert.True(second.Objective > first.Objective);
        Assert.InRange(second.Iterations.Total(), 1, 20);
        Assert.Equal(0, second.Tally[Counted.Factorisations]);
    }

    [Theory]
    [InlineData(Kind.Linear)]
    [InlineData(Kind.Gains)]
    [InlineData(Kind.RowsAlone)]
    public void A_cutoff_stops_only_with_a_bound_between_it_and_the_optimum(Kind kind)
    {
        int stopped = 0;
        Checks.ForSeeds(1000, seed =>
        {
            var builder = new ModelBuilder(Draw(kind, seed));
            var solver = new IncrementalSolver(builder);
            var changes = new RandomChanges(seed, changesMatrix: false, isCurved: false);
            var first = solver.Solve();
            for (int count = 0; count < 4; count++) changes.Next(builder.Build(), first.Flows)(builder);
            double sense = first.Model.Maximizes ? -1 : 1, cutoff = first.Objective + (sense * (seed % 3));

            var result = solver.Solve(cutoff);

            Assert.Empty(result.Retries);
            if (result.Status == SolveStatus.Cutoff)
            {
                stopped++;
                Assert.InRange(sense * result.Bound, sense * cutoff, (sense * Solver.Solve(result.Model).Bound) + 1e-7);
                result = solver.Solve();
            }

            AssertAgrees(builder.Build(), result);
        });
        Assert.True(stopped > 20, $"{stopped} stopped");
    }

    [Fact]
    public void A_ratio_is_solved_again_after_a_change()
    {
        // (2x + y + 1) / (x + 3y + 1) with x + y = 4 falls as y grows.
        var builder = new ModelBuilder();
        int source = builder.AddNode(4), sink = builder.AddNode(-4);
        int x = builder.AddArc(source, sink, 0, 9, 2), y = builder.AddArc(source, sink, 0, 9, 1);
        builder.UseFractionalCost(1, 1);
        builder.AddDenominatorTerm(x, 1);
        builder.AddDenominatorTerm(y, 3);
        var solver = new IncrementalSolver(builder);
        Assert.Equal(5.0 / 13, solver.Solve().Objective, 1e-12);
        builder.SetBounds(y, 0, 1);
        Assert.Equal(8.0 / 7, solver.Solve().Objective, 1e-12);
        builder.AddTerm(builder.AddRow(3.5, 9), x, 1);
        Assert.Equal(8.5 / 6, solver.Solve().Objective, 1e-12);
    }

    [Fact]
    public void A_pure_network_with_all_its_costs_changed_goes_to_the_network_simplex()
    {
        var network = EioUpcCollection.Find("20rmfa3241").WithoutRows().Generate();
        var builder = new ModelBuilder(network);
        var solver = new IncrementalSolver(builder);
        solver.Solve();
        foreach (var arc in network.Arcs) builder.SetCost(arc.Index, 1 + (arc.Index * 7919 % 101));

        var result = solver.Solve();

        AssertAgrees(builder.Build(), result);
        Assert.True(result.Iterations.Phase0 > result.Iterations.Phase1);
    }

    [Fact]
    public void A_basis_of_a_larger_model_is_refused()
    {
        var larger = new ModelBuilder();
        larger.AddNode();
        var solver = new IncrementalSolver(new ModelBuilder());
        Assert.Throws<ArgumentException>(() => solver.Basis = Solver.Solve(larger.Build()).Checkpoint);
    }

    private static Model Draw(Kind kind, int seed)
    {
        var source = new RandomModel(seed, size: seed % 10 == 0 ? 40 : 8, hasGains: kind == Kind.Gains)
        {
            Maximizes = seed % 7 == 0,
        };
        var model = source.Planted(curvedShare: kind == Kind.Quadratic ? 0.5 : 0).Model;
        return kind == Kind.RowsAlone ? RandomModel.AsRows(model) : model;
    }

    private static void StopEarly(IncrementalSolver solver)
    {
        var options = solver.Options;
        solver.Options = options with { IterationLimit = 1 };
        solver.Solve();
        solver.Options = options;
    }

    /// <summary>The same changes on a builder that has shared nothing with a solver.</summary>
    private static Model Replay(Model origin, List<Action<ModelBuilder>> history)
    {
        var builder = new ModelBuilder(origin);
        history.ForEach(change => change(builder));
        return builder.Build();
    }

    private static void AssertAgrees(Model model, SolveResult result)
    {
        var fresh = Solver.Solve(model);
        Assert.Equal(fresh.Status, result.Status);
        if (fresh.Status == SolveStatus.Optimal) Checks.Optimum(fresh.Objective, model, result);
        else Checks.Proved(model, result);
    }
}
