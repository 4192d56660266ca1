using System.CommandLine;

namespace Noxcb.Cli.Settings;

/// <summary>The flags that change settings. A named flag beats <c>--set</c>, which beats the file.</summary>
internal sealed class SettingFlags
{
    private readonly Option<string[]> assignments = new("--set")
    {
        Description = "Sets a key of model.tol; may be repeated. 'noxcb defaults' lists the keys.",
        HelpName = "KEY=VALUE",
    };

    /// <summary>Each is named after its key.</summary>
    private readonly Option<string>[] shorthands =
    [
        new("--method") { Description = "The method to use after phase 0.", HelpName = "auto|active-set|barrier" },
        new("--threads") { Description = "The most threads for a model; 0 is one per processor.", HelpName = "N" },
        new("--time-limit") { Description = "Stops after this time, reading included.", HelpName = "SECONDS" },
    ];

    private readonly Option<string>[] weights =
    [
        new("--toll-weight")
        {
            Description = "The time that a unit of toll is worth in a TNTP network.",
            HelpName = "W",
        },
        new("--distance-weight") { Description = "The time that a unit of length is worth there.", HelpName = "W" },
    ];

    private readonly Option<bool> relax =
        new("--relax-integers") { Description = "Takes integer variables as continuous." };

    public void AddTo(Command command, bool solves = true, bool readsModels = true)
    {
        command.Options.Add(assignments);
        foreach (var shorthand in solves ? shorthands : []) command.Options.Add(shorthand);
        foreach (Option option in readsModels ? [relax, .. weights] : Array.Empty<Option>())
        {
            command.Options.Add(option);
        }
    }

    /// <summary>Checks the flags, and returns the function from an options file, or none, to the settings.</summary>
    public Func<string?, RunSettings> Bind(ParseResult parsed)
    {
        var changes = (parsed.GetValue(assignments) ?? []).Select(SettingKeys.ParseAssignment).ToList();
        if (parsed.GetValue(relax)) changes.Add((SettingKeys.Find(relax.Name[2..]), "true"));
        foreach (var shorthand in shorthands.Concat(weights))
        {
            if (parsed.GetValue(shorthand) is { } value) changes.Add((SettingKeys.Find(shorthand.Name[2..]), value));
        }

        RunSettings Override(RunSettings start) =>
            changes.Aggregate(start, (settings, change) => change.Key.Apply(settings, change.Value));

        var withoutFile = Override(RunSettings.Defaults);
        return path => path is null ? withoutFile : Override(TolFile.Read(path));
    }
}
