using Noxcb.Engine.Text;
using static Noxcb.Cli.Settings.SettingKinds;

namespace Noxcb.Cli.Settings;

/// <summary>The keys of model.tol and <c>--set</c>. Reading, printing and suggesting all use this one table.</summary>
internal static class SettingKeys
{
    private const string Seconds = "seconds from 0 to inf";
    private const string Tolerance = "a number from 1e-12 to 1e-6";

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        Choice(
            "method", "The method to use after phase 0.", options => options.Method,
            (options, value) => options with { Method = value }),
        Count(
            "threads", "The most threads to use, or 0 for one per processor.", "a whole number from 0 to 1024",
            options => options.Threads, (options, value) => options with { Threads = int.CreateSaturating(value) }),
        Number(
            "time_limit", "The time after which the solve stops, reading included.", Seconds,
            options => options.TimeLimitSeconds, (options, value) => options with { TimeLimitSeconds = value }),
        Count(
            "iteration_limit", "The iterations, over all phases, after which the solve stops.",
            "a whole number from 0 to inf",
            options => options.IterationLimit, (options, value) => options with { IterationLimit = value }),
        Number(
            "gap_limit", "The relative gap at which the barrier stops, unverified; 0 is none.", "a number from 0 to 1",
            options => options.GapLimit, (options, value) => options with { GapLimit = value }),
        Number(
            "feasibility_tolerance", "How far a flow or a scaled side row may pass its bound.", Tolerance,
            options => options.FeasibilityTolerance, (options, value) => options with { FeasibilityTolerance = value }),
        Number(
            "optimality_tolerance", "How large a reduced gradient of the wrong sign may be, relatively.", Tolerance,
            options => options.OptimalityTolerance, (options, value) => options with { OptimalityTolerance = value }),
        Switch(
            "presolve", "Whether to remove needless arcs, nodes and rows before solving.",
            run => run.Solver.Presolve, (run, value) => run with { Solver = run.Solver with { Presolve = value } }),
        Switch(
            "crossover", "Whether the barrier's point is taken on to a basis.", run => run.Solver.Crossover,
            (run, value) => run with { Solver = run.Solver with { Crossover = value } }),
        Count(
            "quasi_newton_limit", "The most superbasics for quasi-Newton directions; past it, truncated Newton.",
            "a whole number from 0 to 10000",
            options => options.QuasiNewtonLimit,
            (options, value) => options with { QuasiNewtonLimit = int.CreateSaturating(value) }),
        Switch(
            "find_network", "Whether to look for a network in a model that states none.", run => run.Solver.FindNetwork,
            (run, value) => run with { Solver = run.Solver with { FindNetwork = value } }),
        Choice(
            "working_matrix", "How the working matrix is factorised and updated.", options => options.WorkingMatrix,
            (options, value) => options with { WorkingMatrix = value }),
        Choice(
            "cycles", "Whether products with B and Z use stored cycles; adaptive chooses each time.",
            options => options.Cycles, (options, value) => options with { Cycles = value }),
        Choice(
            "phase1", "The dual simplex, or the primal one on the sum of infeasibilities.", options => options.Phase1,
            (options, value) => options with { Phase1 = value }),
        Choice(
            "direction", "Where phase 2's directions come from.", options => options.Direction,
            (options, value) => options with { Direction = value }),
        Choice(
            "line_search", "Whether phase 2's steps bend at each bound or are projected on them.",
            options => options.LineSearch, (options, value) => options with { LineSearch = value }),
        Switch(
            "blocking_control", "Whether pricing passes over an arc whose cycle is blocked.",
            run => run.Solver.BlockingControl,
            (run, value) => run with { Solver = run.Solver with { BlockingControl = value } }),
        Switch(
            "basic_slacks", "Whether superbasic slacks are moved into the basis.", run => run.Solver.BasicSlacks,
            (run, value) => run with { Solver = run.Solver with { BasicSlacks = value } }),
        Switch(
            "relax_integers", "Whether integer variables are solved as continuous ones.",
            run => run.Reading.RelaxIntegers,
            (run, value) => run with { Reading = run.Reading with { RelaxIntegers = value } }),
        Weight(
            "toll_weight", "The time that a unit of toll is worth in a traffic network.", options => options.TollWeight,
            (options, value) => options with { TollWeight = value }),
        Weight(
            "distance_weight", "The time that a unit of length is worth in a traffic network.",
            options => options.DistanceWeight, (options, value) => options with { DistanceWeight = value }),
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
}
