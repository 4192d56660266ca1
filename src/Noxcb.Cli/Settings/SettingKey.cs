using Noxcb.Engine.Text;

namespace Noxcb.Cli.Settings;

/// <summary>One key of model.tol.</summary>
/// <param name="Name">The key, in lower case with underscores.</param>
/// <param name="Meaning">A sentence for the commented defaults.</param>
/// <param name="Values">The values that it takes, as a phrase.</param>
/// <param name="Show">The key's value in some settings, as text that <paramref name="TryApply"/> takes.</param>
/// <param name="TryApply">The settings with a new value, or null if the text is not such a value.</param>
internal sealed record SettingKey(
    string Name,
    string Meaning,
    string Values,
    Func<RunSettings, string> Show,
    Func<RunSettings, string, RunSettings?> TryApply)
{
    public RunSettings Apply(RunSettings settings, string value)
    {
        try
        {
            return TryApply(settings, value) ?? throw Refusal(value);
        }
        catch (ArgumentOutOfRangeException)
        {
            // The solver's options guard their own ranges.
            throw Refusal(value);
        }
    }

    private UsageException Refusal(string value) => new(
        $"{Name} cannot be {Excerpt.Quote(value)}.",
        value.Contains(',') ? $"Give {Values}, with a point for a decimal comma." : $"Give {Values}.");
}
