using System.CommandLine;
using Maphli;

namespace Noxcb.Cli.Hydro;

/// <summary>The flags that choose how a hydrothermal case is modelled.</summary>
internal sealed class HydroFlags
{
    private readonly Option<string> linearisation = new("--linearisation", "--linearization")
    {
        Description = "exact meets the true curves to 1e-5 of the load; thesis stops at 2 %. Default: exact.",
        HelpName = "exact|thesis",
    };

    private readonly Option<string> dcModel = new("--dc-model")
    {
        Description = "matpower uses 1/(x*tap) and phase shifts; pglib uses x/(r^2+x^2). Default: matpower.",
        HelpName = "matpower|pglib",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(linearisation);
        command.Options.Add(dcModel);
    }

    public ScheduleOptions Bind(ParseResult parsed) => new()
    {
        Linearisation = Choose<Linearisation>(parsed, linearisation),
        DcModel = Choose<DcModel>(parsed, dcModel),
    };

    private static T Choose<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum
    {
        if (parsed.GetValue(option) is not { } word) return default;
        if (Enum.GetNames<T>().Contains(word, StringComparer.OrdinalIgnoreCase))
        {
            return Enum.Parse<T>(word, ignoreCase: true);
        }

        throw new UsageException(
            $"{option.Name} cannot be '{word}'.", $"Give {option.HelpName!.Replace("|", " or ")}.");
    }
}
