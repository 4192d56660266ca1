using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// The numbers of the nonzero words of a bit set, ascending. It tests a block of words at a time with vector
/// instructions, so the empty parts of a long set cost next to nothing.
/// </summary>
/// <param name="words">A multiple of <see cref="Stride"/> long.</param>
internal struct MarkedWords(ulong[] words)
{
    public const int Stride = 8;

    private const int BlockSize = 64;

    private int block = -BlockSize;
    private ulong waiting;

    public int Current { get; private set; }

    public readonly MarkedWords GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        while (waiting == 0)
        {
            block += BlockSize;
            if (block >= words.Length) return false;
            waiting = Summarise(words, block);
        }

        Current = block + BitOperations.TrailingZeroCount(waiting);
        waiting &= waiting - 1;
        return true;
    }

    /// <summary>A bit for each nonzero word of a block.</summary>
    private static ulong Summarise(ulong[] words, int first)
    {
        ulong summary = 0;
        for (int k = 0, count = Math.Min(BlockSize, words.Length - first); k < count; k += Stride)
        {
            ref ulong start = ref words.At(first + k);
            ulong empty = Vector512.IsHardwareAccelerated
                ? Vector512.IsZero(Vector512.LoadUnsafe(ref start)).ExtractMostSignificantBits()
                : Vector256.IsZero(Vector256.LoadUnsafe(ref start)).ExtractMostSignificantBits()
                    | (Vector256.IsZero(Vector256.LoadUnsafe(ref start, 4)).ExtractMostSignificantBits() << 4);
            summary |= (empty ^ 0xFF) << k;
        }

        return summary;
    }
}

/// <summary>The places of one word's set bits, ascending, counted from the start of the whole set.</summary>
internal struct SetBits(int word, ulong bits)
{
    public int Current { get; private set; }

    public readonly SetBits GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (bits == 0) return false;
        Current = (word * WorkVector.WordSize) + BitOperations.TrailingZeroCount(bits);
        bits &= bits - 1;
        return true;
    }
}
