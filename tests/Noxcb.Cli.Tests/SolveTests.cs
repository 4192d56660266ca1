using System.IO.Compression;
using System.Text;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

public sealed class SolveTests : CommandTests
{
    public static TheoryData<string, string> EdgeModels
    {
        get
        {
            var models = new TheoryData<string, string>();
            foreach (string line in File.ReadLines(Path.Join(EdgeFolder, "reference.csv")).Skip(1))
            {
                models.Add(line.Split(',')[0], line.Split(',')[1]);
            }

            return models;
        }
    }

    [Theory]
    [MemberData(nameof(EdgeModels))]
    public void An_edge_model_gets_its_answer_and_exit_code_and_passes_check(string name, string expected)
    {
        string model = Path.Join(EdgeFolder, name);
        bool optimal = double.TryParse(expected, out double objective);

        var run = Run("solve", model, "--out", Folder.Root, "--json", "-");

        Assert.Equal(optimal ? 0 : expected == "infeasible" ? 3 : 4, run.Code);
        Assert.Equal(optimal ? "optimal" : expected, run.Json.GetProperty("status").GetString());
        if (optimal) Assert.Equal(objective, run.Objective, 1e-6);
        Assert.Equal(0, Run("check", model, Folder.Write("result.json", run.Output)).Code);
    }

    [Fact]
    public void The_three_files_go_beside_the_model_and_the_report_begins_with_the_log()
    {
        var run = Run("solve", Folder.Write("model.dat", SmallModel));

        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Equal(["model.dat", "model.ncb", "model.p2n", "model.ph0"], Folder.Names);
        Assert.Contains("Status      optimal\nObjective   2750\n", run.Output);
        Assert.StartsWith(run.Output + "\nArcs\n", Folder.Read("model.ncb"));
    }

    [Fact]
    public void Out_is_created_and_a_compressed_model_names_its_files_like_a_plain_one()
    {
        using (var gzip = new GZipStream(File.Create(Folder["a.b.min.gz"]), CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(SmallModel));
        }

        var run = Run("solve", Folder["a.b.min.gz"], "--out", Folder["x/y"], "--json", Folder["x/y/r.json"]);

        Assert.Equal(0, run.Code);
        Assert.Equal(
            ["a.b.ncb", "a.b.p2n", "a.b.ph0", "r.json"],
            Directory.GetFiles(Folder["x/y"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Json_on_standard_output_moves_the_log_to_standard_error()
    {
        var run = Run("solve", Folder.Write("model.txt", SmallModel), "--json", "-", "--format", "dimacs");

        Assert.Equal(2750, run.Objective, 1e-6);
        Assert.Contains("Status      optimal", run.Error);
    }

    [Fact]
    public void A_warm_start_from_the_optimum_takes_no_iteration_and_keeps_phase_0()
    {
        string model = Folder.Write("model.dat", SmallModel);
        Run("solve", model);
        string network = Folder.Read("model.ph0");

        var run = Run("solve", model, "--warm-start", Folder["model.p2n"], "--json", "-");

        Assert.Equal((0, 0), (run.Code, run.Iterations));
        Assert.Equal(network, Folder.Read("model.ph0"));
    }

    [Theory]
    [InlineData("model.ph0")]
    [InlineData("model.p2n")]
    public void A_warm_start_serves_an_edited_model_and_becomes_its_phase_0(string start)
    {
        Run("solve", Folder.Write("model.dat", SmallModel));
        string edited = Folder.Write("edited.dat", SmallModel.Replace("1500", "1600").Replace("inf 3", "inf 4"));

        var run = Run("solve", edited, "--warm-start", Folder[start], "--json", "-");

        Assert.Equal(1250 + 4 * 600, run.Objective, 1e-6);
        Assert.Equal(Folder.Read(start), Folder.Read("edited.ph0"));
    }

    [Theory]
    [InlineData("time_limit=0")]
    [InlineData("iteration_limit=5")]
    public void A_limit_gives_exit_code_5_and_a_checkpoint_that_resumes(string limit)
    {
        string model = Folder.Write("model.dat", RingModel.Text);

        var stopped = Run("solve", model, "--set", limit, "--json", "-");
        var resumed = Run("solve", model, "--warm-start", Folder["model.p2n"], "--json", "-");

        Assert.Equal((5, "limit"), (stopped.Code, stopped.Json.GetProperty("status").GetString()));
        Assert.Contains($"--warm-start {Folder["model.p2n"]}", stopped.Error);
        Assert.Equal(0, resumed.Code);
        Assert.Equal(1, resumed.Objective / Run("solve", model, "--json", "-").Objective, 1e-6);
    }

    [Theory]
    [InlineData("model.dat", "p min 2 1\na 1 2 0 5 x\n", "model.dat:2: COST is 'x'")]
    [InlineData("model.dat", "p min 2 1\na 1 2 0 5 1\n", "Use a checkpoint of this model")]
    [InlineData("model.tol", "metod = auto", "model.tol:1: ")]
    [InlineData("start.p2n", "noxcb-checkpoint 1\narcs 2\nB 1\n", "cut short")]
    public void Bad_input_leaves_earlier_output_as_it_was(string name, string text, string words)
    {
        string model = Folder.Write("model.dat", SmallModel);
        Run("solve", model, "--json", Folder["result.json"]);
        File.Copy(Folder["model.p2n"], Folder["start.p2n"]);
        Folder.Write(name, text);
        string[] before = Array.ConvertAll(Folder.Names, Folder.Read);

        var run = Run("solve", model, "--json", Folder["result.json"], "--warm-start", Folder["start.p2n"]);

        AssertRefused(run, words);
        Assert.Equal(before, Array.ConvertAll(Folder.Names, Folder.Read));
    }

    [Theory]
    [InlineData("model.dat", "--json", "model.dat", "could overwrite a model")]
    [InlineData("model.txt", "--json", "model.txt", "would overwrite")]
    [InlineData("model.dat", "--json", "model.p2n", "would overwrite")]
    [InlineData("model.ncb", "--json", "result.json", "would overwrite")]
    [InlineData("model.dat", "--json", "", "is a folder")]
    [InlineData("model.dat", "--out", "model.dat", "cannot be written")]
    public void An_output_that_cannot_or_must_not_be_written_is_refused_before_the_solve(
        string model, string option, string output, string words)
    {
        AssertRefused(Run("solve", Folder.Write(model, SmallModel), option, Folder[output]), words);

        Assert.Equal([model], Folder.Names);
        Assert.Equal(SmallModel, Folder.Read(model));
    }

    [UnixFact]
    public void A_link_does_not_hide_that_an_output_is_the_model()
    {
        string model = Folder.Write("real/model.txt", SmallModel);
        Directory.CreateSymbolicLink(Folder["alias"], "real");

        AssertRefused(Run("solve", model, "--json", Folder["alias/model.txt"]), "would overwrite");
    }
}
