using System.Diagnostics;

namespace Noxcb.Engine.Problems;

/// <summary>
/// The time and iterations of the methods that run one after another, and the user's limits on them. Methods that run
/// at once need a meter each.
/// </summary>
internal sealed class Meter(SolverOptions limits, Tally tally, CancellationToken cancellation)
{
    /// <summary>After a limit, a method has this long to end its iteration cleanly before the brake stops it.</summary>
    private const double GraceSeconds = 0.1;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly long[] counts = new long[Enum.GetValues<SolvePhase>().Length];
    private long total;
    private double interruptedAt = double.PositiveInfinity;

    public Tally Tally => tally;

    public CancellationToken Cancellation => cancellation;

    public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    public double SecondsLeft => Math.Max(0, limits.TimeLimitSeconds - Seconds);

    public IterationCounts Iterations => new(counts[0], counts[1], counts[2], counts[3]);

    /// <summary>The limit that was reached, or null.</summary>
    public string? StopReason { get; private set; }

    /// <summary>Whether time is up or the solve was cancelled. Any thread may ask.</summary>
    public bool IsInterrupted => cancellation.IsCancellationRequested || Seconds >= limits.TimeLimitSeconds;

    /// <summary>Whether the solve has been interrupted for longer than the grace. Any thread may ask.</summary>
    public bool IsOverdue()
    {
        if (!cancellation.IsCancellationRequested && double.IsInfinity(limits.TimeLimitSeconds)) return false;
        double now = Seconds;
        if (cancellation.IsCancellationRequested) interruptedAt = Math.Min(interruptedAt, now);
        return now >= Math.Min(interruptedAt, limits.TimeLimitSeconds) + GraceSeconds;
    }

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

    public void StopAtGap() => StopReason ??= "the gap limit was reached";

    public void CheckClock()
    {
        if (cancellation.IsCancellationRequested) StopReason ??= "the solve was interrupted";
        if (Seconds >= limits.TimeLimitSeconds) StopReason ??= "the time limit was reached";
    }
}
