namespace Noxcb.Engine.Formats;

/// <summary>The pair of bounds on an arc's or a row's line.</summary>
internal static class BoundFields
{
    public static (double Lower, double Upper) ReadBounds(this Tokenizer tokens, string upperName)
    {
        double lower = tokens.ReadNumber("LOW");
        double upper = tokens.ReadNumber(upperName);
        if (lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity) return (lower, upper);
        throw tokens.Error(
            $"No number lies between LOW {NumberText.Format(lower)} and {upperName} {NumberText.Format(upper)}.",
            $"Make LOW at most {upperName}; for no bound, LOW is -inf and {upperName} is inf.");
    }
}
