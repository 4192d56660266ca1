using System.CommandLine;
using System.Globalization;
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

    private readonly Option<string> commitment = new("--commitment")
    {
        Description = "choose decides which thermal units run. Default: given, or choose for a PGLib-UC file.",
        HelpName = "given|choose",
    };

    private readonly Option<string> gap = new("--gap")
    {
        Description = "Chosen states are optimal within this share of the cost. Default: 0.001.",
        HelpName = "SHARE",
    };

    private readonly Option<string> security = new("--security")
    {
        Description = "n-1 keeps each line within p_emergency after the loss of any other. Default: none.",
        HelpName = "none|n-1",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(linearisation);
        command.Options.Add(dcModel);
        command.Options.Add(commitment);
        command.Options.Add(gap);
        command.Options.Add(security);
    }

    public ScheduleOptions Bind(ParseResult parsed) => new()
    {
        Linearisation = Choose<Linearisation>(parsed, linearisation),
        DcModel = Choose<DcModel>(parsed, dcModel),
        Commitment = parsed.GetValue(commitment) is null ? null : Choose<CommitmentMode>(parsed, commitment),
        Gap = parsed.GetValue(gap) is { } share ? ReadGap(share) : new ScheduleOptions().Gap,
        Security = parsed.GetValue(security)?.ToLowerInvariant() switch
        {
            null or "none" => Security.None,
            "n-1" => Security.NMinusOne,
            var word => throw new UsageException($"--security cannot be '{word}'.", "Give none or n-1."),
        },
    };

    private static double ReadGap(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double share)
        && share is >= 0 and < 1
            ? share
            : throw new UsageException($"--gap cannot be '{text}'.", "Give a share below 1, such as 0.01 for 1 %.");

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
