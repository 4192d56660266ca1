using System.CommandLine;
using Noxcb.Cli.Settings;
using Noxcb.Cli.Solving;
using Noxcb.Engine;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb check</c>: proves a result right or wrong from the model, without solving it.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new ModelFlags("MODEL");
        var settings = new SettingFlags();
        var result = new Argument<string>("RESULT.json") { Description = "A result, as 'solve --json' writes it." };
        var command = new Command("check", "Checks a result against its model.") { result };
        model.AddTo(command);
        settings.AddTo(command, solves: false);
        command.SetAction(parsed => Run(model.Read(parsed, settings), parsed.GetRequiredValue(result), terminal));
        return command;
    }

    private static int Run(Model model, string resultPath, Terminal terminal)
    {
        var verdict = Verifier.Check(model, ResultFile.Read(resultPath, model));
        terminal.Output.WriteLine($"{(verdict.Holds ? "The result holds" : "The result fails")}: {verdict.Message}");
        return verdict.Holds ? ExitCode.Success : ExitCode.DoesNotHold;
    }
}
