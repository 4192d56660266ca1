using Noxcb.Engine.Text;

namespace Noxcb.Engine;

/// <summary>The choices that some formats leave to the user.</summary>
public sealed record ReadOptions
{
    /// <summary>The format; null for the one that the file's name implies, or else model.dat.</summary>
    public ModelFormat? Format { get; init; }

    /// <summary>Whether integer variables are read as continuous ones, where they would otherwise be refused.</summary>
    public bool RelaxIntegers { get; init; }

    /// <summary>The objective to take from a .nl file, counted from 1, or 0 for none. By default, the first.</summary>
    public int? ObjectiveNumber
    {
        get;
        init => field = value is null or >= 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "Must be from 0 up.");
    }

    /// <summary>
    /// The time that a unit of toll is worth in a traffic network; null for what its file says, or else 0.
    /// </summary>
    public double? TollWeight { get; init => field = Weight(value); }

    /// <summary>The same for a unit of length.</summary>
    public double? DistanceWeight { get; init => field = Weight(value); }

    /// <summary>
    /// Ends the reading, and the expansion of commodities, with an <see cref="OperationCanceledException"/>.
    /// </summary>
    public CancellationToken Cancellation { get; init; }

    internal static InputException IntegerRefusal(string path, long line, string name) => new(
        path, line, $"The variable {Excerpt.Quote(name)} is integer, and only continuous ones are solved.",
        "Set relax_integers=true to solve the relaxation.");

    private static double? Weight(double? value) => value is null or (>= 0 and < double.PositiveInfinity)
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), value, "Must be a finite number from 0 up.");
}
