using System.CommandLine;
using System.Diagnostics;
using Noxcb.Cli.Settings;
using Noxcb.Cli.Solving;
using Noxcb.Engine;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb solve</c>. It reads and checks every input before it touches any output.</summary>
internal sealed class SolveCommand
{
    private readonly ModelFlags modelFlags = new("MODEL");
    private readonly SolutionFiles solutionFiles = new();
    private readonly SettingFlags settingFlags = new();

    private readonly Option<string> outOption = new("--out")
    {
        Description = "The folder for the .ph0, .p2n and .ncb files. Default: the model's.",
        HelpName = "DIR",
    };

    private readonly Option<string> jsonOption = new("--json")
    {
        Description = "Writes the result as JSON; '-' is standard output.",
        HelpName = "FILE",
    };

    private readonly Option<string> tolOption = new("--tol")
    {
        Description = "The options file. Default: the .tol file beside the model.",
        HelpName = "FILE",
    };

    private readonly Option<string> warmStartOption = new("--warm-start")
    {
        Description = "Starts from a .ph0 or .p2n file.",
        HelpName = "FILE",
    };

    public static Command Create(Terminal terminal)
    {
        var solve = new SolveCommand();
        var command = new Command("solve", "Solves a model and verifies the result.")
        {
            solve.outOption, solve.jsonOption, solve.tolOption, solve.warmStartOption,
        };
        solve.modelFlags.AddTo(command);
        solve.solutionFiles.AddTo(command);
        solve.settingFlags.AddTo(command);
        command.SetAction(parsed => solve.Run(parsed, terminal));
        return command;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        using var signals = new StopSignals(terminal);
        var inputs = ReadInputs(parsed);
        var outputs = new SolveOutputs(inputs, parsed.GetValue(outOption), parsed.GetValue(jsonOption), terminal);
        outputs.Prepare(modelFlags.SourcesOf(parsed), solutionFiles.Bind(parsed, inputs.Model));

        using var log = new SolveLog(outputs.TakesStandardOutput ? terminal.Error : terminal.Output, terminal);
        log.WriteOpening(inputs);
        var observer = new SolveObserver(log, outputs, inputs.Settings.LogSeconds);
        var result = Solver.Solve(inputs.Model, inputs.Settings.Solver, inputs.WarmStart, observer, signals.Token);
        if (result.IsIllPosed) throw Application.IllPosed(inputs.ModelPath, result);
        log.WriteOutcome(result);
        outputs.WriteResult(result, log);
        return ExitCode.Of(result.Status);
    }

    private SolveInputs ReadInputs(ParseResult parsed)
    {
        string modelPath = modelFlags.PathOf(parsed);
        string? tolPath = parsed.GetValue(tolOption) ?? TolFile.Beside(modelPath);
        string? warmStartPath = parsed.GetValue(warmStartOption);
        var settings = settingFlags.Bind(parsed)(tolPath);

        var clock = Stopwatch.StartNew();
        var model = modelFlags.Read(parsed, settings.Reading);
        var warmStart = warmStartPath is null ? null : CheckpointFile.Read(warmStartPath, model);
        return new(modelPath, model, tolPath, settings, warmStartPath, warmStart, clock.Elapsed.TotalSeconds);
    }
}
