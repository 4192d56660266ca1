using System.Text;
using Noxcb.Cli.Settings;
using Noxcb.Engine;

namespace Noxcb.Cli.Tests;

public sealed class SettingsTests : CommandTests
{
    [Fact]
    public void The_printed_defaults_read_back_as_the_defaults()
    {
        string printed = Run("defaults").Output;

        Assert.All(SettingKeys.All, key => Assert.Contains($"\n{key.Name} = ", printed));
        Assert.Equal(RunSettings.Defaults, TolFile.Read(Folder.Write("model.tol", printed)));
    }

    [Fact]
    public void Every_solver_option_has_a_key()
    {
        var changed = TolFile.Read(Folder.Write("model.tol", """
            method = barrier
            threads = 3
            time_limit = 2.5
            iteration_limit = 1e10
            feasibility_tolerance = 1e-7
            optimality_tolerance = 1e-10
            presolve = false
            crossover = false
            gap_limit = 0.01
            quasi_newton_limit = 7
            checkpoint_interval = 60
            find_network = false
            working_matrix = product-form
            cycles = adaptive
            phase1 = infeasibilities
            direction = quasi-newton
            line_search = bertsekas
            blocking_control = true
            basic_slacks = true
            """)).Solver;

        Assert.All(
            typeof(SolverOptions).GetProperties(),
            option => Assert.NotEqual(option.GetValue(new SolverOptions()), option.GetValue(changed)));
        Assert.Equal((1e-7, 1e-10), (changed.FeasibilityTolerance, changed.OptimalityTolerance));
        Assert.Equal((2.5, 60), (changed.TimeLimitSeconds, changed.CheckpointSeconds));
        Assert.Equal((3, 10_000_000_000, 7), (changed.Threads, changed.IterationLimit, changed.QuasiNewtonLimit));
    }

    [Fact]
    public void A_file_reads_as_people_type_and_save_it()
    {
        const string text = "; mine\r\nTime-Limit=1.5D1 # seconds\r\n\tMETHOD = \"Active_Set\"\r\nlisting = No";
        string path = Folder.Write("model.tol", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]);

        var options = new SolverOptions { TimeLimitSeconds = 15, Method = SolveMethod.ActiveSet };
        Assert.Equal(new RunSettings { Solver = options, WritesListing = false }, TolFile.Read(path));
    }

    [Theory]
    [InlineData("time_limt = 3", "The nearest is 'time_limit'")]
    [InlineData("feas_tol = 1e-7", "The nearest is 'feasibility_tolerance'")]
    [InlineData("QuasiNewtonLimit = 5", "The nearest is 'quasi_newton_limit'")]
    [InlineData("optimality_tolerance = 0.1", "from 1e-12 to 1e-6")]
    [InlineData("iteration_limit = 1.5", "a whole number")]
    [InlineData("threads = 4294967297", "from 0 to 1024")]
    [InlineData("time_limit = nan", "time_limit cannot be 'nan'")]
    [InlineData("log_interval = -1", "log_interval cannot be '-1'")]
    [InlineData("time_limit = 1,5", "decimal comma")]
    [InlineData("time_limit 3", "sets nothing")]
    [InlineData("presolve = false", "already set on line 1")]
    public void A_bad_line_is_named(string line, string words)
    {
        string tol = Folder.Write("model.tol", $"presolve = true\n{line}\n");

        var run = Run("solve", Folder.Write("model.dat", SmallModel));

        AssertRefused(run, words);
        Assert.StartsWith($"noxcb: {tol}:2: ", run.Error);
    }

    [Fact]
    public void A_flag_beats_set_which_beats_the_file()
    {
        Folder.Write("model.tol", "threads = 1\ntime_limit = 100\nquasi_newton_limit = 1\n");
        string model = Folder.Write("model.dat", SmallModel);

        var run = Run("solve", model, "--threads", "3", "--set", "threads=2", "--set", "time_limit=200");

        Assert.Contains("threads = 3, time_limit = 200, quasi_newton_limit = 1 ", run.Output);
    }

    [Fact]
    public void Tol_names_a_file_in_place_of_the_one_beside_the_model()
    {
        Folder.Write("model.tol", "nonsense");
        string model = Folder.Write("model.dat", SmallModel);

        var run = Run("solve", model, "--tol", Folder.Write("other.tol", "listing = false"));

        Assert.Equal(0, run.Code);
        Assert.Equal(run.Output, Folder.Read("model.ncb"));
    }
}
