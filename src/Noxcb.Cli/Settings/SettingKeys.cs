using Maphli.Tables;
using Noxcb.Engine;
using Noxcb.Engine.Formats;

namespace Noxcb.Cli.Settings;

/// <summary>The keys of model.tol and <c>--set</c>. Reading, printing and suggesting all use this one table.</summary>
internal static class SettingKeys
{
    private const string Seconds = "seconds from 0 to inf";
    private const string Tolerance = "a number from 1e-12 to 1e-6";

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        new(
            "method", "The method to use after phase 0.", "auto, active-set or barrier",
            run => run.Solver.Method.Word(),
            (run, text) => ResultWords.ToMethod(text.Replace('_', '-')) is { } method
                ? run with { Solver = run.Solver with { Method = method } }
                : null),
        Count(
            "threads", "The most threads to use, or 0 for one per processor.", "a whole number from 0 to 1024",
            options => options.Threads, (options, value) => options with { Threads = int.CreateSaturating(value) }),
        Number(
            "time_limit", "The time after which the solve stops.", Seconds,
            options => options.TimeLimitSeconds, (options, value) => options with { TimeLimitSeconds = value }),
        Count(
            "iteration_limit", "The iterations, over all phases, after which the solve stops.",
            "a whole number from 0 to inf",
            options => options.IterationLimit, (options, value) => options with { IterationLimit = value }),
        Number(
            "feasibility_tolerance", "How far a flow or a scaled side row may pass its bound.", Tolerance,
            options => options.FeasibilityTolerance, (options, value) => options with { FeasibilityTolerance = value }),
        Number(
            "optimality_tolerance", "How large a reduced gradient of the wrong sign may be, relatively.", Tolerance,
            options => options.OptimalityTolerance, (options, value) => options with { OptimalityTolerance = value }),
        Switch(
            "presolve", "Whether to remove fixed arcs, leaves and needless rows before solving.",
            run => run.Solver.Presolve, (run, value) => run with { Solver = run.Solver with { Presolve = value } }),
        Count(
            "quasi_newton_limit", "The most superbasics for quasi-Newton directions; past it, truncated Newton.",
            "a whole number from 0 to 10000",
            options => options.QuasiNewtonLimit,
            (options, value) => options with { QuasiNewtonLimit = int.CreateSaturating(value) }),
        Number(
            "checkpoint_interval", "The time between refreshes of the .p2n file.", Seconds,
            options => options.CheckpointSeconds, (options, value) => options with { CheckpointSeconds = value }),
        new(
            "log_interval", "The time between lines of the iteration log.", Seconds,
            run => Show(run.LogSeconds),
            (run, text) => ToNumber(text) is >= 0 and double seconds ? run with { LogSeconds = seconds } : null),
        Switch(
            "listing", "Whether the .ncb file lists every arc, node and side row after the log.",
            run => run.WritesListing, (run, value) => run with { WritesListing = value }),
    ];

    /// <summary>Splits <c>key = value</c>. A key may be in any case, and with hyphens or spaces.</summary>
    public static (SettingKey Key, string Value) ParseAssignment(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value])
        {
            return (Find(name), value.Trim('"', '\''));
        }

        throw new UsageException($"{Excerpt.Quote(text)} sets nothing.", "Write a key, '=' and a value.");
    }

    public static SettingKey Find(string name)
    {
        string normal = name.ToLowerInvariant().Replace('-', '_').Replace(' ', '_');
        return All.FirstOrDefault(key => key.Name == normal) ?? throw new UsageException(
            $"There is no key {Excerpt.Quote(name)}.",
            $"The nearest is '{Spelling.Nearest(normal, All.Select(key => key.Name))}'; 'noxcb defaults' lists all.");
    }

    private static SettingKey Number(
        string name, string meaning, string values,
        Func<SolverOptions, double> get, Func<SolverOptions, double, SolverOptions> set) => new(
        name, meaning, values,
        run => Show(get(run.Solver)),
        (run, text) => ToNumber(text) is { } value ? run with { Solver = set(run.Solver, value) } : null);

    /// <summary>A whole number, of which the largest is spelt inf.</summary>
    private static SettingKey Count(
        string name, string meaning, string values,
        Func<SolverOptions, long> get, Func<SolverOptions, long, SolverOptions> set) => new(
        name, meaning, values,
        run => get(run.Solver) == long.MaxValue ? "inf" : Show(get(run.Solver)),
        (run, text) => ToNumber(text) is { } value && value == Math.Floor(value)
            ? run with { Solver = set(run.Solver, long.CreateSaturating(value)) }
            : null);

    private static SettingKey Switch(
        string name, string meaning, Func<RunSettings, bool> get, Func<RunSettings, bool, RunSettings> set) => new(
        name, meaning, "true or false",
        run => get(run) ? "true" : "false",
        (run, text) => text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" or "1" => set(run, true),
            "false" or "no" or "off" or "0" => set(run, false),
            _ => null,
        });

    private static double? ToNumber(string text) => NumberText.TryParse(text, out double value) ? value : null;

    private static string Show(double value) => NumberText.Format(value).Replace("e-0", "e-", StringComparison.Ordinal);
}
