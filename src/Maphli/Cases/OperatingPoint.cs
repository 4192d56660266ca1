namespace Maphli.Cases;

/// <summary>A reservoir's volumes at the start and the end of an interval, and a machine's flow during it.</summary>
internal readonly record struct OperatingPoint(double Start, double End, double Flow)
{
    /// <summary>The reservoir's discharge and spill together, if they raise its tailrace; otherwise 0.</summary>
    public double Release { get; init; }
}
