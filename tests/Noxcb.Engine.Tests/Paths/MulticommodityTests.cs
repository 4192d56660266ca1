using Noxcb.Engine.Paths;
using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.Paths;

public class MulticommodityTests
{
    /// <summary>
    /// Only 6 fit on the cheap link. The second commodity loses more by the detour, so it keeps its 4 there.
    /// </summary>
    [Fact]
    public void Commodities_share_a_capacity_at_their_own_costs()
    {
        var network = new MulticommodityBuilder(2);
        int cheap = network.AddLink(0, 1, 0, 6, 1), detour = network.AddLink(0, 1, 0, double.PositiveInfinity, 3);
        int first = network.AddDemand(0, 1, 2), second = network.AddCommodity();
        Assert.Equal(first, network.AddDemand(0, 1, 3));
        network.AddSupply(second, 0, 4);
        network.AddSupply(second, 1, -4);
        network.SetTerms(second, detour, 0, double.PositiveInfinity, 10);
        var model = network.Expand().Build();
        var result = Solver.Solve(model);
        Checks.Optimum(6 + (3 * 3), model, result);
        Assert.Equal((6, 4), (result.Flows.Span[cheap], result.Flows.Span[network.FlowOf(second, cheap)]));
    }

    /// <summary>
    /// The plain active set is the reference here, and scripts/soak holds both against HiGHS and Ipopt.
    /// </summary>
    [Theory]
    [InlineData(4, 30, 40, false)]
    [InlineData(12, 400, 1, false)]
    [InlineData(4, 30, 20, true)]
    public void Paths_and_cycles_reach_the_optimum_of_the_plain_methods(
        int side, int demands, int seeds, bool isCongested) =>
        Checks.ForSeeds(seeds, seed =>
    {
        var model = Grid(side, demands, new Random(seed), isCongested);
        Assert.Equal(isCongested, SharedCapacities.Find(model) is null);
        var (result, plain) =
            (Solver.Solve(model), Solver.Solve(model, new SolverOptions { Method = SolveMethod.Barrier }));
        Checks.Proved(model, result);
        Assert.Equal(plain.Status, result.Status);
        if (result.Status != SolveStatus.Optimal) return;
        Checks.Optimum(plain.Objective, model, result);
        Assert.Equal(0, Solver.Solve(model, warmStart: result.Checkpoint).Iterations.Total());
        if (side > 4 || result.Iterations.Total() == 0) return;
        var stopped = Solver.Solve(model, new SolverOptions { IterationLimit = result.Iterations.Total() / 2 });
        Checks.Optimum(plain.Objective, model, Solver.Solve(model, warmStart: stopped.Checkpoint));
    });

    private static Model Grid(int side, int demands, Random random, bool isCongested)
    {
        var network = new MulticommodityBuilder(side * side);
        int links = 0;
        for (int node = 0; node < side * side; node++)
        {
            foreach (
                int other in new[]
                {
                    node % side + 1 < side ? node + 1 : -1,
                    node + side,
                }.Where(other => other >= 0 && other < side * side))
            {
                network.AddLink(node, other, 0, random.Next(demands / side, 2 * demands / side), random.Next(1, 20));
                links = 1
                    + network.AddLink(
                        other, node, 0, random.Next(demands / side, 2 * demands / side), random.Next(1, 20));
            }
        }

        for (int demand = 0; demand < demands; demand++)
        {
            network.AddDemand(random.Next(side) * side, random.Next(side * side), 1);
        }

        var builder = network.Expand();
        for (int link = 0; link < links && isCongested; link++) builder.AddQuadraticCost(link, link, random.Next(1, 4));
        return builder.Build();
    }
}
