using Maphli.Tables;
using Noxcb.Cli.Batches;
using Noxcb.Cli.Settings;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

/// <summary>Lists, cases, shards and resuming in a batch.</summary>
public sealed class ClusterTests : CommandTests
{
    [Fact]
    public void Merged_shards_are_the_whole_batch_in_order()
    {
        string[] paths =
            [Example("blend.mps"), Repository.File("data/hydro/four-reservoirs"), "=a.dat", Example("goods.dat")];
        Folder.Write("=a.dat", "p min 1 1\na 1 1 0 1 -2");
        string list = Folder.Write("models.txt", "# A note\r\n\r\n" + string.Join("\r\n", paths));
        string[] parts = [Folder["3.csv"], Folder["1.csv"], Folder["2.csv"]];
        foreach (int shard in new[] { 1, 2, 3 })
        {
            Assert.Equal(0, Run("batch", list, "--csv", Folder[$"{shard}.csv"], "--shard", $"{shard}/3").Code);
        }

        AssertRefused(Run(["merge", .. parts[1..], "--csv", Folder["all.csv"]]), "3 shards, and 2 tables");
        AssertRefused(Run(["merge", .. parts[1..], parts[1], "--csv", Folder["all.csv"]]), "given twice");
        Assert.Equal(0, Run(["merge", .. parts, "--csv", Folder["all.csv"]]).Code);
        var rows = CsvTable.Read(Folder["all.csv"], "model").Rows;
        Assert.Equal(["blend.mps", "four-reservoirs", "'=a.dat", "goods.dat"], rows.Select(row => row.Text("model")));
        Assert.Equal([36, 925866, -2, 15], rows.Select(row => Math.Round(row.Number("objective"))));
    }

    [Fact]
    public void A_batch_resumes_from_its_journal_but_solves_an_edited_model_again()
    {
        string[] models =
            [Folder.Write("a.dat", SmallModel), Folder.Write("b.dat", SmallModel), Folder.Write("c.dat", SmallModel)];
        using (var journal = new BatchJournal(Folder["all.csv"], TextWriter.Null))
        {
            var job = new BatchJob(_ => RunSettings.Defaults, new(), null, IsAlone: true);
            foreach (string model in models[..2]) job.Run(model, journal, default);
            AssertRefused(Run(["batch", .. models, "--csv", Folder["all.csv"]]), "all.csv.journal");
        }

        File.AppendAllText(Folder["all.csv.journal"], "\n{\"Path\":\"c.da");
        Folder.Write("b.dat", SmallModel.Replace("inf 3", "inf 30"));
        var run = Run(["batch", .. models, "--csv", Folder["all.csv"], "--jobs", "1"]);
        Assert.Equal([true, false, false], run.Output.Split('\n')[..3].Select(line => line.Contains("earlier")));
        Assert.Equal(
            [2750, 16250, 2750], CsvTable.Read(Folder["all.csv"], "model").Rows.Select(row => row.Number("objective")));
        Assert.DoesNotContain("all.csv.journal", Folder.Names);
    }
}
