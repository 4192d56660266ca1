namespace Noxcb.Engine.Problems;

/// <summary>The same pseudo-random numbers on every run, to break ties without making results vary.</summary>
internal sealed class Jitter
{
    private ulong state;

    /// <summary>A number from 0 up to 1, from Knuth's 64-bit linear congruential generator.</summary>
    public double Next()
    {
        state = (state * 6364136223846793005) + 1442695040888963407;
        return (long)(state >> 11) * (1.0 / (1L << 53));
    }
}
