namespace Noxcb.Cli.Tests;

/// <summary>Each value is worked by hand. tests/formats has the files that GLPK and PuLP write.</summary>
public sealed class LpTests : CommandTests
{
    [Fact]
    public void Results_have_the_users_names_and_signs()
    {
        var run = Solve(Example("blend.lp"));
        Assert.Equal(36, run.Objective, 1e-9);
        Assert.Equal([2, 6], run.Numbers("flows"));
        Assert.Equal([1.5, 1], run.Numbers("row_prices"));
        Assert.Equal("[\"doors\",\"windows\"]", run.Json.GetProperty("variable_names").GetRawText());
    }

    [Theory]
    [InlineData("min|2x+3y|st|x+y>=4|x<=1|end", 11)]
    [InlineData("MAXIMIZE|obj: x + 7|SUCH THAT|c: x + 1 =< 3|END", 9)]
    [InlineData("min||objective:||+1 x0|+2.5e0 x1||s.t.||c0:|+1 x0|+1 x1|= 3||bounds|-inf <= x0 <= +1|end", 6)]
    [InlineData("min|x|st|c: -2 <= x + y <= 5|bounds|x free|y <= 3|end", -5)]
    [InlineData("max|x + x - - y|st|c: 4 >= x + y|end", 8)]
    [InlineData("min|x + y|bounds|3 <= x|y = -1|end", 2)]
    [InlineData("min|f[a,-1] + g(1)|st|r[1]: f[a,-1] + 2 g(1) > 4 \\ a comment|end", 2)]
    [InlineData("min| bounds + end|st| st: bounds + end >= 2|end", 2)]
    [InlineData("min|x + [ 4 x ^ 2 + 6 x * y ] / 2|bounds|x = 1|y = 2|end", 1 + 2 + 6)]
    [InlineData("max|x + y|st|disc: [ x^2 + y * y ] <= 8|end", 4)]
    public void Each_way_of_writing_has_its_usual_meaning(string lines, double expected) =>
        Assert.Equal(expected, Solve("a.lp", lines.Replace('|', '\n')).Objective, 1e-6);

    [Theory]
    [InlineData("Generals", "vans", 2.5)]
    [InlineData("Generals", "gen", 2.5)]
    [InlineData("Binaries", "end", 1)]
    public void An_integer_variable_is_refused_by_name_unless_relaxed(string section, string name, double relaxed)
    {
        string text = $"Maximize\n 1 {name}\nSubject To\n 2 {name} <= 5\n{section}\n {name}\nEnd";
        AssertRefused(Solve("a.lp", text), $"a.lp:6: The variable '{name}' is integer");
        Assert.Equal(relaxed, Solve("a.lp", text, "--relax-integers").Objective, 1e-9);
    }

    [Theory]
    [InlineData("End", "", "The file ends where End belongs")]
    [InlineData("3 doors + 2", "3 doors 2", "a.lp:6: '2' stands where a sign")]
    [InlineData("<= 12", "<= hours", "a.lp:5: 'hours' stands where a number belongs")]
    [InlineData("2 windows <= 12", "doors = 1 -> windows <= 2", "Indicator constraints")]
    [InlineData("<= 12", "<= 10 + 2", "a.lp:5: The right side is more than one number")]
    [InlineData("<= 12", "<= 3 doors", "a.lp:5: The right side is more than one number")]
    [InlineData("Bounds", "SOS", "SOS is not supported")]
    [InlineData("doors <= 4", "5 <= doors <= 4", "'doors'")]
    public void A_fault_is_named(string right, string wrong, string words) =>
        AssertRefused(Solve("a.lp", File.ReadAllText(Example("blend.lp")).Replace(right, wrong)), words);

    [Theory]
    [InlineData("min|x|end|x >= 1", 0, "from line 4, is not read")]
    [InlineData("min|x|\\* constant term = -7.5 *\\|st|x >= 1|end", 1, "the constant -7.5, which is left out")]
    [InlineData("min|x|st|x + x >= 1|end", 0.5, "added, as for 'x' in line 4")]
    public void What_is_doubtful_gets_a_warning(string lines, double expected, string words)
    {
        var run = Solve("a.lp", lines.Replace('|', '\n'));
        Assert.Equal(expected, run.Objective, 1e-9);
        Assert.Contains(words, run.Error);
    }
}
