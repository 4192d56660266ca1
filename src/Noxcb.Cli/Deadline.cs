using System.Diagnostics;
using Noxcb.Engine;

namespace Noxcb.Cli;

/// <summary>A time limit and a signal, for the stages round the solver: reading before it and writing after.</summary>
/// <param name="clock">Runs since the command, or the batch's work on the model, began.</param>
/// <param name="limitSeconds">The time for all the stages together.</param>
/// <param name="signal">Cancelled by Ctrl-C or SIGTERM.</param>
internal sealed class Deadline(Stopwatch clock, double limitSeconds, CancellationToken signal)
{
    /// <summary>Reading and writing may overrun by this, so an ordinary model has a checkpoint at any limit.</summary>
    private const double GraceSeconds = 0.5;

    /// <summary>About what a node, arc or row takes to write to the checkpoints and the JSON result.</summary>
    private const double WritingSecondsPerItem = 5e-8;

    private const int PollMilliseconds = 20;

    /// <summary>The readers recurse on expressions, and a new thread's stack is smaller than the first's.</summary>
    private const int ReaderStackBytes = 16 << 20;

    public bool IsOverdue => signal.IsCancellationRequested || clock.Elapsed.TotalSeconds > limitSeconds + GraceSeconds;

    private string Reason => signal.IsCancellationRequested ? "a signal came" : "the time limit was reached";

    public static long SizeOf(Model model) => (long)model.NodeCount + model.ArcCount + model.RowCount;

    /// <summary>The options with the time that is left.</summary>
    public SolverOptions Shorten(SolverOptions options) => Shorten(options, reserved: 0);

    /// <summary>The same, less what a huge model's outputs will need beyond the grace.</summary>
    public SolverOptions ShortenToWrite(SolverOptions options, Model model) =>
        Shorten(options, Math.Max(0, (SizeOf(model) * WritingSecondsPerItem) - GraceSeconds));

    /// <summary>
    /// Reads on another thread, which is told to stop and is not waited for: a pipe or a network drive can hold a
    /// reader where it cannot look at its token.
    /// </summary>
    /// <exception cref="ReadingStoppedException">The deadline came first.</exception>
    public T Read<T>(Func<CancellationToken, T> read)
    {
        using var abandon = new CancellationTokenSource();
        var token = abandon.Token;
        var reading = new Task<T>(() => read(token));
        var thread = new Thread(reading.RunSynchronously, ReaderStackBytes) { IsBackground = true };
        thread.Start();
        while (!thread.Join(PollMilliseconds))
        {
            if (!IsOverdue) continue;
            abandon.Cancel();
            throw new ReadingStoppedException($"{Reason} while the model was being read", clock.Elapsed.TotalSeconds);
        }

        return reading.GetAwaiter().GetResult();
    }

    /// <summary>Writes a file unless the deadline comes first, which leaves any earlier file as it was.</summary>
    public bool TryWrite(string path, Action<Stream> write)
    {
        if (IsOverdue) return false;
        try
        {
            OutputFile.Write(path, stream => write(new StoppableStream(stream, () => IsOverdue)));
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private SolverOptions Shorten(SolverOptions options, double reserved) =>
        options with { TimeLimitSeconds = Math.Max(0, limitSeconds - clock.Elapsed.TotalSeconds - reserved) };
}
