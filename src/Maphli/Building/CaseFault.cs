namespace Maphli.Building;

/// <summary>A rule that a definition breaks. Whoever made the definition turns it into an exception.</summary>
/// <param name="Item">The record at fault, by which a reader finds its line; null for the whole case.</param>
/// <param name="Subject">Its kind and name, such as "Reservoir 'Lake'".</param>
/// <param name="Cause">What is wrong, as a sentence.</param>
/// <param name="Fix">What to do about it, as a sentence.</param>
internal sealed record CaseFault(object? Item, string Subject, string Cause, string Fix)
{
    /// <summary>The column whose value is missing or not a finite number, if that is the fault.</summary>
    public string? Column { get; init; }
}
