using System.Text;

namespace Noxcb.Engine.Text;

/// <summary>Text from a file, made fit for a message.</summary>
public static class Excerpt
{
    private const int Longest = 40, MostNames = 8;

    /// <summary>The start of the text, printable and in quotes.</summary>
    public static string Quote(string text) =>
        text.Length > Longest ? $"'{Printable(text[..Longest])}...'" : $"'{Printable(text)}'";

    /// <summary>The first few names, each in quotes, and how many more there are.</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        string first = string.Join(", ", all.Take(MostNames).Select(Quote));
        return all.Length > MostNames
            ? FormattableString.Invariant($"{first} and {all.Length - MostNames} more")
            : first;
    }

    internal static string Quote(ReadOnlySpan<byte> text) => Quote(Encoding.UTF8.GetString(text));

    /// <summary>Text that is not valid UTF-8 is taken as Latin-1, so that different names stay different.</summary>
    internal static string Decode(ReadOnlySpan<byte> text) =>
        (System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    /// <summary>The text with no codes that a terminal obeys.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));
}
