using Noxcb.Tests;
using static Noxcb.Engine.VariableState;

namespace Noxcb.Engine.Tests.Formats;

public sealed class CheckpointFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Files_of_version_1_keep_their_meaning()
    {
        AssertSame(new([6, 0, 0], [Basic, AtLower, AtLower], [Basic, AtLower], [Basic]), Fixture("version1.ph0"));
        AssertSame(
            new([4, 5.0 / 3, 1.0 / 3], [AtUpper, Basic, Superbasic], [Basic, AtLower], [Basic]),
            Fixture("version1.p2n"));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1, 100, 101)]
    [InlineData(140_000, 140_001, 99)]
    public void A_checkpoint_reads_back_exactly(int arcs, int nodes, int rows)
    {
        var random = new Random(arcs);
        VariableState[] States(int count) => random.GetItems(Enum.GetValues<VariableState>(), count);
        double[] flows = [.. Enumerable.Range(0, arcs).Select(_ => Math.Tan(Math.PI * random.NextDouble()))];
        var written = new Checkpoint(flows, States(arcs), States(nodes), States(rows));

        CheckpointFile.Write(folder["model.p2n"], written);

        AssertSame(written, CheckpointFile.Read(folder["model.p2n"]));
        Assert.Equal(["model.p2n"], folder.Names);
    }

    [Fact]
    public void A_file_cut_at_any_byte_is_refused()
    {
        string whole = File.ReadAllText(FixturePath("version1.p2n")).TrimEnd();
        for (int length = 0; length < whole.Length; length++)
        {
            string path = folder.Write("cut.p2n", whole[..length]);
            Assert.Throws<InputException>(() => CheckpointFile.Read(path));
        }
    }

    [Theory]
    [InlineData("checkpoint 1", "checkpoint 2", "format version 2")]
    [InlineData("noxcb-checkpoint", "p min", "not a checkpoint")]
    [InlineData("U 4", "X 4", "'X' is not one of the states")]
    [InlineData("U 4", "U nan", "not a number")]
    [InlineData("arcs 3", "arcs 2", "'nodes' belongs here")]
    [InlineData("BL", "BLL", "over 2 states")]
    [InlineData("end", "end\nend", "after its end line")]
    public void A_damaged_or_newer_file_is_refused(string right, string wrong, string words)
    {
        string path = folder.Write("model.p2n", File.ReadAllText(FixturePath("version1.p2n")).Replace(right, wrong));

        Assert.Contains(words, Assert.Throws<InputException>(() => CheckpointFile.Read(path)).Cause);
    }

    [Fact]
    public void A_checkpoint_of_another_model_is_refused_with_both_sizes()
    {
        var model = ModelFile.Read(folder.Write("model.dat", "p min 2 1\na 1 2 0 5 1\n"));

        var error = Assert.Throws<InputException>(() => CheckpointFile.Read(FixturePath("version1.ph0"), model));

        Assert.Equal("The checkpoint has 2 nodes, 3 arcs and 1 rows, and the model has 2, 1 and 0.", error.Cause);
    }

    private static string FixturePath(string name) => Path.Join(AppContext.BaseDirectory, "Formats", "Fixtures", name);

    private static Checkpoint Fixture(string name) => CheckpointFile.Read(FixturePath(name));

    private static void AssertSame(Checkpoint expected, Checkpoint actual)
    {
        Assert.Equal(expected.Flows, actual.Flows);
        Assert.Equal(expected.ArcStates, actual.ArcStates);
        Assert.Equal(expected.NodeStates, actual.NodeStates);
        Assert.Equal(expected.RowStates, actual.RowStates);
    }
}
