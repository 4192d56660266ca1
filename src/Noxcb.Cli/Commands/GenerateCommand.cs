using System.CommandLine;
using System.Globalization;
using Maphli.Tables;
using Noxcb.Engine;
using Noxcb.Engine.Generators;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb generate</c>: writes the EIO/UPC test problems.</summary>
internal static class GenerateCommand
{
    private const string Collection = "eio-upc";

    public static Command Create(Terminal terminal)
    {
        var collection = new Argument<string>("COLLECTION") { Description = $"{Collection}, from Heredia's thesis." };
        var names = new Argument<string[]>("NAME")
        {
            Description = "A problem, such as 22gged4141. Default: all 98.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var folder = new Option<string>("--out")
        {
            Description = "The folder to write in, which is created if need be.",
            HelpName = "DIR",
            Required = true,
        };
        var seed = new Option<string>("--seed")
        {
            Description = "Draws other problems of the same kind. Default: 0, which the reference values are for.",
            HelpName = "N",
        };
        var scale = new Option<string>("--scale")
        {
            Description = "Makes about K times the nodes and arcs, and sqrt(K) times the side rows. Default: 1.",
            HelpName = "K",
        };
        var noRows = new Option<bool>("--no-rows") { Description = "Leaves out the side rows." };
        var command = new Command("generate", "Writes test problems.")
        {
            collection, names, folder, seed, scale, noRows,
        };
        command.SetAction(parsed =>
        {
            ulong stream = ParseWhole(seed.Name, parsed.GetValue(seed), 0, ulong.MaxValue);
            int factor = (int)ParseWhole(scale.Name, parsed.GetValue(scale), 1, ProblemRecipe.MaxScale);
            var recipes = Choose(parsed.GetRequiredValue(collection), parsed.GetValue(names) ?? [])
                .Select(recipe => recipe.Variant(stream, factor))
                .Select(recipe => parsed.GetValue(noRows) ? recipe.WithoutRows() : recipe);
            Write(recipes, parsed.GetRequiredValue(folder), terminal.Output);
            return ExitCode.Success;
        });
        return command;
    }

    /// <summary>Looks up every name at once, so that a bad one stops the command before it writes anything.</summary>
    private static IReadOnlyList<ProblemRecipe> Choose(string collection, string[] names)
    {
        if (collection != Collection)
        {
            throw new UsageException($"There is no collection '{collection}'.", $"Put '{Collection}' first.");
        }

        return names.Length == 0 ? EioUpcCollection.Problems : [.. names.Select(Find).Distinct()];
    }

    private static ProblemRecipe Find(string name)
    {
        if (EioUpcCollection.Find(name) is { } recipe) return recipe;
        var known = EioUpcCollection.Problems.Select(problem => problem.Name);
        throw new UsageException(
            $"There is no problem '{name}'.",
            $"Did you mean '{Spelling.Nearest(Path.GetFileNameWithoutExtension(name), known)}'? "
                + "Give no name to write them all.");
    }

    private static void Write(IEnumerable<ProblemRecipe> recipes, string folder, TextWriter output)
    {
        OutputFile.Guard(folder, () => Directory.CreateDirectory(folder));
        foreach (var recipe in recipes)
        {
            var model = recipe.Generate();
            string path = Path.Combine(folder, recipe.FileName);
            OutputFile.Write(path, stream => ModelFile.Write(model, stream));
            output.WriteLine($"{path}: {model.NodeCount} nodes, {model.ArcCount} arcs, {model.RowCount} rows");
        }
    }

    /// <summary>An option that is not given has its least value.</summary>
    private static ulong ParseWhole(string option, string? text, ulong least, ulong most)
    {
        if (text is null) return least;
        bool parsed = ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ulong value);
        if (parsed && value >= least && value <= most) return value;
        throw new UsageException($"{option} cannot be '{text}'.", $"Give a whole number from {least} to {most}.");
    }
}
