using System.Diagnostics;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

/// <summary>
/// Real signals to a real process. Its report is a named pipe that nobody reads yet, which holds the solve at its
/// first checkpoint for as long as the test needs, however fast or slow the machine is.
/// </summary>
public sealed class SignalTests : CommandTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    [UnixFact]
    public Task Ctrl_C_gives_exit_code_5_and_a_checkpoint_that_resumes() => StopGently("INT");

    [UnixFact]
    public Task Sigterm_gives_exit_code_5_and_a_checkpoint_that_resumes() => StopGently("TERM");

    [UnixFact]
    public Task Kill_9_leaves_a_checkpoint_that_resumes() => WhileHeld(async solve =>
    {
        await Send("KILL", solve);
        await solve.WaitForExitAsync();

        Assert.Equal(128 + 9, solve.ExitCode);
        AssertResumes();
    });

    private Task StopGently(string signal) => WhileHeld(async solve =>
    {
        await Send(signal, solve);
        Assert.Contains("Stopping", await solve.StandardError.ReadLineAsync());

        // The listing is off, so the reports fit in the pipe once it is open.
        using var pipe = new FileStream(Folder["model.ncb"], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        string log = await solve.StandardOutput.ReadToEndAsync();
        await solve.WaitForExitAsync();

        Assert.Equal(5, solve.ExitCode);
        Assert.Contains("Status      limit", log);
        AssertResumes();
    });

    private async Task WhileHeld(Func<Process, Task> test)
    {
        await RunTool("mkfifo", Folder["model.ncb"]);
        Folder.Write("model.tol", "checkpoint_interval = 0\nlisting = false\n");
        using var solve = StartSolve(Folder.Write("model.dat", RingModel.Text));
        try
        {
            using var patience = new CancellationTokenSource(Patience);
            while (!File.Exists(Folder["model.p2n"]) && !solve.HasExited) await Task.Delay(20, patience.Token);
            await test(solve).WaitAsync(Patience);
        }
        finally
        {
            solve.Kill();
        }
    }

    /// <summary>A test run in the background inherits an ignored SIGINT, which Perl restores for the child.</summary>
    private static Process StartSolve(string model)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] arguments =
            ["-e", "$SIG{INT} = 'DEFAULT'; exec @ARGV", host, typeof(Application).Assembly.Location, "solve", model];
        return Process.Start(new ProcessStartInfo("perl", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
    }

    private void AssertResumes()
    {
        string model = Folder.Write("copy.dat", RingModel.Text);
        var resumed = Run("solve", model, "--warm-start", Folder["model.p2n"], "--json", "-");

        Assert.Equal(0, resumed.Code);
        Assert.Equal(1, resumed.Objective / Run("solve", model, "--json", "-").Objective, 1e-6);
    }

    private static Task Send(string signal, Process target) => RunTool("sh", "-c", $"kill -s {signal} {target.Id}");

    private static async Task RunTool(string name, params string[] arguments)
    {
        using var tool = Process.Start(name, arguments);
        await tool.WaitForExitAsync();
        Assert.Equal(0, tool.ExitCode);
    }
}
