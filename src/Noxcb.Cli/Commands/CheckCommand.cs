using System.CommandLine;
using Noxcb.Cli.Settings;
using Noxcb.Cli.Solving;
using Noxcb.Engine;
using Noxcb.Engine.Formats;
using Noxcb.Engine.Verification;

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
        var result = ResultJsonReader.Read(resultPath);
        var verdict = Check(model, result);
        terminal.Output.WriteLine($"{(verdict.Holds ? "The result holds" : "The result fails")}: {verdict.Message}");
        return verdict.Holds ? ExitCode.Success : ExitCode.DoesNotHold;
    }

    private static Verdict Check(Model model, SolveResult result) => (result.Status, result.Certificate) switch
    {
        (SolveStatus.Optimal, _) => Verifier.CheckOptimum(
            model, result.Flows.Span, result.NodePrices.Span, result.RowPrices.Span, result.Objective),
        (SolveStatus.Infeasible, { } proof) =>
            Verifier.CheckInfeasible(model, proof.NodePrices.Span, proof.RowPrices.Span),
        (SolveStatus.Unbounded, { } proof) => Verifier.CheckUnbounded(model, proof.Ray.Span),
        _ => new Verdict(false, $"its status is {result.Status.Word()}, which proves nothing"),
    };
}
