namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// Stops work that has no iterations to stop between, such as an ordering or a factorisation. The work is charged as
/// it is done, in about a nanosecond's worth, and a charge throws once the work must stop.
/// </summary>
internal sealed class Brake
{
    /// <summary>Any thread may ask. Once it says so, it must go on saying so until it is replaced.</summary>
    public Func<bool> MustStop { get; set; } = () => false;

    public double Work { get; private set; }

    /// <exception cref="BrakeException">The work must stop. Whatever it was building is then useless.</exception>
    public void Charge(double work)
    {
        Work += work;
        if (MustStop()) throw new BrakeException();
    }
}

internal sealed class BrakeException : OperationCanceledException;
