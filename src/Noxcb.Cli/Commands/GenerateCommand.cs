using System.CommandLine;
using System.Text;
using Maphli;
using Noxcb.Cli.Settings;
using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb generate</c>: writes the EIO/UPC test problems, or a hydrothermal case.</summary>
internal sealed class GenerateCommand
{
    private static readonly HydroCaseGenerator Defaults = new();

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
        new("--scale", "Gives eio-upc's DIMACS problems N times the arcs.", 1, (ulong)EioUpcProblems.MaxScale, 1);
    private readonly WholeOption intervals =
        new("--intervals", "The hours of a hydro case.", 1, 8784, (ulong)Defaults.Intervals);
    private readonly WholeOption reservoirs =
        new("--reservoirs", "Its reservoirs, with two turbines each.", 0, 1000, (ulong)Defaults.Reservoirs);
    private readonly WholeOption units = new("--units", "Its thermal units.", 1, 10_000, (ulong)Defaults.Units);
    private readonly WholeOption buses = new("--buses", "Its buses.", 1, 10_000, (ulong)Defaults.Buses);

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
        WholeOption[] numbers =
            [generate.seed, generate.scale, generate.intervals, generate.reservoirs, generate.units, generate.buses];
        foreach (var number in numbers) command.Options.Add(number.Option);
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
        ulong draw = seed.Of(parsed);
        int factor = (int)scale.Of(parsed);
        bool withRows = !parsed.GetValue(noRows);
        bool isVariant = factor > 1 || !withRows;
        var known = EioUpcProblems.Names.Concat(isVariant ? [] : HydroProblems.Names);
        var wanted = parsed.GetValue(names) is [_, ..] chosen ? chosen : known;
        return [.. wanted.Select(Find).DistinctBy(file => file.Name)];

        GeneratedFile Find(string name)
        {
            string stem = Path.GetFileNameWithoutExtension(name);
            if (EioUpcProblems.Contains(name))
            {
                return new(stem + ".dat", file => Write(EioUpcProblems.Generate(name, draw, factor, withRows), file));
            }

            // A hydro problem has one objective, so the two digits that name it may be left out.
            string problem = HydroProblems.Names.FirstOrDefault(full => full == stem || full[2..] == stem)
                ?? throw new UsageException(
                    $"There is no problem '{name}'.",
                    $"Did you mean '{Spelling.Nearest(stem, known)}'? Give no name to write them all.");
            if (isVariant) throw new UsageException($"{problem} has one size.", "Leave out --scale and --no-rows.");
            return new(problem + ".dat", file => Summarise(HydroProblems.Write(file, problem, draw)));
        }
    }

    /// <summary>A case's tables have fixed names, so a folder that holds any is someone's case.</summary>
    private List<GeneratedFile> ListTables(ParseResult parsed, string target)
    {
        if (parsed.GetValue(names) is [var extra, ..])
        {
            throw new UsageException($"hydro takes no name such as '{extra}'.", "Give its size with flags.");
        }

        if (Directory.Exists(target)) RefuseCaseIn(target);
        var generator = new HydroCaseGenerator
        {
            Intervals = (int)intervals.Of(parsed),
            Reservoirs = (int)reservoirs.Of(parsed),
            Units = (int)units.Of(parsed),
            Buses = (int)buses.Of(parsed),
            Seed = seed.Of(parsed),
        };
        var tables = generator.GenerateTables();
        return [.. tables.Select(table => new GeneratedFile(table.Key, file => Write(table.Value, file)))];
    }

    /// <summary>A misspelt table counts too: it is someone's data, which the generated table would hide.</summary>
    private static void RefuseCaseIn(string target)
    {
        if (HydroCase.FilesOf(target).Count > 0)
        {
            throw new UsageException($"{target} already holds a case.", "Name another folder.");
        }

        try
        {
            HydroCase.Read(target);
        }
        catch (InputException error) when (error.File == target)
        {
            // The reader blames the folder for having no tables, and a file for being misspelt.
        }
    }

    private static string Write(string table, Stream file)
    {
        file.Write(Encoding.UTF8.GetBytes(table));
        return $"{table.Count('\n') - 1} rows";
    }

    private static string Write(Model model, Stream file)
    {
        ModelFile.Write(file, model, ModelFormat.Dat);
        return Summarise((model.NodeCount, model.ArcCount, model.RowCount));
    }

    private static string Summarise((int Nodes, int Arcs, int Rows) size) =>
        $"{size.Nodes} nodes, {size.Arcs} arcs, {size.Rows} rows";

    /// <summary>Writing gives a summary of what was written.</summary>
    private sealed record GeneratedFile(string Name, Func<Stream, string> Write);
}
