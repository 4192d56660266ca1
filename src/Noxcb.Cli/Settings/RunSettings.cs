using Noxcb.Engine;

namespace Noxcb.Cli.Settings;

/// <summary>Everything that model.tol can set: the options of the solver, the readers and the log.</summary>
internal sealed record RunSettings
{
    public static RunSettings Defaults { get; } = new();

    public SolverOptions Solver { get; init; } = new();

    public ReadOptions Reading { get; init; } = new();

    public double LogSeconds { get; init; } = 1;

    public bool WritesListing { get; init; } = true;
}
