using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Noxcb.Cli.Settings;

/// <summary>Makes the keys of each kind of value.</summary>
internal static class SettingKinds
{
    public static SettingKey Number(
        string name, string meaning, string values,
        Func<SolverOptions, double> get, Func<SolverOptions, double, SolverOptions> set) => new(
        name, meaning, values,
        run => Show(get(run.Solver)),
        (run, text) => ToNumber(text) is { } value ? run with { Solver = set(run.Solver, value) } : null);

    /// <summary>A whole number, of which the largest is spelt inf.</summary>
    public static SettingKey Count(
        string name, string meaning, string values,
        Func<SolverOptions, long> get, Func<SolverOptions, long, SolverOptions> set) => new(
        name, meaning, values,
        run => get(run.Solver) == long.MaxValue ? "inf" : Show(get(run.Solver)),
        (run, text) => ToNumber(text) is { } value && value == Math.Floor(value)
            ? run with { Solver = set(run.Solver, long.CreateSaturating(value)) }
            : null);

    public static SettingKey Switch(
        string name, string meaning, Func<RunSettings, bool> get, Func<RunSettings, bool, RunSettings> set) => new(
        name, meaning, "true or false",
        run => get(run) ? "true" : "false",
        (run, text) => text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" or "1" => set(run, true),
            "false" or "no" or "off" or "0" => set(run, false),
            _ => null,
        });

    /// <summary>One of an enumeration's names, in lower case with hyphens.</summary>
    public static SettingKey Choice<T>(
        string name, string meaning, Func<SolverOptions, T> get, Func<SolverOptions, T, SolverOptions> set)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(WordOf, StringComparer.OrdinalIgnoreCase);
        return new(
            name, meaning, $"{string.Join(", ", values.Keys.SkipLast(1))} or {values.Keys.Last()}",
            run => WordOf(get(run.Solver)),
            (run, text) => values.TryGetValue(text.Replace('_', '-'), out var value)
                ? run with { Solver = set(run.Solver, value) }
                : null);

        static string WordOf(T value) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
    }

    /// <summary>A weight in a traffic network, which by default is what its file says.</summary>
    public static SettingKey Weight(
        string name, string meaning, Func<ReadOptions, double?> get, Func<ReadOptions, double?, ReadOptions> set) =>
        new(
        name, meaning, "a number from 0 up, or file",
        run => get(run.Reading) is { } weight ? Show(weight) : "file",
        (run, text) => text.Equals("file", StringComparison.OrdinalIgnoreCase) || ToNumber(text) is >= 0 and < 1e30
            ? run with { Reading = set(run.Reading, ToNumber(text)) }
            : null);

    public static double? ToNumber(string text) => NumberText.TryParse(text, out double value) ? value : null;

    public static string Show(double value) => NumberText.Format(value).Replace("e-0", "e-", StringComparison.Ordinal);
}
