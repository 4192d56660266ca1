namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// Stops work that has no iterations to stop between, such as an ordering or a factorisation. The work is charged as
/// it is done, in about a nanosecond's worth, and a charge throws once the work must stop.
/// </summary>
internal sealed class Brake
{
    /// <summary>Reading the clock at every charge would cost as much as a small one's work.</summary>
    private const double WorkPerQuestion = 20_000;

    /// <summary>The first millisecond is never stopped, so a small model always gets as far as a first basis.</summary>
    private double nextQuestion = 1e6;

    /// <summary>Any thread may ask. Once it says so, it must go on saying so until it is replaced.</summary>
    public Func<bool> MustStop { get; set; } = () => false;

    public double Work { get; private set; }

    /// <summary>Whether a charge of this much would ask, and so could throw.</summary>
    public bool WouldAsk(double work) => Work + work >= nextQuestion;

    /// <exception cref="BrakeException">The work must stop. Whatever it was building is then useless.</exception>
    public void Charge(double work)
    {
        Work += work;
        if (Work < nextQuestion) return;
        nextQuestion = Work + WorkPerQuestion;
        if (MustStop()) throw new BrakeException();
    }

    /// <summary>Does some work, or returns null if it is given up for taking more than it is allowed.</summary>
    /// <param name="allowedWork">What it may take.</param>
    /// <param name="run">The work.</param>
    /// <param name="mayGiveUp">Asked once it has taken that; by default it is given up at once.</param>
    public T? TryWithin<T>(double allowedWork, Func<T> run, Func<bool>? mayGiveUp = null)
        where T : class
    {
        double mostWork = Work + allowedWork;
        var isOverdue = MustStop;
        MustStop = () => isOverdue() || (Work > mostWork && mayGiveUp?.Invoke() != false);
        try
        {
            return run();
        }
        catch (BrakeException) when (!isOverdue())
        {
            return null;
        }
        finally
        {
            MustStop = isOverdue;
        }
    }
}

internal sealed class BrakeException : OperationCanceledException;
