using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Noxcb.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation. A later signal ends the process at once.</summary>
internal sealed class StopSignals : IDisposable
{
    /// <summary>Wrappers such as timeout signal both the process and its group, which is one request.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private readonly Stopwatch sinceFirst = new();
    private readonly Lock gate = new();
    private readonly Terminal terminal;
    private bool disposed;

    public StopSignals(Terminal terminal)
    {
        this.terminal = terminal;
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        foreach (var registration in registrations) registration.Dispose();
        lock (gate)
        {
            disposed = true;
            source.Dispose();
        }
    }

    private void Handle(PosixSignalContext context)
    {
        lock (gate)
        {
            sinceFirst.Start();
            context.Cancel = sinceFirst.Elapsed < Echo;
            if (disposed || source.IsCancellationRequested) return;
            source.Cancel();
            string afterProgress = terminal.ShowsProgress ? "\n" : "";
            terminal.Error.WriteLine($"{afterProgress}noxcb: Stopping and saving. Another signal quits at once.");
        }
    }
}
