using Noxcb.Engine;

namespace Noxcb.Cli.Solving;

/// <summary>Follows a running solve: chooses the reports that the log keeps, and saves the checkpoints.</summary>
internal sealed class SolveObserver(SolveLog log, SolveOutputs? outputs, double logSeconds) : ISolveObserver
{
    private SolveProgress? lastLogged;

    public void OnProgress(SolveProgress progress)
    {
        if (DeservesALine(progress))
        {
            log.WriteIteration(progress);
            lastLogged = progress;
        }

        if (!progress.PhaseEnded) log.ShowLive(progress);
    }

    public void OnCheckpoint(Checkpoint checkpoint)
    {
        try
        {
            outputs?.WriteProgress(checkpoint, log);
        }
        catch (UsageException error)
        {
            // The disk may have room again by the end, and the work done so far is worth more than one checkpoint.
            log.WriteWarning(error.Message);
        }
    }

    private bool DeservesALine(SolveProgress progress)
    {
        bool repeats = lastLogged is { } last &&
            (last.Phase, last.Iteration, last.Objective) == (progress.Phase, progress.Iteration, progress.Objective);
        bool due = progress.Seconds - (lastLogged?.Seconds ?? 0) >= logSeconds;
        return !repeats && (due || progress.PhaseEnded || progress.Phase == SolvePhase.Barrier);
    }
}
