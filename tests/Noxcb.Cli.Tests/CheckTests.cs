namespace Noxcb.Cli.Tests;

public sealed class CheckTests : CommandTests
{
    private const string Optimum =
        """{"status":"optimal","objective":2750,"flows":[1000,500],"node_prices":[3,0],"row_prices":[-1.75]}""";

    [Fact]
    public void A_true_optimum_holds() => Assert.Equal(0, Check(Optimum).Code);

    [Theory]
    [InlineData("2750", "2749")]
    [InlineData("2750,\"flows\":[1000,500]", "2400,\"flows\":[1200,300]")]
    [InlineData("2750,\"flows\":[1000,500]", "4500,\"flows\":[0,1500]")]
    [InlineData("[1000,500]", "[1000]")]
    [InlineData("-1.75", "null")]
    [InlineData("optimal", "limit")]
    [InlineData("\"optimal\"", "\"infeasible\",\"certificate\":{\"node_prices\":[1,0],\"row_prices\":[0]}")]
    [InlineData("\"optimal\"", "\"unbounded\",\"certificate\":{\"ray\":[0,1]}")]
    public void A_false_claim_gets_exit_code_1(string right, string wrong)
    {
        var run = Check(Optimum.Replace(right, wrong));

        Assert.Equal(1, run.Code);
        Assert.StartsWith("The result fails: ", run.Output);
    }

    [Fact]
    public void A_result_cut_short_is_bad_input() => AssertRefused(Check(Optimum[..^9]), "not valid JSON");

    private Transcript Check(string result) =>
        Run("check", Folder.Write("model.dat", SmallModel), Folder.Write("result.json", result));
}
