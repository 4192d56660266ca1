using System.Runtime.Intrinsics;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Basis;

/// <summary>
/// Harris's estimates of each nonbasic variable's squared edge length, which make reduced costs comparable.
/// </summary>
internal sealed class DevexWeights(BasicSolution solution)
{
    private const double LargestWeight = 1e8;

    public double[] Values { get; } = Buffers.Filled(solution.Values.Length, 1.0);

    public void Update(WorkVector pivotRow, int entering, int leaving)
    {
        var entries = pivotRow.Values;
        var weights = Values;
        double factor = weights[entering] / (entries[entering] * entries[entering]);
        if (factor > LargestWeight)
        {
            Array.Fill(weights, 1);
            return;
        }

        foreach (int word in pivotRow.Words)
        {
            for (int k = word * WorkVector.WordSize; k < (word + 1) * WorkVector.WordSize; k += Lanes.Width)
            {
                weights.Store(k, Vector256.MaxNative(weights.Load(k), entries.Load(k) * entries.Load(k) * factor));
            }
        }

        weights[leaving] = Math.Max(factor, 1);
    }
}
