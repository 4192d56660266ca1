namespace Noxcb.Engine.Problems;

/// <summary>
/// What one run of a method may spend. It is all that a method knows of the solve that it is part of.
/// </summary>
internal sealed class Budget(Meter meter, IWatcher? watcher = null)
{
    private IRunningPhase? running;
    private SolvePhase phase;
    private double phaseStart;
    private int pollInterval = 1;
    private int untilPoll;

    /// <summary>Asked before each iteration whether the method should give way to another.</summary>
    public Func<bool>? MustGiveWay { get; init; }

    /// <summary>A method that proves the minimum to be at least this may stop.</summary>
    public double Cutoff { get; init; } = double.PositiveInfinity;

    public Tally Tally => meter.Tally;

    /// <summary>The iterations that it has allowed.</summary>
    public long Iterations { get; private set; }

    /// <summary>Whether time is up or the solve was cancelled. Any thread may ask.</summary>
    public bool IsInterrupted => meter.IsInterrupted;

    /// <summary>Whether an iteration has been refused because of one of the user's limits.</summary>
    public bool IsSpent => meter.StopReason is not null;

    /// <summary>How a method ends once it has been refused an iteration.</summary>
    public Ending Refusal => IsSpent ? Ending.Stopped : Ending.GaveWay;

    public void Begin(SolvePhase newPhase, IRunningPhase method)
    {
        phase = newPhase;
        running = method;
        phaseStart = meter.Seconds;
        pollInterval = method.PollInterval;
        untilPoll = 0;
    }

    public void End()
    {
        Tally.PhaseSeconds[(int)phase] += meter.Seconds - phaseStart;
        if (running is not null) watcher?.Watch(phase, running, hasEnded: true);
        running = null;
    }

    /// <summary>Counts one more iteration, unless it is refused.</summary>
    public bool AllowAnotherIteration()
    {
        meter.CheckIterations();
        if (--untilPoll < 0) Poll();
        if (IsSpent || MustGiveWay?.Invoke() == true) return false;
        meter.CountIteration(phase);
        Iterations++;
        return true;
    }

    private void Poll()
    {
        untilPoll = pollInterval - 1;
        meter.CheckClock();
        if (running is not null) watcher?.Watch(phase, running, hasEnded: false);
    }
}

/// <summary>A method that can say where it stands without changing its course.</summary>
internal interface IRunningPhase
{
    /// <summary>The iterations between two readings of the clock.</summary>
    int PollInterval => 1;

    SolveProgress Describe();

    /// <summary>A point to resume from, or null if the method has none before it ends.</summary>
    Outcome? Snapshot();
}

/// <summary>Looks at a running method between its iterations.</summary>
internal interface IWatcher
{
    void Watch(SolvePhase phase, IRunningPhase method, bool hasEnded);
}
