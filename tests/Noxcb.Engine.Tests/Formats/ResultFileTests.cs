using Noxcb.Tests;

namespace Noxcb.Engine.Tests.Formats;

public sealed class ResultFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Json_has_the_documented_members_and_null_for_what_is_not_finite()
    {
        var result = new SolveResult
        {
            Model = new Model { Supplies = [0], Tails = [0, 0, 0], Heads = [0, 0, 0] },
            Status = SolveStatus.Unbounded,
            Objective = double.NaN,
            Method = SolveMethod.ActiveSet,
            Flows = new[] { 2, 0.1 + 0.2, double.PositiveInfinity },
            NodePrices = new[] { -1e300 },
            Certificate = new Certificate { Ray = new[] { 0.0, 0, 1 } },
            Iterations = new(1, 2, 3, 4),
            Seconds = 0.5,
        };

        Assert.Equal(
            """
            {"status":"unbounded","objective":null,"method":"active-set",
            "retries":0,"iterations":{"phase0":1,"phase1":2,"phase2":3,"barrier":4},
            "seconds":{"read":0.25,"solve":0.5,"phase0":0,"phase1":0,"phase2":0,"barrier":0},
            "counts":{"factorisations":0,"evaluations":0,"phase2_pivots":0,"degenerate_pivots":0,"quasi_newton_steps":0,
            "truncated_newton_steps":0,"conjugate_gradient_steps":0,"projected_steps":0,"blocked_candidates":0,
            "slacks_made_basic":0,"infeasibility_rounds":0,"inversion_etas":0,"explicit_cycle_products":0,
            "implicit_cycle_products":0},
            "explanation":["the objective improves without end round the cycle of arc 3, through node 1"],
            "flows":[2,0.30000000000000004,null],"node_prices":[-1E+300],"row_prices":[],"certificate":{"ray":[0,0,1]}}
            """.ReplaceLineEndings("") + "\n",
            TextModel.Written(stream => ResultFile.Write(stream, result, 0.25)));
    }

    [Fact]
    public void A_long_result_reads_back_exactly()
    {
        var random = new Random(4);
        double[] flows = [.. Enumerable.Range(0, 20_000).Select(_ => random.NextDouble())];
        var result = new SolveResult { Objective = 1.0 / 3, Flows = flows, RowPrices = new[] { -2.5 } };
        string path = folder["result.json"];
        ResultFile.Write(path, result);

        var read = ResultFile.Read(path, new Model());

        Assert.Equal((SolveStatus.Optimal, 1.0 / 3), (read.Status, read.Objective));
        Assert.Equal(flows, read.Flows.ToArray());
        Assert.Equal([-2.5], read.RowPrices.ToArray());
    }

    [Theory]
    [InlineData("", "not valid JSON")]
    [InlineData("{\n\"status\": optimal}", ":2: This is not valid JSON")]
    [InlineData("[]", "\"status\" is missing")]
    [InlineData("""{"status": "done"}""", "status is none of")]
    [InlineData("""{"status": "limit", "status": "optimal"}""", "not valid JSON")]
    [InlineData("""{"status": "optimal", "objective": "1"}""", "not a number")]
    [InlineData("""{"status": "optimal", "objective": 1, "flows": 2}""", "\"flows\" is not an array")]
    [InlineData("""{"status": "unbounded", "certificate": null}""", "\"ray\" is missing")]
    public void A_malformed_result_is_refused(string text, string words)
    {
        string path = folder.Write("result.json", text);

        Assert.Contains(words, Assert.Throws<InputException>(() => ResultFile.Read(path, new Model())).Message);
    }

    [Fact]
    public void The_listing_gives_states_reduced_costs_and_activities()
    {
        var model = ModelFile.Read(folder.Write(
            "model.dat", "p min 2 2\nn 1 5\nn 2 -5\na 1 2 0 9 1\na 1 2 0 9 7\nq 1 1 0.25\nr 1 -inf 12\nt 1 1 2\n"));
        var result = new SolveResult
        {
            Model = model,
            Objective = 11.25,
            Flows = new[] { 5.0, 0 },
            NodePrices = new[] { 0, -4.5 },
            RowPrices = new[] { -0.5 },
            Checkpoint = new([5, 0], [VariableState.Basic, VariableState.AtLower], [0, 0], [VariableState.AtUpper]),
        };

        Assert.Equal(
            """

            Arcs
                 arc     tail     head state             flow     reduced cost
                   1        1        2 basic                5                0
                   2        1        2 lower                0              2.5

            Nodes
                node           supply            price
                   1                5                0
                   2               -5             -4.5

            Side rows
                 row state         activity              low             high            price
                   1 upper               10             -inf               12             -0.5

            """,
            TextModel.Written(stream => ResultFile.WriteListing(stream, result)));
    }
}
