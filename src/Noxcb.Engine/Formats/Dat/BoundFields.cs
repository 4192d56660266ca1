using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>Bounds and other sizes in a file.</summary>
internal static class BoundFields
{
    public static (double Lower, double Upper) ReadBounds(this Tokenizer tokens, string upperName)
    {
        double lower = tokens.ReadNumber("LOW");
        double upper = tokens.ReadNumber(upperName);
        if (HaveRoom(lower, upper)) return (lower, upper);
        throw tokens.Error(
            $"No number lies between LOW {NumberText.Format(lower)} and {upperName} {NumberText.Format(upper)}.",
            $"Make LOW at most {upperName}; for no bound, LOW is -inf and {upperName} is inf.");
    }

    public static bool HaveRoom(double lower, double upper) =>
        lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity;

    public static InputException NoRoom(string path, long line, string name, (double Lower, double Upper) bounds) =>
        new(
        path, line,
        $"No number lies between the bounds of {Excerpt.Quote(name)}, {NumberText.Format(bounds.Lower)} and "
        + $"{NumberText.Format(bounds.Upper)}.",
        "Correct one of them.");

    public static double ReadCapacity(this Tokenizer tokens, string name) =>
        tokens.ReadNumber(name) is >= 0 and var size
            ? size
            : throw tokens.Error($"{name} is negative.", "Give a number from 0 up.");

    public static double ReadAmount(this Tokenizer tokens, string name) =>
        tokens.ReadFinite(name) is >= 0 and var size
            ? size
            : throw tokens.Error($"{name} is negative.", "Give a number from 0 up.");
}
