using Noxcb.Engine.Presolve;
using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.Presolve;

public class PresolveTests
{
    [Fact]
    public void Each_reduction_is_made_and_its_price_restored()
    {
        var builder = new ModelBuilder();
        int source = builder.AddNode(10), middle = builder.AddNode(), leaf = builder.AddNode(-10);
        int[] arcs =
            [.. new[] { 1, 2, 3, 4, 5, 6 }.Select(cost => builder.AddArc(source, middle, cost == 6 ? 1 : 0,
                cost == 6 ? 1 : 20, cost))];
        builder.AddArc(middle, leaf, 0, 20, 7);
        int forcing = builder.AddRow(double.NegativeInfinity, 0);
        int singleton = builder.AddRow(double.NegativeInfinity, 8), redundant = builder.AddRow(-1, 40);
        builder.AddTerm(forcing, arcs[0], 1);
        builder.AddTerm(forcing, arcs[1], 0.5);
        builder.AddTerm(singleton, arcs[2], 2);
        builder.AddTerm(redundant, arcs[3], 1);
        builder.AddTerm(redundant, arcs[4], 1);
        var model = builder.Build();

        var reduced = new ReducedModel(Presolver.Reduce(model));
        var result = Solver.Solve(model);

        Assert.Equal(arcs[2..5], reduced.Arcs);
        Assert.Equal((2, 0), (reduced.Model.NodeCount, reduced.Model.RowCount));

        // The arc of cost 4 is marginal. A unit of the forcing row lets 2 units save 2 each; of the singleton, ½ save
        // 1.
        Checks.Optimum(12 + 20 + 6 + 70, model, result);
        Assert.Equal([-4, -0.5, 0], result.RowPrices.ToArray());
        Assert.Equal(7, result.NodePrices.Span[middle] - result.NodePrices.Span[leaf]);
        Assert.Equal(0, Solver.Solve(model, warmStart: result.Checkpoint).Iterations.Total());
    }
}
