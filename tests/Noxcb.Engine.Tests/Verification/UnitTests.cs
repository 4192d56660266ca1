using Noxcb.Engine.Tests.Solving;
using Noxcb.Engine.Verification;

namespace Noxcb.Engine.Tests.Verification;

/// <summary>The optima are planted and the other statuses built in, so no solver or verifier is the oracle.</summary>
public class UnitTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    public void Other_units_or_far_bounds_change_no_optimum(double curvedShare) => Checks.ForSeeds(1000, seed =>
    {
        var (network, optimum) = Draw(seed).Planted(curvedShare);
        var restated = new Restated(RandomModel.AsRows(network), seed);
        var result = Solver.Solve(restated.Model, OptionsFor(seed));
        Assert.True(result.Status == SolveStatus.Optimal, $"{result.Status}: {result.Reason}");
        Assert.Equal(optimum, result.Objective / restated.ObjectiveFactor, 1e-6 * Math.Max(1, Math.Abs(optimum)));
    });

    [Theory]
    [InlineData(SolveStatus.Infeasible)]
    [InlineData(SolveStatus.Unbounded)]
    public void Other_units_change_no_other_status(SolveStatus status) => Checks.ForSeeds(1000, seed =>
    {
        var source = new RandomModel(seed, hasGains: seed % 4 == 0);
        var model = status == SolveStatus.Infeasible ? source.Infeasible() : source.Unbounded(seed % 2 / 2.0);
        var restated = new Restated(RandomModel.AsRows(model), seed);
        if (restated.HasFarBounds && status == SolveStatus.Unbounded) return;
        var result = Solver.Solve(restated.Model, OptionsFor(seed));
        Assert.True(result.Status == status, $"{result.Status}: {result.Reason}");
    });

    [Fact]
    public void A_true_optimum_holds_in_any_units_and_a_spoiled_one_in_none()
    {
        int spoiled = 0;
        Checks.ForSeeds(2000, seed =>
        {
            var (network, optimum) = Draw(seed).Planted(curvedShare: seed % 2 / 2.0);
            var model = RandomModel.AsRows(network);
            var restated = new Restated(model, seed);
            var best = Solver.Solve(model);
            var verdict = Judge(best.Flows, best.RowPrices);
            Assert.True(verdict.Holds, verdict.Message);

            // The optimum of other costs is feasible, and is worse unless it ties.
            var other = Solver.Solve(model.WithCosts([.. model.Costs.Select((_, arc) => ((arc + seed) % 3) - 0.5)]));
            if (other.Status == SolveStatus.Optimal && Math.Abs(ValueOf(model, other.Flows) - optimum) > 0.1)
            {
                Assert.False(Judge(other.Flows, best.RowPrices).Holds);
                Assert.False(Judge(other.Flows, other.RowPrices).Holds);
                spoiled++;
            }

            // Moving one arc of an equation leaves it unmet.
            var equation = model.Rows.LastOrDefault(row => row.Lower == row.Upper && row.Terms.Count > 0);
            if (equation is { Index: > 0 })
            {
                double[] moved = best.Flows.ToArray();
                moved[equation.Terms[0].Arc] += 0.05 / equation.Terms[0].Coefficient;
                Assert.False(Judge(moved, best.RowPrices).Holds);
            }

            Verdict Judge(ReadOnlyMemory<double> flows, ReadOnlyMemory<double> prices) => Verifier.CheckOptimum(
                restated.Model, restated.Flows(flows), [0], restated.RowPrices(prices),
                restated.ObjectiveFactor * ValueOf(model, flows));
        });
        Assert.True(spoiled > 300, $"{spoiled} spoiled");
    }

    [Fact]
    public void No_certificate_holds_for_a_model_with_an_optimum() => Checks.ForSeeds(2000, seed =>
    {
        var model = new Restated(RandomModel.AsRows(Draw(seed).Planted().Model), seed).Model;
        var best = Solver.Solve(model);

        // A model that differs only in its bounds has true certificates, which are the most plausible false ones.
        double[] held = Array.ConvertAll(model.Upper, bound => double.IsFinite(bound) ? bound : 0);
        var closed = Solver.Solve(new Model(model) { Lower = held, Upper = held });
        var open = Solver.Solve(new Model(model) { Upper = [.. model.Upper.Select(_ => double.PositiveInfinity)] });
        if (closed.Certificate is { } proof && closed.Status == SolveStatus.Infeasible)
        {
            Assert.False(Verifier.CheckInfeasible(model, proof.NodePrices.Span, proof.RowPrices.Span).Holds);
        }

        if (open.Status == SolveStatus.Unbounded)
        {
            Assert.False(Verifier.CheckUnbounded(model, open.Certificate.Ray.Span, best.Flows.Span).Holds);
        }
    });

    [Fact]
    public void A_huge_flow_in_one_part_hides_no_slope_in_another()
    {
        var model = TextModel.Read("p min 1 2\na 1 1 0 1e16 -2\na 1 1 -1e16 6 4");
        Assert.False(Verifier.CheckOptimum(model, [1e16, 0], [0], [], -2e16).Holds);
        Assert.True(Verifier.CheckOptimum(model, [1e16, -1e16], [0], [], -6e16).Holds);
    }

    /// <summary>Node 2 passes on 1e11, and must also take in the unit that the dear arc brings.</summary>
    [Fact]
    public void A_huge_flow_through_a_node_hides_no_imbalance()
    {
        var model = TextModel.Read(
            "p min 4 4\nn 1 1e11\nn 3 -1e11\nn 2 -1\nn 4 1\n"
            + "a 1 2 0 inf 0\na 2 3 0 inf 0\na 4 2 0 3 5\na 4 4 0 2 0\ng 4 0");
        Assert.Contains("node 2", new PointCheck(model, (double[])[1e11, 1e11, 0, 1]).FindViolation());
        Assert.Equal(5, Solver.Solve(model).Objective, 1e-3);
    }

    /// <summary>−x·y is zero for all y, since a row holds x at zero.</summary>
    [Fact]
    public void Noise_in_a_rays_origin_gives_it_no_slope()
    {
        var model = TextModel.Read("p min 1 2\na 1 1 -1 1 0\na 1 1 0 inf 0\nq 1 2 -1\nr 1 0 0\nt 1 1 1");
        Assert.False(Verifier.CheckUnbounded(model, [0, 1], [1e-17, 0]).Holds);
    }

    /// <summary>No flows have x − y both at least 2 and at most 1, but at 1e16 each difference is rounding.</summary>
    [Fact]
    public void A_ray_from_flows_that_have_run_away_proves_nothing()
    {
        var model = TextModel.Read(
            "p min 1 2\na 1 1 0 inf -1\na 1 1 0 inf 0\nr 1 2 inf\nt 1 1 1\nt 1 2 -1\nr 2 -inf 1\nt 2 1 1\nt 2 2 -1");
        Assert.False(Verifier.CheckUnbounded(model, [1, 1], [1e16, 1e16]).Holds);
        Assert.Equal(SolveStatus.Infeasible, Solver.Solve(model).Status);
    }

    [Fact]
    public void A_ray_may_start_far_out_where_that_violates_nothing()
    {
        var model = TextModel.Read("p min 1 2\na 1 1 0 inf -1\na 1 1 0 5 0\nr 1 2 3\nt 1 2 1");
        Assert.True(Verifier.CheckUnbounded(model, [1, 0], [1e16, 2]).Holds);
    }

    /// <summary>1e-9·(x² − 2x) is least at 1, however steep another arc's square is.</summary>
    [Fact]
    public void A_tiny_objective_is_judged_by_its_own_size()
    {
        var model = TextModel.Read("p min 1 2\na 1 1 -inf inf -2e-9\na 1 1 -inf inf 0\nq 1 1 1e-9\nq 2 2 1e9");
        Assert.False(Verifier.CheckOptimum(model, [0.9, 0], [0], [], -0.99e-9).Holds);
        Assert.True(Verifier.CheckOptimum(model, [1, 0], [0], [], -1e-9).Holds);
    }

    private static SolverOptions OptionsFor(int seed) =>
        new() { Method = (SolveMethod)(seed % 3), IterationLimit = 100_000 };

    private static RandomModel Draw(int seed) =>
        new(seed, size: seed % 50 == 0 ? 40 : 8, hasGains: seed % 4 == 0) { Maximizes = seed % 7 == 0 };

    private static double ValueOf(Model model, ReadOnlyMemory<double> memory)
    {
        double[] flows = memory.ToArray();
        return model.Costs.Zip(flows, (cost, flow) => cost * flow).Sum()
            + model.QuadraticTerms.Sum(term => term.Coefficient * flows[term.FirstArc] * flows[term.SecondArc]);
    }
}
