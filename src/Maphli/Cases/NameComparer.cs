namespace Maphli.Cases;

/// <summary>Names match in any letter case, with a space or a hyphen for an underscore.</summary>
internal sealed class NameComparer : IEqualityComparer<string>
{
    public static NameComparer Instance { get; } = new();

    public static string Normalise(string name) =>
        name.ToLowerInvariant().Replace(' ', '_').Replace('-', '_').Replace('\u00A0', '_');

    public bool Equals(string? x, string? y) => x is null || y is null ? x == y : Normalise(x) == Normalise(y);

    public int GetHashCode(string obj) => Normalise(obj).GetHashCode();
}
