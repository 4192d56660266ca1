namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// Finds about the largest of some positive numbers in linear time, by counting them under their leading bits.
/// Numbers within 3 % of each other count as equal.
/// </summary>
internal sealed class LargestValues
{
    /// <summary>A single's exponent and five bits of its fraction are left.</summary>
    private const int DroppedBits = 18;

    private readonly int[] counts = new int[1 << (31 - DroppedBits)];

    /// <summary>
    /// Sets the flags of this many of the largest, or of all that are positive. Ties are taken evenly.
    /// </summary>
    public void Mark(ReadOnlySpan<double> values, int count, bool[] flags)
    {
        Array.Clear(counts);
        foreach (double value in values) counts[KeyOf(value)]++;
        int least = counts.Length - 1;
        for (; least > 1 && counts[least] < count; least--) count -= counts[least];

        long credit = 0;
        for (int k = 0; k < values.Length; k++)
        {
            int key = KeyOf(values[k]);
            flags[k] |= key > least;
            if (key != least || (credit += count) < counts[least]) continue;
            credit -= counts[least];
            flags[k] = true;
        }
    }

    private static int KeyOf(double value) =>
        (BitConverter.SingleToInt32Bits((float)value) & int.MaxValue) >> DroppedBits;
}
