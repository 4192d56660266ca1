using System.CommandLine;
using System.Text;
using Maphli.Generators;
using Maphli.Reading;
using Noxcb.Cli.Settings;
using Noxcb.Engine;
using Noxcb.Engine.Generators;
using Noxcb.Engine.Text;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb generate</c>: writes the EIO/UPC test problems, or a hydrothermal case.</summary>
internal sealed class GenerateCommand
{
    private readonly Argument<string> collection =
        new("COLLECTION") { Description = "eio-upc, from Heredia's thesis; or hydro, for a case folder." };

    private readonly Argument<string[]> names = new("NAME")
    {
        Description = "A problem of eio-upc, such as 22gged4141. Default: all 110.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder to write in, which is created if need be.",
        HelpName = "DIR",
        Required = true,
    };

    private readonly Option<bool> noRows =
        new("--no-rows") { Description = "Leaves out the side rows of eio-upc's DIMACS problems." };
    private readonly WholeOption seed = new("--seed", "Draws other problems of the same kind.", 0, ulong.MaxValue, 0);
    private readonly WholeOption scale =
        new("--scale", "Gives eio-upc's DIMACS problems N times the arcs.", 1, ProblemRecipe.MaxScale, 1);
    private readonly WholeOption intervals = new("--intervals", "The hours of a hydro case.", 1, 8784, 168);
    private readonly WholeOption reservoirs =
        new("--reservoirs", "Its reservoirs, with two turbines each.", 0, 1000, 30);
    private readonly WholeOption units = new("--units", "Its thermal units.", 1, 10_000, 50);
    private readonly WholeOption buses = new("--buses", "Its buses.", 1, 10_000, 118);

    public static Command Create(Terminal terminal)
    {
        var generate = new GenerateCommand();
        var command = new Command("generate", "Writes test problems.")
        {
            generate.collection,
            generate.names,
            generate.folder,
            generate.noRows,
        };
        foreach (
            var number in new[]
            {
                generate.seed,
                generate.scale,
                generate.intervals,
                generate.reservoirs,
                generate.units,
                generate.buses,
            })
        {
            command.Options.Add(number.Option);
        }

        command.SetAction(parsed => generate.Run(parsed, terminal.Output));
        return command;
    }

    private int Run(ParseResult parsed, TextWriter output)
    {
        string target = parsed.GetRequiredValue(folder);
        var files = parsed.GetRequiredValue(collection) switch
        {
            "eio-upc" => ListProblems(parsed),
            "hydro" => ListTables(parsed, target),
            var other =>
                throw new UsageException($"There is no collection '{other}'.", "Put 'eio-upc' or 'hydro' first."),
        };
        OutputFile.Guard(target, () => Directory.CreateDirectory(target));
        foreach (var (name, write) in files)
        {
            string path = Path.Combine(target, name), summary = "";
            OutputFile.Write(path, stream => summary = write(stream));
            output.WriteLine($"{path}: {summary}");
        }

        return ExitCode.Success;
    }

    /// <summary>Looks up every name at once, so that a bad one stops the command before it writes anything.</summary>
    private List<GeneratedFile> ListProblems(ParseResult parsed)
    {
        var stream = seed.Of(parsed);
        var factor = (int)scale.Of(parsed);
        var isPure = parsed.GetValue(noRows);
        bool isVariant = factor > 1 || isPure;
        var known = EioUpcCollection.Problems.Select(problem => problem.Name)
            .Concat(isVariant ? [] : HydroProblem.All.Select(problem => problem.Name));
        return
        [
            .. (parsed.GetValue(names) is [_, ..] chosen ? chosen : known).Select(Find).DistinctBy(file => file.Name),
        ];

        GeneratedFile Find(string name)
        {
            string stem = Path.GetFileNameWithoutExtension(name);
            if (EioUpcCollection.Find(name)?.Variant(stream, factor) is { } recipe)
            {
                return new(
                    recipe.FileName, file => Write(((isPure ? recipe.WithoutRows() : recipe).Generate(), []), file));
            }

            var problem = HydroProblem.All.FirstOrDefault(problem => problem.Name == stem || problem.Name[2..] == stem)
                ?? throw new UsageException(
                    $"There is no problem '{name}'.",
                    $"Did you mean '{Spelling.Nearest(stem, known)}'? Give no name to write them all.");
            if (isVariant)
            {
                throw new UsageException($"{problem.Name} has one size.", "Leave out --scale and --no-rows.");
            }

            return new(problem.Name + ".dat", file => Write(problem.Generate(stream), file));
        }
    }

    /// <summary>A case's tables have fixed names, so a folder that holds any is someone's case.</summary>
    private List<GeneratedFile> ListTables(ParseResult parsed, string target)
    {
        if (parsed.GetValue(names) is [var extra, ..])
        {
            throw new UsageException($"hydro takes no name such as '{extra}'.", "Give its size with flags.");
        }

        if (Directory.Exists(target) && CaseFolder.Open(target).Inputs.Any())
        {
            throw new UsageException($"{target} already holds a case.", "Name another folder.");
        }

        int count = (int)reservoirs.Of(parsed);
        var size = new CaseSize(
            (int)intervals.Of(parsed), count, 2 * count, (int)units.Of(parsed), (int)buses.Of(parsed));
        return
        [
            .. new CaseGenerator(size, seed.Of(parsed)).Generate().Select(table => new GeneratedFile(table.Key, file =>
            {
                file.Write(Encoding.UTF8.GetBytes(table.Value));
                return $"{table.Value.Count('\n') - 1} rows";
            })),
        ];
    }

    private static string Write((Model Model, IEnumerable<string> Expressions) problem, Stream file)
    {
        var model = problem.Model;
        ModelFile.Write(model, file);
        foreach (string line in problem.Expressions) file.Write(Encoding.UTF8.GetBytes(line + "\n"));
        return $"{model.NodeCount} nodes, {model.ArcCount} arcs, {model.RowCount} rows";
    }

    /// <summary>Writing gives a summary of what was written.</summary>
    private sealed record GeneratedFile(string Name, Func<Stream, string> Write);
}
