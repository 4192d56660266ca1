using System.Globalization;
using System.Text.Json;

namespace Noxcb.Cli.Tests;

/// <summary>A folder's expected.tsv, in which each row has a model, a command and an answer.</summary>
internal static class ExpectedTable
{
    /// <summary>Published values have as few as six digits.</summary>
    private const double Tolerance = 1e-5;

    private const string AtMost = "at most ";

    public static IEnumerable<(string File, string Command, string Expected)> Read(string folder) =>
        File.ReadLines(Path.Join(folder, "expected.tsv")).Skip(1)
            .Select(line => line.Split('\t'))
            .Select(cells => (cells[0], cells[1], cells[3]));

    /// <summary>The answer is a status, an optimum, or "at most" the local optimum that another solver found.</summary>
    public static void AssertHolds(string expected, JsonElement result)
    {
        bool isStatus = expected is "infeasible" or "unbounded";
        Assert.Equal(isStatus ? expected : "optimal", result.GetProperty("status").GetString());
        if (isStatus) return;
        double value = double.Parse(expected.Replace(AtMost, ""), CultureInfo.InvariantCulture);
        double margin = Tolerance * Math.Max(1, Math.Abs(value));
        double least = expected.StartsWith(AtMost, StringComparison.Ordinal) ? double.NegativeInfinity : value - margin;
        Assert.InRange(result.GetProperty("objective").GetDouble(), least, value + margin);
    }
}
