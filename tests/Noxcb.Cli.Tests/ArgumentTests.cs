namespace Noxcb.Cli.Tests;

public sealed class ArgumentTests : CommandTests
{
    [Theory]
    [InlineData("slove m.dat", "Did you mean 'solve'?")]
    [InlineData("solve", "See 'noxcb solve --help'.")]
    [InlineData("solve --time-limt 3 m.dat", "Did you mean '--time-limit'?")]
    [InlineData("solve m.dat --json", "--json")]
    [InlineData("solve m.dat other.dat", "other.dat")]
    [InlineData("solve m.dat --method simplex", "auto, active-set or barrier")]
    [InlineData("solve m.dat --threads -1", "threads cannot be '-1'")]
    [InlineData("solve m.dat --time-limit 1,5", "decimal comma")]
    [InlineData("solve m.dat --set presolve", "Write a key, '=' and a value.")]
    [InlineData("solve m.dat --format gms", "dat, min, dimacs")]
    [InlineData("solve @missing.dat", "@missing.dat: There is no such file.")]
    [InlineData("batch m.dat", "--csv")]
    [InlineData("batch missing --csv r.csv", "There is no file or folder missing.")]
    [InlineData("compare a.csv b.csv --tolerance -1", "--tolerance cannot be '-1'")]
    [InlineData("check m.dat", "See 'noxcb check --help'.")]
    public void A_bad_command_line_gets_exit_code_2_and_its_cause(string line, string words) =>
        AssertRefused(Run(line.Split(' ')), words);

    [Fact]
    public void An_empty_argument_is_refused() => AssertRefused(Run("solve", "m.dat", "--out", ""), "empty");

    [Fact]
    public void Help_names_the_commands()
    {
        var run = Run("--help");

        Assert.Equal(0, run.Code);
        Assert.All(["solve", "check", "batch", "compare", "defaults"], name => Assert.Contains(name, run.Output));
    }
}
