using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

/// <summary>Ordinary files that are easy to misread. Whatever one says is used, or is named in a message.</summary>
public sealed class MisreadingTests : CommandTests
{
    [Theory]
    [InlineData("solve sense-comment.mps", 34)]
    [InlineData("solve dollar-comment.mps", 32)]
    [InlineData("solve after-endata.mps", 2)]
    [InlineData("solve marker-default.mps --relax-integers", 47)]
    [InlineData("solve lazy-rows.mps", 32)]
    [InlineData("solve lp-format.lp", 32)]
    [InlineData("solve node-labels_net.tntp", 40)]
    [InlineData("solve semi-order.mps --relax-integers", 2)]
    [InlineData("solve blank-column.mps", 9)]
    [InlineData("hydro endless-pmin.m", -1300)]
    [InlineData("hydro hour-ranges", 6000)]
    public void What_a_file_says_is_used(string line, double expected) =>
        Assert.Equal(expected, RunOn(line).Objective, 1e-6);

    [Theory]
    [InlineData("solve unknown-section.mps", ".mps:9: The section 'PWLOBJ'")]
    [InlineData("hydro user-fields.m", ".m:22: The case has rows or costs of its own")]
    [InlineData("hydro code-ignored.m", ".m:19: This code changes the data")]
    [InlineData("hydro thousands", "load.csv:3: The Stadt is '1.500', whose point may mark thousands")]
    [InlineData("hydro summed-column", "'Year' would be added to the load")]
    [InlineData("hydro long-table", "'bus' would be added to the load")]
    [InlineData("hydro total-row", "load.csv:4: 'Total'")]
    [InlineData("hydro short-steps", "0.5 hours apart")]
    [InlineData("hydro newest-first", "The times run backwards")]
    [InlineData("hydro percent-rho", "looks like a percentage")]
    public void What_would_be_misread_is_refused(string line, string words) => AssertRefused(RunOn(line), words);

    [Theory]
    [InlineData("hydro two-references.m", 0, "Buses 1 and 2 are both references")]
    [InlineData("hydro other-day", 0, "inflow.csv:2: The table begins at '2026-03-01 00:00'")]
    [InlineData("hydro stray-table", 0, "'inflow (1).csv' is not read")]
    [InlineData("hydro start-volume", 0, "v_start of 30")]
    [InlineData("hydro line-typo", 0, "may be misspelt: 'Suoth'")]
    [InlineData("solve no-route_net.tntp", 3, "no route leads from origin 2 to destination 1")]
    [InlineData("solve crossed-bounds.nl", 3, "5 <= _svar[1] <= 4")]
    public void The_log_names_what_is_doubtful_or_impossible(string line, int code, string words)
    {
        var run = RunOn(line);
        Assert.Equal(code, run.Code);
        Assert.Contains(words, run.Error);
    }

    private Transcript RunOn(string line)
    {
        string[] words = line.Split(' ');
        words[1] = Repository.File("tests/Noxcb.Cli.Tests/Faults/files/" + words[1]);
        return Run([.. words, "--out", Folder.Root, "--json", "-"]);
    }
}
