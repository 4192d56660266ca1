namespace Noxcb.Cli.Tests;

/// <summary>What a solve says beside the optimum, and the further kinds of DIMACS file.</summary>
public sealed class AnswerTests : CommandTests
{
    private const string Ray = "p min 1 1\na 1 1 0 inf ";

    [Theory]
    [
        InlineData(
            "p min 3 2\nn 1 9\nn 3 -9\na 1 2 0 4 1\na 2 3 0 20 1",
            "node 1 must send out 9, but the cut round it allows at most 4: short by 5"),
    ]
    [
        InlineData(
            "p min 1 2\na 1 1 0 3 0\na 1 1 0 9 0\nr 1 5 inf\nt 1 1 1\nr 2 0 9\nt 2 2 1",
            "short by 2 when the weightiest counts as 1:|row 1|the upper bound of arc 1"),
    ]
    [
        InlineData(
            "p min 3 3\na 1 2 0 inf 1\na 3 1 0 inf 1\na 2 3 0 inf -3", "cycle of arcs 1, 3, 2, through nodes 1, 2, 3"),
    ]
    public void A_model_without_an_optimum_is_explained(string text, string words) =>
        Assert.Contains(words, string.Join('|', Solve("a.dat", text).Json.GetProperty("explanation").EnumerateArray()));

    [Theory]
    [InlineData("q 1 1 1", "global")]
    [InlineData("e 1 cos(x+1)", "local")]
    public void An_optimum_is_global_only_if_that_is_known(string line, string word) =>
        Assert.Equal(word, Solve("a.dat", $"{Ray}0\n{line}").Json.GetProperty("optimum").GetString());

    [Theory]
    [InlineData("p min 2 2\nn 1 4\nn 2 -4\na 1 2 0 9 0 2\na 1 2 0 9 0 6", 9 + 3)]
    [InlineData("p max 3 3\r\nn 1 s\r\na\t1\t2\t5\r\nn 3 t\r\na 2 3 4\r\na 1 3 2", 6)]
    [InlineData("p asn 4 4\nn 1\nn 2\na 1 3 1\na 1 4 2\na 2 3 2\na 2 4 9", 4)]
    [InlineData("p min 1 1\na 1 1 0 3 1\nd 1 -1\no fractional 4 -1", -4)]
    [InlineData("p min 1 2\na 1 1 0 inf 1\na 1 1 0 2 -3\nd 1 1\no fractional 1 1", -5)]
    [InlineData("p min 1 1\na 1 1 0 9 0\nd 1 1\no fractional 9 1\ne 1 x", 5)]
    public void A_small_model_has_its_hand_value(string text, double expected) =>
        Assert.Equal(expected, Solve("a.dat", text).Objective, 1e-7);

    [Fact]
    public void A_denominator_that_can_reach_zero_is_refused()
    {
        var run = Solve("a.dat", Ray + "1\nd 1 -1\no fractional 1 5");
        Assert.Equal(2, run.Code);
        Assert.Contains("the denominator of the ratio can reach zero", run.Error);
    }

    [Fact]
    public void A_ratio_that_only_nears_its_limit_says_so() =>
        Assert.Contains(
            "nears 2 as flows grow",
            Solve("a.dat", Ray + "2\nd 1 1\no fractional 5 1").Json.GetProperty("reason").GetString());

    [Fact]
    public void The_dimacs_solution_lists_each_arc()
    {
        Solve("a.dat", SmallModel, "--dimacs", Folder["a.sol"]);
        Assert.Equal("s 2750\nf 1 2 1000\nf 1 2 500\n", Folder.Read("a.sol"));
    }

    [Fact]
    public void No_model_or_option_file_loads_code()
    {
        Folder.Write("a.tol", "objective = ./a.so");
        AssertRefused(Solve("a.dat", SmallModel), "There is no key 'objective'");
        AssertRefused(Solve("b.dat", SmallModel, "--objective", Folder.Write("a.so", "text")), "cannot be loaded");
    }
}
