namespace Noxcb.Cli.Tests;

public sealed class ConvertTests : CommandTests
{
    [Theory]
    [InlineData("blend.mps", "a.dat b.mps.gz", 36)]
    [InlineData("roads.dat", "a.qps b.dat", 28.5)]
    [InlineData("goods.dat", "a.mps b.dat", 15)]
    [InlineData("split.nl", "a.dat b.qps c.dat", 6)]
    [InlineData("bridge_net.tntp", "a.dat b.qps", 88)]
    public void A_model_keeps_its_optimum_through_conversions(string example, string targets, double optimum)
    {
        string source = Example(example);
        foreach (string target in targets.Split(' '))
        {
            Assert.Equal(0, Run("convert", source, Folder[target]).Code);
            Assert.Equal(optimum, Solve(source = Folder[target]).Objective, 1e-6);
        }
    }

    [Fact]
    public void A_network_in_MPS_comes_back_as_DIMACS()
    {
        Run("convert", Folder.Write("a.min", "p min 2 2\nn 1 5\nn 2 -5\na 1 2 -1 3 1\na 1 2 0 9 2"), Folder["b.mps"]);
        Assert.Equal(0, Run("convert", Folder["b.mps"], Folder["c.min"]).Code);
        Assert.Equal(7, Solve(Folder["c.min"]).Objective);
    }

    [Theory]
    [InlineData("r 1 0 1", "b.min", "side rows")]
    [InlineData("g 1 2", "b.min", "gains")]
    [InlineData("q 1 1 1", "b.min", "more than a linear cost")]
    [InlineData("e 1 exp(x)", "b.mps", "neither linear nor quadratic")]
    [InlineData("", "b.lp", "names no format")]
    [InlineData("", "a.dat", "would overwrite")]
    public void What_the_target_cannot_hold_is_refused(string line, string target, string words)
    {
        AssertRefused(Run("convert", Folder.Write("a.dat", $"p min 2 1\na 1 2 0 1 1\n{line}"), Folder[target]), words);
        Assert.Equal(["a.dat"], Folder.Names);
    }
}
