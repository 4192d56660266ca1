namespace Noxcb.Engine.Formats;

/// <summary>Arrays whose final length a header declares. Memory follows the data read, not the claim.</summary>
internal static class DeclaredSize
{
    /// <summary>The most nodes, arcs or rows in a file. Their sum and its double still fit 32-bit indices.</summary>
    public const int Largest = 300_000_000;

    private const int Growth = 8;
    private const int SmallestStep = 1 << 14;

    /// <summary>
    /// Makes room for an index. Lengths are the declared one divided by powers of eight, so an honest file ends with
    /// an array of the exact length, and all the arrays outgrown on the way add up to a seventh of it.
    /// </summary>
    public static void Reach<T>(ref T[] array, int index, int declared)
    {
        if (index < array.Length) return;
        int length = declared;
        while (length / Growth > Math.Max(index, SmallestStep)) length /= Growth;
        Array.Resize(ref array, length);
    }
}
