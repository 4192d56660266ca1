using System.IO.Compression;
using Noxcb.Tests;

namespace Noxcb.Engine.Tests.Formats;

/// <summary>Every format through the library's public readers and writers.</summary>
public sealed class StreamTests : IDisposable
{
    private const string OneArc = "p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 5 3\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a/b.MPS.gz", "mps")]
    [InlineData("b.asn", "dimacs")]
    [InlineData("b_net.tntp", "tntp")]
    [InlineData("b_trips.tntp", null)]
    public void A_name_implies_a_format(string path, string? name) => Assert.Equal(name, ModelFormat.Of(path)?.Name);

    [Theory]
    [InlineData("examples/roads.dat")]
    [InlineData("examples/blend.mps")]
    [InlineData("examples/blend.lp")]
    [InlineData("examples/split.nl")]
    [InlineData("examples/bridge_net.tntp")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/small.nod")]
    [InlineData("tests/Noxcb.Cli.Tests/Fuzz/small.planar")]
    public void A_stream_gives_the_same_model_as_a_path(string file)
    {
        string path = Repository.File(file);
        using var stream = File.OpenRead(path);
        var opened = new List<Stream>();

        var model = ModelFile.Read(stream, Path.GetFileName(path), openCompanion: OpenBeside);

        Assert.Equal(TextModel.AsDat(ModelFile.Read(path)), TextModel.AsDat(model));
        Assert.True(stream.CanRead);
        Assert.DoesNotContain(opened, companion => companion.CanRead);

        Stream OpenBeside(string name)
        {
            string companion = Path.Join(Path.GetDirectoryName(path), name);
            if (!File.Exists(companion)) return null;
            opened.Add(File.OpenRead(companion));
            return opened[^1];
        }
    }

    [Fact]
    public void A_stream_takes_no_companion_from_the_disk()
    {
        string path = Repository.File("examples/bridge_net.tntp");
        using var stream = File.OpenRead(path);

        var error = Assert.Throws<InputException>(() => ModelFile.Read(stream, path));

        Assert.Equal([error.File], ModelFormat.CompanionsOf(path));
    }

    [Fact]
    public void Fixed_mps_is_read_from_a_stream_that_cannot_seek()
    {
        const string text = """
            NAME
            ROWS
             N  cost
             L  two men
            COLUMNS
                oak door  cost               -3.   two men             2.
            RHS
                rhs       two men             8.
            ENDATA
            """;
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress, true)) TextModel.Open(text).CopyTo(packer);
        packed.Position = 0;
        using var pipe = new GZipStream(packed, CompressionMode.Decompress);

        var model = ModelFile.Read(pipe, "pipe", new ReadOptions { Format = ModelFormat.Named("MPS") });

        Assert.Equal(("oak door", -3, 8), (model.Arcs[0].Name, model.Arcs[0].Cost, model.Rows[0].Upper));
    }

    [Theory]
    [InlineData("blend.dat")]
    [InlineData("blend.mps")]
    [InlineData("blend.qps.gz")]
    public void A_written_model_has_the_same_optimum(string name)
    {
        ModelFile.Write(folder[name], ModelFile.Read(Repository.File("examples/blend.mps")));

        Assert.Equal(36, Solver.Solve(ModelFile.Read(folder[name])).Objective, 9);
        Assert.Equal(name.EndsWith(".gz", StringComparison.Ordinal), File.ReadAllBytes(folder[name])[0] == 0x1F);
    }

    [Fact]
    public void A_row_named_like_a_node_stays_apart_from_it_in_mps()
    {
        const string text = "ROWS\n N c\n L N1\nCOLUMNS\n x c -1 N1 1\nRHS\n b N1 4\nENDATA\n";
        var builder = new ModelBuilder(ModelFile.Read(TextModel.Open(text), "model.mps"));
        builder.AddArc(builder.AddNode(2), builder.AddNode(-2), 0, 5, 3);

        ModelFile.Write(folder["model.mps"], builder.Build());

        Assert.Equal(-4 + 6, Solver.Solve(ModelFile.Read(folder["model.mps"])).Objective, 9);
    }

    [Theory]
    [InlineData("a.min", "r 1 0 1", "A .min file cannot hold side rows.")]
    [InlineData("a.min", "g 1 2", "A .min file cannot hold gains.")]
    [InlineData("a.min", "q 1 1 2", "A .min file cannot hold more than a linear cost.")]
    [InlineData("a.qps", "e 1 exp(x)", "A .qps file cannot hold an objective that is neither linear nor quadratic.")]
    [InlineData("a.nl", "", "The format nl cannot be written.")]
    [InlineData("a.txt", "", "a.txt names no format.")]
    public void A_refusal_leaves_the_earlier_file(string name, string line, string message)
    {
        string path = folder.Write(name, "earlier");

        var error = Assert.Throws<NotSupportedException>(() => ModelFile.Write(path, TextModel.Read(OneArc + line)));

        Assert.EndsWith(message, error.Message);
        Assert.Equal("earlier", folder.Read(name));
    }

    [Fact]
    public void No_format_drops_an_objective_given_as_code()
    {
        var builder = new ModelBuilder(TextModel.Read(OneArc));
        builder.AddObjective(new Zero());

        Assert.All(
            ModelFormat.All,
            format => Assert.Throws<NotSupportedException>(
                () => ModelFile.Write(Stream.Null, builder.Build(), format)));
    }

    [Fact]
    public void A_checkpoint_passes_through_a_stream()
    {
        var model = TextModel.Read(OneArc);
        string text = TextModel.Written(stream => CheckpointFile.Write(stream, Solver.Solve(model).Checkpoint));

        var checkpoint = CheckpointFile.Read(TextModel.Open(text), "start");

        Assert.Equal([2], checkpoint.Flows);
        Assert.True(checkpoint.CanStart(model));
        Assert.False(checkpoint.CanStart(TextModel.Read(OneArc + "r 1 0 1")));
    }

    [Fact]
    public void An_optimum_is_written_for_other_programs()
    {
        var result = Solver.Solve(TextModel.Read(OneArc));

        Assert.Equal("s 6\nf 1 2 2\n", TextModel.Written(stream => ResultFile.WriteDimacs(stream, result)));
        Assert.Equal(
            "done\n\nOptions\n3\n1\n1\n0\n0\n0\n1\n1\n2\nobjno 0 0\nsuffix 4 1 3 0 0\nrc\n0 0\n",
            TextModel.Written(stream => ResultFile.WriteAmplSolution(stream, result, ["done"])));
        Assert.Throws<ArgumentException>(() => ResultFile.WriteLinkFlows(Stream.Null, result));
    }

    private sealed class Zero : IObjective
    {
        public double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient) => 0;
    }
}
