using System.Globalization;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

/// <summary>
/// The example's optimum is 6 at x = 4 and y = 0, where the row's price is 2. tests/ampl checks it against ASL.
/// </summary>
public sealed class AmplTests : CommandTests
{
    private static string Split => File.ReadAllText(Example("split.nl"));

    [Fact]
    public void The_sol_file_has_the_shadow_price_and_the_point()
    {
        Folder.Write("stub.nl", Split.Replace("r\n1 4", "r\n1 5"));
        var run = Run(Folder["stub"], "-AMPL", "time_limit", "60", "wantsol=1");
        Assert.Equal(0, run.Code);
        string[] lines = Folder.Read("stub.sol").TrimEnd().Split('\n');
        Assert.Contains("optimal solution; objective 7.5", lines[0]);
        Assert.Equal(["", "Options", "3", "1", "1", "0", "1", "1", "2", "2"], lines[1..11]);
        Assert.Equal(
            [1, 4.5, 0.5],
            lines[11..14].Select(line => Math.Round(double.Parse(line, CultureInfo.InvariantCulture), 6)));
        Assert.Equal(["objno 0 0", "suffix 4 2 3 0 0", "rc", "0 0", "1 0"], lines[14..]);
    }

    [Theory]
    [InlineData("r\n1 4", "r\n1 -1", "presolve=true", 200)]
    [InlineData("b\n0 0 10", "b\n0 5 4", "presolve=true", 200)]
    [InlineData("r\n1 4", "r\n1 4", "iteration_limit=0", 400)]
    public void The_result_code_tells_the_outcome(string from, string to, string option, int code)
    {
        Assert.Equal(0, Run(Folder.Write("stub.nl", Split.Replace(from, to)), "-AMPL", option).Code);
        Assert.Contains($"\nobjno 0 {code}\n", Folder.Read("stub.sol"));
    }

    [Theory]
    [InlineData("-s", "objective 6")]
    [InlineData("-AMPL objno=1", "objective 6")]
    [InlineData("-AMPL objno=0", "objective 0")]
    [InlineData("-AMPL version timing=1", "Seconds: read")]
    public void The_options_that_AMPLs_solvers_share_are_taken(string options, string words)
    {
        var run = Run([Folder.Write("stub.nl", Split), .. options.Split(' ')]);
        Assert.Contains(words, run.Output);
        Assert.Matches("objno (0|-1) 0", Folder.Read("stub.sol"));
    }

    [Fact]
    public void An_objective_that_is_not_there_is_refused() =>
        AssertRefused(Run(Folder.Write("stub.nl", Split), "-AMPL", "objno=2"), "objective 2");

    [Fact]
    public void A_linear_expression_in_a_constraint_joins_its_row() =>
        Assert.Equal(
            5,
            Solve(
                "a.nl",
                Split.Replace("C0\nn0", "C0\no2\nn2\nv2").Replace("0 1\n1 1", "0 -1\n1 1").Replace("r\n1 4", "r\n1 -7")
                    .Replace("n7", "n10")).Objective
                - 1,
            1e-6);

    [Theory]
    [InlineData("o16\no5", "o13\no5", "uses floor")]
    [InlineData(" 0 0 0 0 0\t", " 0 0 0 0 1\t", "'_svar[2]' is integer")]
    [InlineData("G0 2\n0 0\n1 2\n", "", "cut short")]
    public void What_cannot_be_solved_is_refused(string from, string to, string words)
    {
        AssertRefused(Run(Folder.Write("stub.nl", Split.Replace(from, to)), "-AMPL"), words);
        Assert.Equal(["stub.nl"], Folder.Names);
    }

    [Fact]
    public void A_binary_file_gives_the_same_optimum() =>
        Assert.Equal(6, Solve(Repository.File("tests/ampl/split-binary.nl")).Objective, 1e-6);
}
