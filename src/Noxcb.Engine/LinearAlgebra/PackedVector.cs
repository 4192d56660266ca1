using System.Collections;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>A vector that stores only its nonzero entries, and can only be read in order.</summary>
internal sealed class PackedVector : IEnumerable<double>
{
    private readonly BitArray isStored;

    public PackedVector(double[] entries)
    {
        isStored = new BitArray(entries.Length);
        Nonzeros = new double[entries.Length - entries.AsSpan().Count(0.0)];
        for (int index = 0, count = 0; index < entries.Length; index++)
        {
            if (entries[index] == 0) continue;
            isStored[index] = true;
            Nonzeros[count++] = entries[index];
        }
    }

    public double[] Nonzeros { get; }

    public IEnumerator<double> GetEnumerator()
    {
        for (int index = 0, count = 0; index < isStored.Length; index++)
        {
            yield return isStored[index] ? Nonzeros[count++] : 0;
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
