using Noxcb.Engine.FirstOrder;
using Noxcb.Engine.Generators;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Solving;
using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.FirstOrder;

public class GradientRouteTests
{
    private static readonly SolverOptions Options = new();

    /// <summary>
    /// Ten units go by an arc that costs 1 and has a row, or by one that costs 4. A row that binds is worth the
    /// difference, and one with room nothing.
    /// </summary>
    [Theory]
    [InlineData(1, double.NegativeInfinity, 6, -3)]
    [InlineData(-0.5, -3, double.PositiveInfinity, 6)]
    [InlineData(1, 6, 6, -3)]
    [InlineData(1, 2, 12, 0)]
    public void A_row_gets_its_price(double coefficient, double lower, double upper, double price)
    {
        var model = TwoWays(coefficient, lower, upper);
        Assert.Equal(price, Assert.Single(EstimateRowPrices(model)), 1e-4);
    }

    [Fact]
    public void A_row_that_cannot_be_met_gets_none() =>
        Assert.Null(EstimateRowPrices(TwoWays(1, 11, double.PositiveInfinity)));

    /// <summary>The optima are those of data/eio-upc/reference.csv.</summary>
    [Theory]
    [InlineData("20rmfb3211", 5662534.26074)]
    [InlineData("20rmfb3311", 5467212.94099)]
    public void It_leaves_few_of_the_pivots_that_a_tree_does(string name, double optimum)
    {
        var model = EioUpcCollection.Find(name).Generate();
        var chosen = Solver.Solve(model);
        var fromTree = Solver.Solve(model, new SolverOptions { Method = SolveMethod.ActiveSet });

        Checks.Optimum(optimum, model, chosen);
        Assert.Equal((SolveMethod.ActiveSet, 0), (chosen.Method, chosen.Iterations.Barrier));
        Assert.InRange(chosen.Iterations.Phase1, 1, fromTree.Iterations.Phase1 / 4);
    }

    [Fact]
    public void A_solve_that_is_stopped_at_any_stage_resumes()
    {
        var model = EioUpcCollection.Find("20rmfb3211").Generate();
        var whole = Solver.Solve(model).Iterations;
        foreach (long limit in new[] { whole.Phase0 - 10, whole.Phase0 + 10, whole.Total() - 1 })
        {
            var stopped = Solver.Solve(model, new SolverOptions { IterationLimit = limit });
            Assert.Equal(SolveStatus.Limit, stopped.Status);
            Checks.Optimum(5662534.26074, model, Solver.Solve(model, warmStart: stopped.Checkpoint));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Its_basis_leads_to_a_planted_optimum(bool badlyScaled)
    {
        int runs = 0, bases = 0;
        Checks.ForSeeds(300, seed =>
        {
            var (model, optimum) = new RandomModel(seed, badlyScaled, size: 20).Planted();
            if (model.ArcCount == 0) return;
            runs++;
            if (FindBasis(model) is not { } basis) return;
            bases++;
            Checks.Optimum(optimum, model, Solver.Solve(model, warmStart: basis));
        });
        Assert.InRange(bases, 0.8 * runs, runs);
    }

    [Fact]
    public void Its_basis_changes_no_status() => Checks.ForSeeds(300, seed =>
    {
        var random = new RandomModel(seed, size: 20);
        var model = seed % 3 == 0 ? random.Infeasible() : seed % 3 == 1 ? random.Unbounded() : random.Wild();
        if (model.ArcCount == 0) return;
        var result = Solver.Solve(model, warmStart: FindBasis(model));
        Checks.Proved(model, result);
        if (seed % 3 < 2) Assert.Equal(seed % 3 == 0 ? SolveStatus.Infeasible : SolveStatus.Unbounded, result.Status);
    });

    /// <summary>So many violated rows forecast many pivots, but there is no arc to step on.</summary>
    [Fact]
    public void A_model_without_arcs_does_not_take_it()
    {
        const int rows = 2000;
        var builder = new ModelBuilder();
        for (int node = 0; node < 3 * rows; node++) builder.AddNode(0);
        for (int row = 0; row < rows; row++) builder.AddRow(1, 2);
        var result = Solver.Solve(builder.Build(), new SolverOptions { Presolve = false });
        Assert.Equal(SolveStatus.Infeasible, result.Status);
    }

    private static Model TwoWays(double coefficient, double lower, double upper)
    {
        var builder = new ModelBuilder();
        int source = builder.AddNode(10), sink = builder.AddNode(-10);
        int cheap = builder.AddArc(source, sink, 0, double.PositiveInfinity, 1);
        builder.AddArc(source, sink, 0, double.PositiveInfinity, 4);
        builder.AddTerm(builder.AddRow(lower, upper), cheap, coefficient);
        return builder.Build();
    }

    private static double[] EstimateRowPrices(Model model) =>
        new HybridGradient(new Problem(model, Options), new CostModel(model.Costs), new Brake())
            .EstimateRowPrices(settledMove: 1e-6);

    private static Checkpoint FindBasis(Model model)
    {
        var meter = new Meter(Options, new Tally(), default);
        var context = new SolveContext(new TransformStack(model), Options, meter).Push(RowScaling.Of(model));
        var near = new GradientRoute(new Problem(context.Model, Options), context).Run(model.Costs, _ => false);
        return near is null ? null : context.Stack.Undo(near).Point;
    }
}
