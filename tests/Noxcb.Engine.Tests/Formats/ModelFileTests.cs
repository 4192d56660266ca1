using System.IO.Compression;
using System.Text;
using Noxcb.Tests;

namespace Noxcb.Engine.Tests.Formats;

public sealed class ModelFileTests : IDisposable
{
    /// <summary>The commonest kinds of line, in the order and spelling that the writer uses.</summary>
    private const string Clean = """
        p min 3 3
        n 1 1500
        n 3 -1500
        a 1 2 0 inf 0.25
        a 2 3 -inf 2000 -3
        a 3 3 1e-07 0.30000000000000004 0
        r 1 -inf 7
        t 1 2 -1
        t 1 1 2.5
        r 2 1 1
        q 1 2 0.5
        o eio1 0.01 0.02 0
        o maximize

        """;

    private readonly ScratchFolder folder = new();

    public static TheoryData<string, byte[]> SavedDifferently => new()
    {
        { "byte-order mark", [.. Encoding.UTF8.Preamble, .. Utf8(Clean)] },
        { "UTF-16 LE", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean)] },
        { "UTF-16 BE", [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Clean)] },
        { "UTF-16 with no mark", Encoding.Unicode.GetBytes(Clean) },
        { "UTF-32", [.. Encoding.UTF32.Preamble, .. Encoding.UTF32.GetBytes(Clean)] },
        { "Latin-1 comment", Encoding.Latin1.GetBytes("c caf\u00e9\n" + Clean) },
        { "CR LF", Utf8(Clean.Replace("\n", "\r\n")) },
        { "CR", Utf8(Clean.Replace("\n", "\r")) },
        { "tabs and indents", Utf8(Clean.Replace(" ", "\t ").Replace("\n", " \n\n  ")) },
        { "no last newline", Utf8(Clean.TrimEnd()) },
        { "DOS end mark", Utf8(Clean + "\u001a") },
        { "capitals", Utf8(Clean.ToUpperInvariant()) },
        { "Fortran", Utf8(Clean.Replace("1500", "1.5D+03").Replace("0.25", "+.25").Replace("inf", "Infinity")) },
        { "comments", Utf8("c-----\n# note\n" + Clean + "c " + new string('x', 200_000)) },
        { "gzip", Gzip(Utf8(Clean)) },
        { "UTF-16 in gzip", Gzip([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean)]) },
    };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_line_reaches_the_model()
    {
        var model = ModelFile.Read(folder.Write("model.dat", Clean));

        Assert.Equal([1500, 0, -1500], model.Supplies);
        Assert.Equal([0, 1, 2], model.Tails);
        Assert.Equal([1, 2, 2], model.Heads);
        Assert.Equal([0, double.NegativeInfinity, 1e-7], model.Lower);
        Assert.Equal([double.PositiveInfinity, 2000, 0.1 + 0.2], model.Upper);
        Assert.Equal([0.25, -3, 0], model.Costs);
        Assert.Equal([double.NegativeInfinity, 1], model.RowLower);
        Assert.Equal([7, 1], model.RowUpper);
        Assert.Equal([1, 0], model.SideRows.IndicesOf(0).ToArray());
        Assert.Equal([-1, 2.5], model.SideRows.ValuesOf(0).ToArray());
        Assert.Equal(0, model.SideRows.CountOf(1));
        Assert.Equal([new QuadraticTerm(0, 1, 0.5)], model.QuadraticTerms);
        Assert.Equal(new CostFamily(CostFamilyKind.Eio1, 0.01, 0.02, 0), model.Family);
        Assert.True(model.Maximizes);
    }

    [Theory]
    [MemberData(nameof(SavedDifferently), DisableDiscoveryEnumeration = true)]
    public void The_way_a_file_was_saved_changes_nothing(string way, byte[] bytes) =>
        Assert.Equal(Clean, TextModel.AsDat(ModelFile.Read(folder.Write($"{way}.dat", bytes))));

    [Fact]
    public void Lines_come_in_any_order_and_repeated_terms_add_up()
    {
        string path = folder.Write(
            "model.dat", "p min 2 1\nt 2 1 1\no namur 1 2 3\nr 2 0 5\na 1 2 0 9 1\nt 2 1 3\nn 2 -1\nr 1 0 4\nn 1 1\n");

        Assert.Equal(
            "p min 2 1\nn 1 1\nn 2 -1\na 1 2 0 9 1\nr 1 0 4\nr 2 0 5\nt 2 1 4\no namur 1 2 3\n",
            TextModel.AsDat(ModelFile.Read(path)));
    }

    [Fact]
    public void A_large_model_reads_back_exactly_with_little_more_memory_than_it_keeps()
    {
        const int nodes = 50_000, arcs = 400_000;
        var random = new Random(1);
        var builder = new ModelBuilder();
        for (int node = 0; node < nodes; node++) builder.AddNode(random.Next(-9, 9));
        for (int arc = 0; arc < arcs; arc++)
        {
            builder.AddArc(random.Next(nodes), random.Next(nodes), 0, random.Next(999), random.NextDouble());
        }

        var written = builder.Build();
        string path = folder.Write("large.dat", TextModel.AsDat(written).Replace("\n", "\r\n"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        var read = ModelFile.Read(path);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.True(TextModel.AsDat(written) == TextModel.AsDat(read));
        Assert.True(written.Costs.AsSpan().SequenceEqual(read.Costs));
        Assert.InRange(allocated / arcs, 32, 45);
    }

    [SharedFact]
    public void The_reference_models_read_with_the_sizes_that_they_declare()
    {
        string[] paths =
        [
            .. Directory.GetFiles(Path.Join(SharedFactAttribute.Folder, "models"), "*.dat"),
            .. Directory.GetFiles(Path.Join(SharedFactAttribute.Folder, "public", "dimacs")),
        ];

        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            var model = ModelFile.Read(path);
            Assert.Contains($"p min {model.NodeCount} {model.ArcCount}", File.ReadLines(path).Select(Squeeze));
            Assert.Equal(File.ReadLines(path).Count(line => line.StartsWith('r')), model.RowCount);
        });
    }

    private static string Squeeze(string line) =>
        string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest)) gzip.Write(bytes);
        return packed.ToArray();
    }
}
