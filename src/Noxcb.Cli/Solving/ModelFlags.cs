using System.CommandLine;
using Noxcb.Cli.Settings;
using Noxcb.Engine;

namespace Noxcb.Cli.Solving;

/// <summary>A model's file, and the flags that say how to read it and what to add to it.</summary>
internal sealed class ModelFlags(string argumentName)
{
    private readonly Argument<string> path =
        new(argumentName) { Description = "The model's file, or a folder with arcs.csv." };

    private readonly Option<string> format = ModelFormats.CreateOption();

    private readonly Option<string> linkRows = new("--link-rows")
    {
        Description = "A file of r and t lines, as side rows on the total flows of a multicommodity or traffic model.",
        HelpName = "FILE",
    };

    private readonly Option<string> objective = new("--objective")
    {
        Description = "A shared library whose routine vfug is added to the objective. It runs as native code.",
        HelpName = "LIBRARY",
    };

    public void AddTo(Command command, bool takesCode = true)
    {
        command.Arguments.Insert(0, path);
        command.Options.Add(format);
        command.Options.Add(linkRows);
        if (takesCode) command.Options.Add(objective);
    }

    public string PathOf(ParseResult parsed) =>
        NetworkTables.ArcsIn(parsed.GetRequiredValue(path)) ?? parsed.GetRequiredValue(path);

    public bool NameTables(ParseResult parsed) => NetworkTables.IsMeant(PathOf(parsed), parsed.GetValue(format));

    /// <summary>The files that the model is read from, which no output may replace.</summary>
    public string?[] SourcesOf(ParseResult parsed) =>
        [
            PathOf(parsed), parsed.GetValue(linkRows), parsed.GetValue(objective),
            .. ModelFormats.CompanionsOf(PathOf(parsed), parsed.GetValue(format)),
        ];

    /// <summary>Reads the model with the settings of the flags and of the .tol file beside it.</summary>
    public Model Read(ParseResult parsed, SettingFlags settings) =>
        Read(parsed, settings.Bind(parsed)(TolFile.Beside(PathOf(parsed))).Reading);

    public Model Read(ParseResult parsed, ReadOptions options)
    {
        var model = ModelFormats.Read(PathOf(parsed), parsed.GetValue(format), options);
        if (parsed.GetValue(linkRows) is { } rows)
        {
            if (model.LinkCount == 0)
            {
                throw new UsageException(
                    "--link-rows needs a model with commodities.", "Put r and t lines in the model itself.");
            }

            model = ModelFile.ReadLinkRows(rows, model);
        }

        if (parsed.GetValue(objective) is not { } library) return model;
        var builder = new ModelBuilder(model);
        builder.AddObjective(NativeObjective.Load(library));
        return builder.Build();
    }
}
