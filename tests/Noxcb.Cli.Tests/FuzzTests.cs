using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

/// <summary>
/// Damages each kind of input at random. Only a result or a refusal will do. NOXCB_FUZZ sets the runs of each.
/// </summary>
public sealed class FuzzTests : CommandTests
{
    private static readonly string[] Words =
    [
        "0", "-1", "1", "2", "1e308", "-1e308", "1e-320", "1e30", "1e15", "inf", "-inf", "nan", "2147483647",
        "299999999", "4000000", "0.5", "1,5", "",
        "\0", "\n", "\"", "(", "^", "x[1]", "é", ";", "*", "\r",
    ];

    [Theory]
    [InlineData("examples/roads.dat", "solve @/roads.dat")]
    [InlineData("examples/goods.dat", "solve @/goods.dat --ranging @/ranges.csv")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/formulas.dat", "solve @/formulas.dat")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/ratio.dat", "solve @/ratio.dat")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/options.tol", "solve @/ratio.dat --tol @/options.tol")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/start.p2n", "solve @/formulas.dat --warm-start @/start.p2n")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/sections.qps", "solve @/sections.qps")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/small.planar", "solve @/small.planar")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/small.arc", "solve @/small.nod")]
    [InlineData("examples/blend.mps", "convert @/blend.mps @/blend.dat")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/sections.lp", "solve @/sections.lp --relax-integers")]
    [InlineData("examples/flour/*.csv", "solve @/arcs.csv")]
    [InlineData("examples/split.nl", "solve @/split.nl")]
    [InlineData("tests/ampl/split-binary.nl", "solve @/split-binary.nl")]
    [InlineData("examples/bridge_*.tntp", "solve @/bridge_net.tntp")]
    [InlineData("examples/triangle.m", "hydro @/triangle.m")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/feeder.m", "hydro @/feeder.m")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/units/*.csv", "hydro @")]
    [InlineData("examples/valley/*.csv", "hydro @")]
    [InlineData("examples/island/*.csv", "hydro @ --security n-1")]
    [InlineData("examples/two-units.json", "hydro @/two-units.json")]
    public void A_damaged_file_gives_a_result_or_a_clear_refusal(string pattern, string command)
    {
        string source = Path.GetDirectoryName(Repository.File(pattern));
        foreach (string file in Directory.GetFiles(source)) File.Copy(file, Folder[Path.GetFileName(file)]);
        string[] originals = [.. Directory.GetFiles(source, Path.GetFileName(pattern)).Order()];
        string[] arguments = [.. command.Split(' ').Select(word => word.Replace("@", Folder.Root))];
        if (arguments[0] != "convert")
        {
            arguments = [.. arguments, "--json", Folder["result.json"], "--time-limit", "2", "--threads", "1"];
        }

        Assert.Equal(0, Run(arguments).Code);

        AssertOnlyResultsOrRefusals(seed =>
        {
            string original = originals[seed % originals.Length], name = Path.GetFileName(original);
            string text = Damage(File.ReadAllText(original, Encoding.Latin1), new Random(seed));
            Folder.Write(name, Encoding.Latin1.GetBytes(text));
            var run = Run(arguments);
            File.Copy(original, Folder[name], overwrite: true);
            return (run, $"{name}\n{text}");
        });
    }

    /// <summary>Damage to the archive rarely gets past its checksums, so most runs damage the XML within it.</summary>
    [Fact]
    public void A_damaged_workbook_gives_a_result_or_a_clear_refusal()
    {
        string path = Folder["valley.xlsx"];
        byte[] whole = File.ReadAllBytes(Repository.File("examples/valley.xlsx"));
        AssertOnlyResultsOrRefusals(seed =>
        {
            var random = new Random(seed);
            File.WriteAllBytes(path, whole);
            string text = "the archive";
            if (seed % 5 > 0) text = DamageEntry(path, random);
            else File.WriteAllText(path, Damage(Encoding.Latin1.GetString(whole), random), Encoding.Latin1);
            return (Run("hydro", path, "--time-limit", "2", "--threads", "1"), text);
        });
    }

    private static string DamageEntry(string path, Random random)
    {
        using var archive = ZipFile.Open(path, ZipArchiveMode.Update);
        using var entry = archive.Entries[random.Next(archive.Entries.Count)].Open();
        string parted = Regex.Replace(new StreamReader(entry).ReadToEnd(), "[<>\"]", "\t$0\t");
        string text = Damage(parted, random).Replace("\t", "");
        entry.SetLength(0);
        entry.Write(Encoding.UTF8.GetBytes(text));
        return text;
    }

    private static void AssertOnlyResultsOrRefusals(Func<int, (Transcript Run, string Input)> runWithSeed)
    {
        var faults = new List<(string Error, string Report)>();
        int runs = int.TryParse(Environment.GetEnvironmentVariable("NOXCB_FUZZ"), out int wanted) ? wanted : 100;
        for (int seed = 0; seed < runs; seed++)
        {
            var (run, input) = runWithSeed(seed);
            bool isRefusal = run.Code == 2 && run.Error.TrimEnd().Split('\n') is [var only]
                && only.StartsWith("noxcb: ", StringComparison.Ordinal);
            if (!isRefusal && (run.Error.Length > 0 && run.Code != 0 || run.Code == 1))
            {
                faults.Add((run.Error, $"seed {seed}: {run.Error}\n{input}"));
            }
        }

        var reports = faults.DistinctBy(fault => fault.Error).Take(4).Select(fault => fault.Report);
        Assert.True(faults.Count == 0, $"{faults.Count} of {runs} failed\n{string.Join('\n', reports)}");
    }

    private static string Damage(string text, Random random)
    {
        for (int count = random.Next(1, 4); count > 0 && text.Length > 0; count--)
        {
            int place = random.Next(text.Length);
            var parts = Regex.Matches(text, random.Next(3) == 0 ? @"[^\n]*\n?" : @"[^\s,]+|$");
            Match part = parts[random.Next(parts.Count)], other = parts[random.Next(parts.Count)];
            text = random.Next(12) switch
            {
                0 => text[..place],
                1 => text.Remove(place, 1).Insert(place, ((char)random.Next(256)).ToString()),
                2 => text.Insert(place, Words[random.Next(Words.Length)]),
                3 => text.Remove(part.Index, part.Length),
                4 => text.Insert(other.Index, part.Value),
                5 or 6 => text.Remove(part.Index, part.Length).Insert(part.Index, other.Value),
                _ => text.Remove(part.Index, part.Length).Insert(part.Index, Words[random.Next(Words.Length)]),
            };
        }

        return text;
    }
}
