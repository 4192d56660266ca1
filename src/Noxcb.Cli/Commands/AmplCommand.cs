using System.Diagnostics;
using System.Text.RegularExpressions;
using Noxcb.Cli.Settings;
using Noxcb.Cli.Solving;
using Noxcb.Engine;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb STUB -AMPL [KEY=VALUE]...</c>: the protocol by which AMPL and Pyomo call a solver.</summary>
internal static partial class AmplCommand
{
    private const string OptionsVariable = "noxcb_options";

    private static string Title => $"noxcb {typeof(AmplCommand).Assembly.GetName().Version?.ToString(3)}";

    /// <summary>Returns null if the arguments are not of this protocol.</summary>
    public static int? TryRun(string[] arguments, Terminal terminal)
    {
        if (arguments is ["-v"]) terminal.Output.WriteLine(Title);
        else if (arguments is ["-="]) TolFile.Write(RunSettings.Defaults, terminal.Output);
        else if (arguments.Contains("-AMPL")
            && arguments.Where(word => word is not ("-AMPL" or "-s")).ToArray() is [var stub, .. var words])
        {
            Solve(stub.EndsWith(".nl", StringComparison.Ordinal) ? stub[..^3] : stub, words, terminal);
        }
        else return null;

        // The caller learns the outcome from the .sol file, and takes any other exit code for a crash.
        return ExitCode.Success;
    }

    private static void Solve(string stub, string[] words, Terminal terminal)
    {
        using var signals = new StopSignals(terminal);
        var clock = Stopwatch.StartNew();
        var (settings, isVerbose) = ReadSettings(
            $"{Environment.GetEnvironmentVariable(OptionsVariable)} {string.Join(' ', words)}");
        var deadline = new Deadline(clock, settings.Solver.TimeLimitSeconds, signals.Token);
        var model = deadline.Read(stop => ModelFile.Read(stub + ".nl", settings.Reading with { Cancellation = stop }));
        OutputFile.Prepare(stub + ".sol", [stub + ".nl"]);
        using var log = new SolveLog(
            isVerbose ? terminal.Output : TextWriter.Null, terminal with { ShowsProgress = false });
        var observer = new SolveObserver(log, null, settings.LogSeconds);
        var options = deadline.ShortenToWrite(settings.Solver, model);
        var result = Solver.Solve(model, options, null, observer, signals.Token);
        string[] message = [$"{Title}: {Summarise(result)}", .. model.Warnings, .. Diagnosis.Explain(result)];
        OutputFile.Write(stub + ".sol", stream => ResultFile.WriteAmplSolution(stream, result, message));
        foreach (string line in message) terminal.Output.WriteLine(line);
    }

    private static string Summarise(SolveResult result) => result.Status switch
    {
        SolveStatus.Optimal =>
            $"{(result.IsKnownGlobal ? "" : "locally ")}optimal solution; objective {result.Objective:g12}",
        SolveStatus.Infeasible or SolveStatus.Unbounded => $"{result.Status.Word()} problem",
        _ => $"{result.Status.Word()}: {result.Reason}",
    };

    /// <summary>
    /// A key and its value are parted by '=' or a blank. Three keys are the ones that AMPL's solvers share.
    /// </summary>
    private static (RunSettings Settings, bool IsVerbose) ReadSettings(string text)
    {
        var settings = RunSettings.Defaults;
        var isVerbose = false;
        foreach (Match match in Assignment().Matches(text))
        {
            string key = match.Groups[1].Value.ToLowerInvariant();
            string value = match.Groups[2].Value.Trim('"', '\'');
            if (key == "outlev") isVerbose = value != "0";
            else if (key != "wantsol")
            {
                settings = SettingKeys.Find(key == "relax" ? "relax_integers" : key).Apply(settings, value);
            }
        }

        return (settings, isVerbose);
    }

    [GeneratedRegex(@"([^\s=]+)\s*=?\s*(\S*)")]
    private static partial Regex Assignment();
}
