using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>Tells the user's observer of progress and checkpoints, as often as each is due.</summary>
internal sealed class Reporter(ISolveObserver observer, Meter meter, double checkpointSeconds, bool maximizes)
{
    private const double ProgressSeconds = 0.1;

    /// <summary>Describing a huge model takes a while, so the next report waits this many times as long.</summary>
    private const double WaitPerDescription = 50;

    private double nextProgress = ProgressSeconds;
    private double lastCheckpoint;

    public bool IsCheckpointDue => meter.Seconds - lastCheckpoint >= checkpointSeconds;

    public void Save(Checkpoint checkpoint)
    {
        observer.OnCheckpoint(checkpoint);
        lastCheckpoint = meter.Seconds;
    }

    /// <summary>The constant is what the method's own value of the objective leaves out.</summary>
    public void ReportIfDue(SolvePhase phase, IRunningPhase method, bool hasEnded, double constant)
    {
        double before = meter.Seconds;
        if (!hasEnded && phase != SolvePhase.Barrier && before < nextProgress) return;
        var progress = method.Describe();
        double now = meter.Seconds;
        nextProgress = now + Math.Max(ProgressSeconds, WaitPerDescription * (now - before));
        observer.OnProgress(progress with
        {
            Phase = phase,
            PhaseEnded = hasEnded,
            Iteration = meter.IterationsOf(phase),
            Objective = (maximizes ? -1 : 1) * (progress.Objective + constant),
            Seconds = now,
        });
    }
}
