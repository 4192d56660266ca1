using Noxcb.Tests;

namespace Noxcb.Engine.Tests.Analysis;

/// <summary>blend.mps maximises 3d + 5w, with 2w ≤ 12, 3d + 2w ≤ 18 and d ≤ 4.</summary>
public sealed class AnalysisTests
{
    private const string Narrow = "p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 3 1\n";

    private static readonly Model Blend = ModelFile.Read(Repository.File("examples/blend.mps"));

    [Fact]
    public void Ranging_gives_the_limits_of_the_optimal_basis()
    {
        var ranging = new Ranging(Solver.Solve(Blend));

        Assert.Equal((0, 7.5), Rounded(ranging.OfCost(0)));
        Assert.Equal((2, double.PositiveInfinity), Rounded(ranging.OfCost(1)));
        Assert.Equal((6, 18), Rounded(ranging.OfRowBound(0).Value));
        Assert.Equal((12, 24), Rounded(ranging.OfRowBound(1).Value));
        Assert.Null(ranging.OfArcBound(0));
    }

    [Fact]
    public void An_active_bound_has_a_reduced_cost_and_a_range()
    {
        var builder = new ModelBuilder(Blend);
        builder.SetBounds(0, 0, 1);
        var model = builder.Build();

        var result = Solver.Solve(model);

        Assert.Same(model, result.Model);
        Assert.Equal([3, 0], result.ReducedCosts.ToArray().Select(Rounded));
        Assert.Equal([12, 15], result.RowActivities.ToArray().Select(Rounded));
        Assert.Equal((0, 2), Rounded(new Ranging(result).OfArcBound(0).Value));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(2)]
    public void Ranging_refuses_an_index_outside_the_model(int index)
    {
        var ranging = new Ranging(Solver.Solve(Blend));

        Assert.Throws<ArgumentOutOfRangeException>(() => ranging.OfCost(index));
        Assert.Throws<ArgumentOutOfRangeException>(() => ranging.OfArcBound(index));
        Assert.Throws<ArgumentOutOfRangeException>(() => ranging.OfRowBound(index));
    }

    [Theory]
    [InlineData(Narrow)]
    [InlineData("p min 1 1\na 1 1 0 3 1\nq 1 1 1\n")]
    public void Ranging_needs_the_optimum_of_a_linear_model(string text)
    {
        var result = Solver.Solve(TextModel.Read(text));

        Assert.Throws<ArgumentException>(() => new Ranging(result));
    }

    [Fact]
    public void A_cut_is_explained_and_an_optimum_is_not()
    {
        var lines = Diagnosis.Explain(Solver.Solve(TextModel.Read(Narrow)));

        Assert.EndsWith("allows at most 3: short by 2", lines[0]);
        Assert.Equal("the cut has arc 1", lines[1]);
        Assert.Empty(Diagnosis.Explain(Solver.Solve(Blend)));
    }

    [Theory]
    [InlineData(Narrow, "infeasible, proved by the certificate")]
    [InlineData("p min 1 1\na 1 1 0 inf -1\n", "unbounded, proved by the ray")]
    [InlineData("p min 1 1\na 1 1 0 3 -2\n", "optimal, objective -6")]
    public void A_result_holds_before_and_after_a_file(string text, string message)
    {
        var model = TextModel.Read(text);
        var result = Solver.Solve(model);
        string json = TextModel.Written(stream => ResultFile.Write(stream, result));

        var read = ResultFile.Read(TextModel.Open(json), "result.json", model);

        Assert.All(
            [Verifier.Check(model, result), Verifier.Check(model, read)],
            verdict => Assert.Equal((true, message), (verdict.Holds, verdict.Message)));
        Assert.Equal(Diagnosis.Explain(result), Diagnosis.Explain(read));
    }

    [Fact]
    public void An_optimum_fails_for_a_model_with_another_cost()
    {
        var builder = new ModelBuilder(Blend);
        builder.SetCost(0, 4);

        var verdict = Verifier.Check(builder.Build(), Solver.Solve(Blend));

        Assert.False(verdict.Holds);
        Assert.Contains("but the flows give 38", verdict.Message);
    }

    [Theory]
    [InlineData("""{"status": "optimal", "objective": 1, "flows": [1], "node_prices": [0], "row_prices": [0, 0]}""")]
    [InlineData("""{"status": "infeasible", "certificate": {"node_prices": [], "row_prices": [1, 1, 1]}}""")]
    [InlineData("""{"status": "unbounded", "certificate": {"ray": [1, 1, 1]}}""")]
    public void A_file_of_other_sizes_yields_no_figures(string json)
    {
        var result = ResultFile.Read(TextModel.Open(json), "result.json", Blend);

        Assert.False(Verifier.Check(Blend, result).Holds);
        Assert.True(result.ReducedCosts.IsEmpty);
        Assert.True(result.RowActivities.IsEmpty);
        Assert.Empty(Diagnosis.Explain(result));
        Assert.Throws<ArgumentException>(() => new Ranging(result));
        Assert.Throws<ArgumentException>(() => ResultFile.WriteListing(Stream.Null, result));
    }

    private static double Rounded(double value) => Math.Round(value, 9);

    private static (double, double) Rounded((double From, double To) range) => (Rounded(range.From), Rounded(range.To));
}
