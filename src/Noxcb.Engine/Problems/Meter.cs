using System.Diagnostics;

namespace Noxcb.Engine.Problems;

/// <summary>
/// The time and iterations of the methods that run one after another, and the user's limits on them. Methods that run
/// at once need a meter each.
/// </summary>
internal sealed class Meter(SolverOptions limits, Tally tally, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly long[] counts = new long[Enum.GetValues<SolvePhase>().Length];
    private long total;

    public Tally Tally => tally;

    public CancellationToken Cancellation => cancellation;

    public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    public double SecondsLeft => Math.Max(0, limits.TimeLimitSeconds - Seconds);

    public IterationCounts Iterations => new(counts[0], counts[1], counts[2], counts[3]);

    /// <summary>The limit that was reached, or null.</summary>
    public string? StopReason { get; private set; }

    /// <summary>Whether time is up or the solve was cancelled. Any thread may ask.</summary>
    public bool IsInterrupted => cancellation.IsCancellationRequested || Seconds >= limits.TimeLimitSeconds;

    public long IterationsOf(SolvePhase phase) => counts[(int)phase];

    public void CountIteration(SolvePhase phase)
    {
        counts[(int)phase]++;
        total++;
    }

    public void CheckIterations()
    {
        if (total >= limits.IterationLimit) StopReason ??= "the iteration limit was reached";
    }

    public void CheckClock()
    {
        if (cancellation.IsCancellationRequested) StopReason ??= "the solve was interrupted";
        if (Seconds >= limits.TimeLimitSeconds) StopReason ??= "the time limit was reached";
    }
}
