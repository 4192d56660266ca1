using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.FirstOrder;

/// <summary>What is kept of all the flows, or of all the prices, from one working set to the next.</summary>
internal sealed class FullVector(int length)
{
    /// <summary>The last projected point.</summary>
    public double[] Point { get; } = new double[length];

    /// <summary>The way from there to the iterate.</summary>
    public float[] ToValue { get; } = new float[length];

    public float[] ToAnchor { get; } = new float[length];

    /// <summary>
    /// How fast each has been moving, where 1 is usual. Late in a run most of a network is at rest, and the part that
    /// is not can take the longer steps.
    /// </summary>
    public float[] Paces { get; } = Buffers.Filled(length, 1f);
}
