using Maphli.Tables;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

public sealed class BatchTests : CommandTests
{
    private string Table => Folder["results.csv"];

    [Fact]
    public void Each_result_can_be_kept_unless_two_models_share_a_name()
    {
        string model = Folder.Write("model.dat", SmallModel);
        string[] batch = ["batch", "--csv", Folder["table.csv"], "--results", Folder["results"], model];

        Assert.Equal(0, Run(batch).Code);
        Assert.Equal(0, Run("check", model, Folder["results/model.dat.json"]).Code);
        AssertRefused(Run([.. batch, Folder.Write("results/model.dat", SmallModel)]), "its own name");
    }

    [Fact]
    public void The_edge_models_agree_with_their_reference()
    {
        Assert.Equal(0, Run("batch", EdgeFolder, "--csv", Table, "--jobs", "3").Code);
        Assert.Equal(0, Run("compare", Table, Path.Join(EdgeFolder, "reference.csv"), "--complete").Code);
        Assert.Equal(Column("model").Order(StringComparer.Ordinal), Column("model"));
    }

    [SharedFact]
    public void The_published_dimacs_files_give_their_optima()
    {
        string published = Path.Join(SharedFactAttribute.Folder, "public");
        var rows = File.ReadLines(Path.Join(published, "expected.tsv"))
            .Where(line => line.StartsWith("dimacs/", StringComparison.Ordinal))
            .Select(line => string.Join('\t', line["dimacs/".Length..].Split('\t')[..2]));
        string reference = Folder.Write("reference.tsv", string.Join('\n', rows.Prepend("model\tobjective")));

        Assert.Equal(0, Run("batch", Path.Join(published, "dimacs"), "--csv", Table).Code);
        Assert.Equal(0, Run("compare", Table, reference, "--complete", "--tolerance", "0").Code);
    }

    [SharedFact]
    public void The_small_reference_models_give_their_optima()
    {
        string models = Path.Join(SharedFactAttribute.Folder, "models");

        Assert.Equal(0, Run(["batch", .. Directory.GetFiles(models, "*rmfa*"), "--csv", Table]).Code);
        Assert.Equal(0, Run("compare", Table, Path.Join(models, "expected.tsv")).Code);
    }

    [Fact]
    public void A_model_that_fails_does_not_stop_the_rest_and_each_has_its_own_options()
    {
        Folder.Write("in/a.dat", "p min 1 1\n");
        Folder.Write("in/b.dat", RingModel.Text);
        Folder.Write("in/b.tol", "iteration_limit = 1");
        Folder.Write("in/c.MIN", SmallModel);
        Folder.Write("in/._c.dat", "\0");

        Assert.Equal(1, Run("batch", Folder["in"], "--csv", Table).Code);
        Assert.Equal(["error", "limit", "optimal"], Column("status"));
        Assert.Equal(["", "", "2750"], Column("objective"));
        Assert.Contains("a.dat:1: ", Column("message")[0]);

        Assert.Equal(0, Run("batch", Folder["in/b.dat"], "--csv", Table, "--set", "iteration_limit=inf").Code);
    }

    [Theory]
    [InlineData("1/2", "a.dat c.dat")]
    [InlineData("2/2", "b.dat")]
    [InlineData("4/4", "")]
    public void Shards_deal_the_models_out_in_turn(string shard, string expected)
    {
        foreach (string name in (string[])["c.dat", "a.dat", "b.dat"]) Folder.Write(name, SmallModel);

        Assert.Equal(0, Run("batch", Folder.Root, Folder["b.dat"], "--csv", Table, "--shard", shard).Code);
        Assert.Equal(expected, string.Join(' ', Column("model")));
    }

    [Theory]
    [InlineData("--shard", "0/2")]
    [InlineData("--shard", "3/2")]
    [InlineData("--shard", "1")]
    [InlineData("--jobs", "0")]
    [InlineData("--method", "fast")]
    public void A_bad_argument_keeps_the_earlier_table(string option, string value)
    {
        Folder.Write("results.csv", "earlier");

        AssertRefused(Run("batch", Folder.Write("a.dat", SmallModel), "--csv", Table, option, value), value);
        Assert.Equal("earlier", Folder.Read("results.csv"));
    }

    [Fact]
    public void A_table_never_takes_the_place_of_a_model()
    {
        var run = Run("batch", "--csv", Folder.Write("a.dat", SmallModel), Folder.Write("b.dat", SmallModel));

        AssertRefused(run, "could overwrite a model");
        Assert.Equal(SmallModel, Folder.Read("a.dat"));
    }

    [Fact]
    public void A_name_does_not_become_a_formula_and_still_matches()
    {
        Run("batch", Folder.Write("=SUM(1,2).dat", SmallModel), "--csv", Table);
        string reference = Folder.Write("reference.csv", "model,objective\n\"=SUM(1,2).dat\",2750\n");

        Assert.Equal(["'=SUM(1,2).dat"], Column("model"));
        Assert.Equal(0, Run("compare", Table, reference).Code);
    }

    [Fact]
    public void Progress_is_drawn_only_on_a_terminal_and_erased_at_the_end()
    {
        string[] arguments = ["batch", Folder.Write("a.dat", SmallModel), "--csv", Table];

        Assert.Equal("", Run(arguments, showsProgress: false).Error);
        Assert.Matches("1 of 1 models done.*\r\e\\[K$", Run(arguments, showsProgress: true).Error);
    }

    private string[] Column(string name) => [.. CsvTable.Read(Table, name).Rows.Select(row => row.Text(name))];
}
