using System.CommandLine;
using Noxcb.Cli.Settings;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb defaults</c>: a model.tol to start from.</summary>
internal static class DefaultsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("defaults", "Prints every key of model.tol with its meaning and default.");
        command.SetAction(_ => TolFile.WriteDefaults(terminal.Output));
        return command;
    }
}
