using System.CommandLine;
using System.Globalization;

namespace Noxcb.Cli.Settings;

/// <summary>A flag that takes a whole number within limits.</summary>
internal sealed class WholeOption(string name, string meaning, ulong least, ulong most, ulong otherwise)
{
    public Option<string> Option { get; } =
        new(name) { Description = $"{meaning} Default: {otherwise}.", HelpName = "N" };

    public ulong Of(ParseResult parsed)
    {
        if (parsed.GetValue(Option) is not { } text) return otherwise;
        bool isWhole = ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ulong value);
        if (isWhole && value >= least && value <= most) return value;
        throw new UsageException($"{name} cannot be '{text}'.", $"Give a whole number from {least} to {most}.");
    }
}
