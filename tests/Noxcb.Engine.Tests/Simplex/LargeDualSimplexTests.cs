using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.Simplex;

/// <summary>The shortlist, the sampled solves and the rows on tied arcs only come into play at this size.</summary>
public class LargeDualSimplexTests
{
    private const int Nodes = 700, Commodities = 4, LinksPerNode = 4;

    [Fact]
    public void Degenerate_commodities_reach_their_planted_optimum() => Checks.ForSeeds(3, seed =>
    {
        var (model, optimum) = Plant(new Random(seed));
        var result = Solver.Solve(model, new SolverOptions { Method = SolveMethod.ActiveSet, Presolve = false });
        Checks.Optimum(optimum, model, result);
        Assert.True(result.Iterations.Phase1 > 200);
    });

    /// <summary>Whole prices, with a reduced cost of zero on many idle arcs, and a toll on every tenth link.</summary>
    private static (Model, double) Plant(Random random)
    {
        var builder = new ModelBuilder();
        var supplies = new double[Nodes * Commodities];
        int[] prices = [.. supplies.Select(_ => random.Next(20))];
        foreach (double supply in supplies) builder.AddNode(supply);
        double optimum = 0;
        for (int link = 0; link < LinksPerNode * Nodes; link++)
        {
            int from = link % Nodes, to = (from + 1 + random.Next(15)) % Nodes, toll = link % 10 == 0 ? 5 : 0;
            int[] flows = [.. Enumerable.Range(0, Commodities).Select(_ => random.Next(5) == 0 ? random.Next(9) : 0)];
            int row = toll > 0 ? builder.AddRow(double.NegativeInfinity, flows.Sum()) : -1;
            foreach (var (commodity, flow) in flows.Index())
            {
                int tail = (commodity * Nodes) + from, head = (commodity * Nodes) + to;
                int cost = prices[tail] - prices[head] - toll + (flow > 0 ? 0 : random.Next(6));
                int arc = builder.AddArc(tail, head, 0, 12, cost);
                if (row >= 0) builder.AddTerm(row, arc, 1);
                supplies[tail] += flow;
                supplies[head] -= flow;
                optimum += cost * flow;
            }
        }

        foreach (var (node, supply) in supplies.Index()) builder.SetSupply(node, supply);
        return (builder.Build(), optimum);
    }
}
