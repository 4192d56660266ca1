using System.CommandLine;
using Noxcb.Cli.Settings;
using Noxcb.Cli.Solving;
using Noxcb.Engine;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb convert</c>: writes a model in another format, unless that would lose part of it.</summary>
internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var source = new ModelFlags("IN");
        var settings = new SettingFlags();
        var target = new Argument<string>("OUT")
        {
            Description = "A .dat, .min, .mps or .qps file, or one of those with .gz.",
        };
        var command = new Command("convert", "Writes a model in another format.") { target };
        source.AddTo(command, takesCode: false);
        settings.AddTo(command, solves: false);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(target);
            var model = source.Read(parsed, settings);
            foreach (string warning in model.Warnings) terminal.Error.WriteLine($"noxcb: {warning}");
            model = Restate(model, path);
            OutputFile.Prepare(path, source.SourcesOf(parsed), isModel: true);
            OutputFile.Guard(path, () => ModelFile.Write(path, model));
            terminal.Output.WriteLine($"{path}: {model.NodeCount} nodes, {model.ArcCount} arcs, {model.RowCount} rows");
            return ExitCode.Success;
        });
        return command;
    }

    /// <summary>The model as the file will hold it. A refusal comes before any folder is made.</summary>
    private static Model Restate(Model model, string path)
    {
        if (ModelFormat.Of(path) is not { CanWrite: true } format)
        {
            throw new UsageException(
                $"{path} names no format that can be written.", "End it in .dat, .min, .mps or .qps.");
        }

        try
        {
            return format.Restate(model);
        }
        catch (NotSupportedException refusal)
        {
            throw new UsageException(refusal.Message, "Choose another format.");
        }
    }
}
