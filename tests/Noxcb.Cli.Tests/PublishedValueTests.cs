using System.Globalization;
using System.Text.RegularExpressions;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

/// <summary>Other people's files against their published optima.</summary>
public sealed class PublishedValueTests : CommandTests
{
    [SharedFact]
    public void MPS_and_nl_files() => Check("mps/|nl/", (path, _) => Solve(path), least: 28);

    [SharedFact]
    public void Multicommodity_files() =>
        Check("multicommodity/(grid[135]|planar[35]0)", (path, _) => Solve(path, null, "--format", "planar"), least: 5);

    [SharedFact]
    public void Traffic_networks() =>
        Check("tntp/(Sioux|Anaheim)", (path, _) => Solve(path), least: 2, tolerance: 1e-7);

    [SharedFact]
    public void Power_grids() => Check("pglib/(?!.*sad)", (path, notes) =>
    {
        double other = double.Parse(notes.Split("matpower: ")[1], CultureInfo.InvariantCulture);
        Assert.Equal(other, Run("hydro", path, "--out", Folder.Root, "--json", "-").Objective, 0.006 + (1e-7 * other));
        return Run("hydro", path, "--out", Folder.Root, "--json", "-", "--dc-model", "pglib");
    }, least: 12, tolerance: 3e-6);

    [SharedFact]
    public void The_network_covers_nine_tenths_of_the_rows() =>
        Assert.All("ken-07 ken-11 pds-02 shell".Split(' '), name =>
    {
        var run = Solve(Path.Join(SharedFactAttribute.Folder, "public/mps", name + ".mps.gz"));
        Assert.InRange(run.Json.GetProperty("network_rows").GetDouble() / run.Numbers("row_prices").Length, 0.9, 1);
    });

    private static void Check(
        string pattern, Func<string, string, Transcript> solve, int least, double tolerance = 1e-6)
    {
        string folder = Path.Join(SharedFactAttribute.Folder, "public");
        var files = File.ReadLines(Path.Join(folder, "expected.tsv")).Select(line => line.Split('\t'))
            .Where(cells => Regex.IsMatch(cells[0], $"^({pattern})") && cells[1].Length > 0).ToList();
        Assert.True(files.Count >= least);
        Assert.All(files, cells =>
        {
            double expected = double.Parse(cells[1], CultureInfo.InvariantCulture);
            var run = solve(Path.Join(folder, cells[0]), cells[3]);
            Assert.Equal(0, run.Code);
            Assert.Equal(expected, run.Objective, tolerance * Math.Abs(expected));
        });
    }
}
