using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

/// <summary>The quick part of four public suites, against their tables' values.</summary>
public sealed class SuiteTests : CommandTests
{
    /// <summary>Files up to this size, compressed, take under a second each in the Debug build.</summary>
    private const long MostBytes = 10_000;

    /// <summary>Small files that expand into large models.</summary>
    private static readonly string[] Slow = ["arglina.ampl.nl.gz"];

    [SharedFact]
    public void Netlib() => SolveQuickPart("netlib", least: 10);

    [SharedFact]
    public void Maros_and_Meszaros() => SolveQuickPart("maros-meszaros", least: 17);

    [SharedFact]
    public void Cute_with_linear_rows() => SolveQuickPart("cute-linear-rows", least: 60);

    [SharedFact]
    public void Cute_with_nonlinear_rows() => SolveQuickPart("cute-nonlinear-rows", least: 60);

    private void SolveQuickPart(string suite, int least)
    {
        string folder = Path.Join(SharedFactAttribute.Folder, "public/suites", suite);
        var rows = ExpectedTable.Read(folder)
            .Where(row => new FileInfo(Path.Join(folder, row.File)).Length <= MostBytes && !Slow.Contains(row.File))
            .ToList();
        Assert.True(rows.Count >= least);
        Assert.All(rows, row =>
        {
            var run = Solve(Path.Join(folder, row.File), null, "--time-limit", "30");
            Assert.True(run.Output.Length > 0, run.Error);
            ExpectedTable.AssertHolds(row.Expected, run.Json);
        });
    }
}
