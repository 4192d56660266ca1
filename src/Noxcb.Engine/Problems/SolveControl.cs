using System.Diagnostics;
using Noxcb.Engine.Network;

namespace Noxcb.Engine.Problems;

/// <summary>Counts iterations, watches the limits, and tells the observer what the running phase is doing.</summary>
internal sealed class SolveControl(SolverOptions options, ISolveObserver? observer, CancellationToken cancellation)
{
    private const double ProgressSeconds = 0.1;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly long[] counts = new long[4];
    private IRunningPhase? running;
    private SolvePhase phase;
    private long total;
    private double nextProgress = ProgressSeconds;
    private double lastCheckpoint;
    private double phaseStart;

    public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    public Tally Tally { get; } = new();

    public IterationCounts Iterations => new(counts[0], counts[1], counts[2], counts[3]);

    /// <summary>The limit that was reached, or null.</summary>
    public string? StopReason { get; private set; }

    /// <summary>Stops the running method, with no <see cref="StopReason"/>, so that another can take over.</summary>
    public Func<bool>? MustYield { get; set; }

    /// <summary>Turns a point of the problem being solved into one of the user's model.</summary>
    public Func<Candidate, Candidate> Restore { get; set; } = candidate => candidate;

    /// <summary>Turns a value of the objective being minimised into the user's.</summary>
    public double Sense { get; init; } = 1;

    /// <summary>The network that was found in a general model.</summary>
    public NetworkSummary? Network { get; set; }

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether time is up or the solve was cancelled. Any thread may ask.</summary>
    public bool IsInterrupted => cancellation.IsCancellationRequested || Seconds >= options.TimeLimitSeconds;

    /// <summary>For a helper problem that is solved on the side, within the time that is left.</summary>
    public SolverOptions OptionsForSubproblem =>
        new() { Method = SolveMethod.ActiveSet, TimeLimitSeconds = Math.Max(0, options.TimeLimitSeconds - Seconds) };

    public void Begin(SolvePhase newPhase, IRunningPhase source) =>
        (phase, running, phaseStart) = (newPhase, source, Seconds);

    public void End()
    {
        Tally.PhaseSeconds[(int)phase] += Seconds - phaseStart;
        Report(ended: true);
        running = null;
    }

    /// <summary>Counts one more iteration, unless a limit forbids it.</summary>
    public bool AllowAnotherIteration()
    {
        if (total >= options.IterationLimit) StopReason ??= "the iteration limit was reached";

        // A network pivot can take less time than reading the clock.
        if (running is not NetworkSimplex || total % 256 == 0) Poll();
        if (StopReason is not null || MustYield?.Invoke() == true) return false;
        counts[(int)phase]++;
        total++;
        return true;
    }

    private void Poll()
    {
        double now = Seconds;
        if (cancellation.IsCancellationRequested) StopReason ??= "the solve was interrupted";
        if (now >= options.TimeLimitSeconds) StopReason ??= "the time limit was reached";
        if (observer is null || running is null) return;
        if (phase == SolvePhase.Barrier || now >= nextProgress) Report(ended: false);
        if (now - lastCheckpoint < options.CheckpointSeconds) return;
        observer.OnCheckpoint(Restore(running.Snapshot(SolveStatus.Limit)).Point);
        lastCheckpoint = Seconds;
    }

    private void Report(bool ended)
    {
        if (observer is null || running is null) return;
        double before = Seconds;
        var progress = running.Describe();
        double now = Seconds;

        // Describing a huge model takes a while, and must stay a small share of the solve.
        nextProgress = now + Math.Max(ProgressSeconds, 50 * (now - before));
        observer.OnProgress(progress with
        {
            Phase = phase,
            PhaseEnded = ended,
            Iteration = counts[(int)phase],
            Objective = Sense * progress.Objective,
            Seconds = now,
        });
    }
}

/// <summary>A method that can say where it stands without changing its course.</summary>
internal interface IRunningPhase
{
    SolveProgress Describe();

    Candidate Snapshot(SolveStatus status);
}
