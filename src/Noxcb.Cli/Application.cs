using System.CommandLine;
using System.CommandLine.Parsing;
using Noxcb.Cli.Commands;
using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Noxcb.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class Application
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            arguments = Array.ConvertAll(arguments, RealPath.OfArgument);
            return AmplCommand.TryRun(arguments, terminal)
                ?? Parse(arguments, terminal).Invoke(new InvocationConfiguration
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                });
        }
        catch (ReadingStoppedException stop)
        {
            terminal.Error.WriteLine($"noxcb: Stopped: {stop.Message}.");
            return ExitCode.Stopped;
        }
        catch (Exception error)
        {
            terminal.Error.WriteLine($"noxcb: {Describe(error)}");
            return IsTheUsersToMend(error) ? ExitCode.BadInput : ExitCode.Failure;
        }
    }

    /// <summary>A fault of the program keeps its stack trace, for the report; nothing else shows one.</summary>
    public static string Describe(Exception error) => error switch
    {
        OutOfMemoryException => "There is not enough memory for this model.",
        _ when IsTheUsersToMend(error) => error.Message,
        _ => $"Internal error; please report it with the input. {error}",
    };

    public static InputException IllPosed(string path, SolveResult result) =>
        new(
            path, 0, $"The objective is not defined: {result.Reason}.",
            "Raise GAMMA, or bound the flows away from that point.");

    private static bool IsTheUsersToMend(Exception error) =>
        error is InputException or UsageException or IOException or UnauthorizedAccessException;

    private static RootCommand CreateRoot(Terminal terminal) =>
        new(
            "Solves network flows with side constraints and nonlinear costs. AMPL and Pyomo call it as 'noxcb "
            + "STUB -AMPL'.")
        {
            SolveCommand.Create(terminal),
            HydroCommand.Create(terminal),
            CheckCommand.Create(terminal),
            BatchCommand.Create(terminal),
            MergeCommand.Create(terminal),
            CompareCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            DefaultsCommand.Create(terminal),
            GenerateCommand.Create(terminal),
        };

    private static ParseResult Parse(string[] arguments, Terminal terminal)
    {
        // A model's name may begin with @, so that is not the mark of a file of arguments.
        var parsed = CreateRoot(terminal).Parse(
            arguments.Length > 0 ? arguments : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "See 'noxcb --help'." : $"See 'noxcb {command.Name} --help'.";
        RefuseUnknownWords(parsed, help);
        if (parsed.Errors.Count == 0) return parsed;
        throw new UsageException(parsed.Errors[0].Message, help);
    }

    /// <summary>The parser would take a misspelt option for a file name, and then blame the next word.</summary>
    private static void RefuseUnknownWords(ParseResult parsed, string help)
    {
        var command = parsed.CommandResult.Command;
        foreach (var token in parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash))
        {
            if (token.Type != TokenType.Argument) continue;
            string word = token.Value;
            if (word.Length == 0) throw new UsageException("An argument is empty.", help);
            if (word.StartsWith("--", StringComparison.Ordinal))
            {
                var options = command.Options.Select(option => option.Name).ToList();
                if (options.Contains(word)) throw new UsageException($"A value is missing before {word}.", help);
                throw new UsageException($"There is no option '{word}'.", Spelling.Suggest(word, options) + help);
            }

            if (command.Subcommands.Count == 0) continue;
            var commands = command.Subcommands.Select(subcommand => subcommand.Name);
            throw new UsageException($"There is no command '{word}'.", Spelling.Suggest(word, commands) + help);
        }
    }
}
