using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.Presolve;

public class ContractorTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void Arcs_in_series_become_one_and_the_narrowest_gets_the_price()
    {
        var builder = new ModelBuilder();
        int source = builder.AddNode(10), first = builder.AddNode(), second = builder.AddNode();
        int sink = builder.AddNode(-10);
        builder.AddArc(source, first, 0, 9, 1);
        int narrowest = builder.AddArc(first, second, 0, 4, 2);
        builder.AddArc(second, sink, 0, 7, 3);
        builder.AddArc(source, sink, 0, 5, 10);
        builder.AddArc(source, sink, 0, 5, 20);
        var model = builder.Build();

        Assert.Equal((2, 3), SizeAfter(model));
        var result = Solver.Solve(WithIdleRow(builder));
        Assert.Equal([4, 4, 4, 5, 1], result.Flows.ToArray());
        Assert.Equal([0, 6 - 20, 0, -10, 0], result.ReducedCosts.ToArray());
        Assert.Equal(VariableState.AtUpper, result.Checkpoint.ArcStates[narrowest]);
    }

    [Fact]
    public void A_chain_of_stocks_is_contracted_by_bounds_from_both_ends()
    {
        var builder = new ModelBuilder();
        int source = builder.AddNode(20), sink = builder.AddNode(-20), previous = source;
        builder.AddArc(source, sink, 0, 30, 100);
        builder.AddArc(source, sink, 0, 2, 50);
        for (int period = 1; period <= 5; period++)
        {
            int stock = builder.AddNode();
            builder.AddArc(previous, stock, 0, 12, 1);
            builder.AddArc(stock, sink, 0, 2, 10 * period);
            builder.AddArc(stock, sink, 0, 1, 11 * period);
            previous = stock;
        }

        Assert.InRange(SizeAfter(builder.Build()).Nodes, 1, 3);

        // The first four periods each send 2 at 11 a period and 1 at 12 a period; 8 go straight.
        var model = WithIdleRow(builder);
        Checks.Optimum((34 * (1 + 2 + 3 + 4)) + (2 * 50) + (6 * 100), model, Solver.Solve(model));
    }

    [Fact]
    public void A_dominated_arc_is_fixed_and_duplicates_are_merged()
    {
        var builder = new ModelBuilder();
        int source = builder.AddNode(10), sink = builder.AddNode(-10), row = builder.AddRow(-Infinity, 5);
        builder.AddArc(source, sink, 1, Infinity, 4);
        builder.AddTerm(row, builder.AddArc(source, sink, 0, 3, 1), 1);
        builder.AddTerm(row, builder.AddArc(source, sink, 0, 3, 1), 1);
        builder.AddTerm(row, builder.AddArc(source, sink, 1, 9, 5), 1);
        builder.AddArc(source, sink, 0, 6, 3);
        var model = builder.Build();

        Assert.Equal((2, 3), SizeAfter(model));
        var result = Solver.Solve(model);
        Checks.Optimum(4 + 4 + 5 + 12, model, result);
        Assert.Equal(-2, result.RowPrices.Span[row]);
    }

    [Theory]
    [InlineData(SolveMethod.ActiveSet, false)]
    [InlineData(SolveMethod.ActiveSet, true)]
    [InlineData(SolveMethod.Barrier, false)]
    public void Sparse_networks_get_back_their_optimum_and_an_optimal_basis(SolveMethod method, bool badlyScaled)
    {
        int contracted = 0;
        Checks.ForSeeds(600, seed =>
        {
            var (model, optimum) = Sparse(seed, badlyScaled).Planted();
            var result = Solver.Solve(model, new SolverOptions { Method = method });
            Checks.Optimum(optimum, model, result);
            if (!badlyScaled) Assert.Equal(0, Solver.Solve(model, warmStart: result.Checkpoint).Iterations.Total());
            if (Contractor.Suits(model) && SizeAfter(model).Nodes < model.NodeCount) contracted++;
        });
        Assert.True(contracted > 300);
    }

    [Fact]
    public void Sparse_networks_get_back_their_certificates() => Checks.ForSeeds(600, seed =>
    {
        var source = Sparse(seed, badlyScaled: false);
        var model = (seed % 3) switch { 0 => source.Infeasible(), 1 => source.Unbounded(), _ => source.Wild() };
        var result = Solver.Solve(model);
        Checks.Proved(model, result);
        if (seed % 3 < 2) Assert.Equal(seed % 3 == 0 ? SolveStatus.Infeasible : SolveStatus.Unbounded, result.Status);
    });

    private static RandomModel Sparse(int seed, bool badlyScaled) => new(seed, badlyScaled, 30, arcsPerNode: 2);

    private static (int Nodes, int Arcs) SizeAfter(Model model)
    {
        var smaller = Contractor.Reduce(model, new Brake())?.Model ?? model;
        return (smaller.NodeCount, smaller.ArcCount);
    }

    /// <summary>A pure network is not presolved.</summary>
    private static Model WithIdleRow(ModelBuilder builder)
    {
        builder.AddRow(0, 1);
        return builder.Build();
    }
}
