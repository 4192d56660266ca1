using System.Text;

namespace Noxcb.Engine.Text;

/// <summary>Reads a small text file however a spreadsheet or editor saved it.</summary>
public static class TextFile
{
    private const long MostBytes = 1L << 29;

    /// <summary>The whole text, from UTF-8, UTF-16, UTF-32 or Windows-1252.</summary>
    /// <exception cref="InputException">The file cannot be read, or is over 512 MB.</exception>
    public static string Read(string path) => InputFile.Guard(path, () =>
    {
        using var file = InputFile.Open(path);
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = file.Read(buffer)) > 0; bytes.Write(buffer, 0, count))
        {
            if (bytes.Length >= MostBytes)
            {
                throw new InputException(path, 0, "The file is over 512 MB.", "Check that it is the right one.");
            }
        }

        return Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    });

    /// <summary>
    /// Hands over each line that is not blank, with its number from 1 and without its leading blanks. The file is
    /// decoded as a model's is: from UTF-8 or UTF-16, with or without gzip.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or has a line of over 16 MB.</exception>
    public static void ForEachLine(string path, Action<long, string> read)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(read);
        InputFile.Read(path, stream =>
        {
            var tokens = new Tokenizer(stream, path);
            while (tokens.NextLine()) read(tokens.Line, Encoding.UTF8.GetString(tokens.Rest));
            return tokens.Line;
        });
    }

    /// <summary>
    /// Without a mark, UTF-16 shows in its zero bytes, and what is not valid UTF-8 is taken as Windows-1252.
    /// </summary>
    private static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Decode(bytes[3..]),
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes[4..]),
        [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes[2..]),
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes[2..]),
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes),
    };
}
