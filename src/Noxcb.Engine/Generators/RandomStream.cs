namespace Noxcb.Engine.Generators;

/// <summary>
/// Steele, Lea and Flood's SplitMix64. It uses integer arithmetic alone, so a seed gives the same numbers on every
/// platform and runtime version, which <see cref="Random"/> does not promise.
/// </summary>
internal sealed class RandomStream(ulong seed)
{
    private ulong state = seed;

    /// <summary>One of many unrelated streams that belong to a seed.</summary>
    public static RandomStream Branch(ulong seed, ulong branch) => new(new RandomStream(seed).NextBits() ^ branch);

    public ulong NextBits()
    {
        state += 0x9E3779B97F4A7C15;
        ulong bits = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>A multiple of 2^-53 that is at least 0 and less than 1.</summary>
    public double NextFraction() => (double)(long)(NextBits() >> 11) / (1L << 53);

    /// <summary>
    /// A whole number between the two, inclusive. It always takes one draw, so recipes that differ only in a range
    /// stay in step. The bias that this leaves is the range over 2^64.
    /// </summary>
    public long Between(long least, long most) =>
        least + (long)Math.BigMul(NextBits(), (ulong)(most - least + 1), out _);

    public int Below(int count) => (int)Between(0, count - 1);

    /// <summary>The numbers below <paramref name="count"/> in a random order.</summary>
    public int[] Permutation(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        for (int last = count - 1; last > 0; last--)
        {
            int chosen = Below(last + 1);
            (order[last], order[chosen]) = (order[chosen], order[last]);
        }

        return order;
    }
}
