using System.Diagnostics;
using Noxcb.Engine;

namespace Maphli.Scheduling;

/// <summary>The time and the cancellation that all the solves for one schedule share.</summary>
internal sealed class Budget(SolverOptions options, CancellationToken cancellation)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public double Seconds => clock.Elapsed.TotalSeconds;

    public CancellationToken Cancellation => cancellation;

    public bool IsSpent => cancellation.IsCancellationRequested || Seconds >= options.TimeLimitSeconds;

    /// <summary>The solver's options, with the time that is left.</summary>
    public SolverOptions Limits => options with { TimeLimitSeconds = Math.Max(0, options.TimeLimitSeconds - Seconds) };
}
