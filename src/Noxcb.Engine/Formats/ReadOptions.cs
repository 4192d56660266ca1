using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>The choices that some formats leave to the user.</summary>
internal sealed record ReadOptions
{
    /// <summary>Whether integer variables are read as continuous ones, where they would otherwise be refused.</summary>
    public bool RelaxIntegers { get; init; }

    /// <summary>
    /// The time that a unit of toll is worth in a traffic network; null for what its file says, or else 0.
    /// </summary>
    public double? TollWeight { get; init; }

    public double? DistanceWeight { get; init; }

    public static InputException IntegerRefusal(string path, long line, string name) => new(
        path, line, $"The variable {Excerpt.Quote(name)} is integer, and only continuous ones are solved.",
        "Set relax_integers=true to solve the relaxation.");
}
