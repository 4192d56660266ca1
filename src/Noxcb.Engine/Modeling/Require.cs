using System.Runtime.CompilerServices;

namespace Noxcb.Engine;

/// <summary>The checks on a builder's arguments.</summary>
internal static class Require
{
    public static void Index(int index, int count, [CallerArgumentExpression(nameof(index))] string name = "")
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count, name);
    }

    public static void Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!double.IsFinite(value)) throw new ArgumentOutOfRangeException(name, value, "Must be a finite number.");
    }

    public static void Divisor(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        Finite(value, name);
        ArgumentOutOfRangeException.ThrowIfZero(value, name);
    }

    public static void Range(double lower, double upper)
    {
        if (lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity) return;
        throw new ArgumentException($"No number lies between the bounds {lower} and {upper}.", nameof(lower));
    }
}
