using Noxcb.Engine.FirstOrder;
using Noxcb.Engine.Generators;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.FirstOrder;

public class CurvedGradientTests
{
    /// <summary>The optima are those of data/eio-upc/reference.csv.</summary>
    [Theory]
    [InlineData("22rmfb3132", 84995.5632223)]
    [InlineData("22ggeb4221", 222.355661567)]
    public void A_quadratic_needs_no_other_method_and_ends_on_an_optimal_basis(string name, double optimum)
    {
        var model = EioUpcCollection.Find(name).Generate();
        var result = Solver.Solve(model);

        Checks.Optimum(optimum, model, result);
        Assert.True(result.HasBasis);
        Assert.InRange(result.Iterations.Total() - result.Iterations.Phase0, 0, 3);
        Assert.Equal(0, Solver.Solve(model, warmStart: result.Checkpoint).Iterations.Total());
    }

    /// <summary>
    /// Ten units go by two arcs at x² + 4·y² + k·x·y. Equal slopes give x = 8 for k = 0, and 25/3 for k = 1/2. A
    /// row x ≤ 6 is worth the difference of the slopes there.
    /// </summary>
    [Theory]
    [InlineData(0, 9, 8, 0)]
    [InlineData(0.5, 9, 25.0 / 3, 0)]
    [InlineData(0, 6, 6, 12 - 32)]
    [InlineData(0.5, 6, 6, 14 - 35)]
    public void The_flows_and_prices_get_more_digits_than_a_step_has(double k, double most, double flow, double price)
    {
        var point = Solve(TwoWays(k, most));
        Assert.Equal(flow, point.Values[0], 1e-10);
        Assert.Equal(price, point.Prices[^1], 1e-9);
        Assert.Equal(price < 0 ? VariableState.AtUpper : VariableState.Superbasic, point.StateOf(2));
    }

    [Fact]
    public void A_row_that_cannot_be_met_gives_no_point() => Assert.Null(Solve(TwoWays(0, most: -1)));

    /// <summary>A step carries news one arc further, so a long path gains its digits slowly.</summary>
    [Fact]
    public void A_slow_run_gives_way_to_a_method_that_costs_less_than_what_is_left()
    {
        const int nodes = 3000;
        var builder = new ModelBuilder();
        for (int node = 0; node < nodes; node++) builder.AddNode(node == 0 ? 1 : node == nodes - 1 ? -1 : 0);
        for (int arc = 0; arc < nodes - 1; arc++)
        {
            builder.AddQuadraticCost(builder.AddArc(arc, arc + 1, 0, 2, 0), arc, 1);
        }

        var model = builder.Build();
        var brake = new Brake();
        var asked = new List<(double Ahead, double Done)>();
        var method = new HybridGradient(new Problem(model, new SolverOptions()), CostsOf(model), brake);

        Assert.Null(method.Solve(tolerance: 1e-12, mustGiveWay: ahead =>
        {
            asked.Add((ahead, brake.Work));
            return ahead > 2 * brake.Work;
        }));
        var (ahead, done) = Assert.Single(asked);
        Assert.True(ahead > 2 * done);
    }

    [Theory]
    [InlineData(1.5)]
    [InlineData(-5)]
    public void Strong_couplings_are_left_to_other_methods(double k) => Assert.Null(CostsOf(TwoWays(k, most: 9)));

    [Fact]
    public void It_agrees_with_the_barrier_under_every_kind_of_bound() => Checks.ForSeeds(6, seed =>
    {
        var model = DrawRing(new Random(seed), maximizes: seed % 2 == 1);
        var barrier = Solver.Solve(model, new SolverOptions { Method = SolveMethod.Barrier });
        var result = Solver.Solve(model);
        Checks.Optimum(barrier.Objective, model, result);
        Assert.InRange(result.Iterations.Total() - result.Iterations.Phase0, 0, 10);
        Assert.Equal(0, result.Iterations.Barrier);
    });

    private static Model TwoWays(double coupling, double most)
    {
        var builder = new ModelBuilder();
        int source = builder.AddNode(10), sink = builder.AddNode(-10);
        int x = builder.AddArc(source, sink, 0, 10, 0), y = builder.AddArc(source, sink, 0, 10, 0);
        builder.AddQuadraticCost(x, x, 1);
        builder.AddQuadraticCost(y, y, 4);
        if (coupling != 0) builder.AddQuadraticCost(x, y, coupling);
        builder.AddTerm(builder.AddRow(double.NegativeInfinity, most), x, 1);
        return builder.Build();
    }

    /// <summary>No node has a supply, so the zero flow is feasible.</summary>
    private static Model DrawRing(Random random, bool maximizes)
    {
        const int nodes = 1000, arcs = 5 * nodes;
        const double none = double.PositiveInfinity;
        (double Lower, double Upper)[] bounds = [(0, none), (-none, 1), (-2, 3), (-none, none), (0, 1), (-1, 0)];
        double sense = maximizes ? -1 : 1;
        var builder = new ModelBuilder();
        if (maximizes) builder.Maximize();
        for (int node = 0; node < nodes; node++) builder.AddNode(0);
        for (int arc = 0; arc < arcs; arc++)
        {
            var (lower, upper) = bounds[random.Next(bounds.Length)];
            builder.AddArc(arc % nodes, (arc + random.Next(50)) % nodes, lower, upper, random.Next(-9, 10));
            builder.AddQuadraticCost(arc, arc, sense * (1 + random.NextDouble()));
            if (arc % 7 == 1) builder.AddQuadraticCost(arc - 1, arc, random.NextDouble() - 0.5);
        }

        foreach (var (lower, upper) in Enumerable.Repeat(bounds.Append((0, 0)), 10).SelectMany(kinds => kinds))
        {
            int row = builder.AddRow(lower, upper);
            for (int term = 0; term < 20; term++) builder.AddTerm(row, random.Next(arcs), random.Next(-3, 4));
        }

        return builder.Build();
    }

    private static CostModel CostsOf(Model model) =>
        CostModel.IfWellCurved(new WorkingObjective(model, new Tally()), new double[model.ArcCount]);

    private static PricedPoint Solve(Model model) =>
        new HybridGradient(new Problem(model, new SolverOptions()), CostsOf(model), new Brake())
            .Solve(tolerance: 1e-12, mustGiveWay: _ => false);
}
