using System.IO.Compression;
using System.Text;

namespace Noxcb.Engine.Text;

/// <summary>The one place that decodes input. Every reader gets plain UTF-8, however the file was saved.</summary>
internal static class InputFile
{
    /// <summary>
    /// Real models shrink about tenfold. A file that shrank far more could fill the memory from a few megabytes.
    /// </summary>
    private const long MostExpansion = 100, FreeExpansion = 32 << 20;

    /// <summary>Runs a reader on the decoded file. A failure to open or decode it is an input error.</summary>
    public static T Read<T>(string path, Func<Stream, T> reader)
    {
        using var file = Guard(path, () => Open(path));
        return Read(file, path, reader);
    }

    /// <summary>The same for a stream, which stays open.</summary>
    public static T Read<T>(Stream stream, string name, Func<Stream, T> reader) => Guard(name, () =>
    {
        using var text = ToUtf8(Decompress(stream, name));
        return reader(text);
    });

    /// <summary>Runs an operation on an input, and reports its failure under the input's name.</summary>
    public static T Guard<T>(string path, Func<T> operation)
    {
        try
        {
            return operation();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(path, 0, "There is no such file.", "Check the path.");
        }
        catch (InvalidDataException)
        {
            throw new InputException(path, 0, "The gzip data is damaged or cut short.", "Copy or compress it again.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = $"The file cannot be read ({error.Message.TrimEnd('.')}).";
            throw new InputException(path, 0, cause, "Check the path and its permissions.");
        }
    }

    public static FileStream Open(string path)
    {
        if (path.Length == 0) throw new InputException("''", 0, "The path is empty.", "Name a file.");
        if (Directory.Exists(path)) throw new InputException(path, 0, "This is a folder.", "Name a file in it.");
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
    }

    private static LookaheadStream Decompress(Stream source, string path)
    {
        var packed = new LookaheadStream(source) { LeavesOpen = true };
        if (packed.Ahead is not [0x1F, 0x8B, ..]) return packed;
        return new LookaheadStream(new GZipStream(packed, CompressionMode.Decompress)) { AfterRead = RefuseRunaway };

        void RefuseRunaway(long unpacked)
        {
            if (unpacked <= FreeExpansion + (MostExpansion * packed.BytesRead)) return;
            throw new InputException(
                path, 0, $"The gzip data expands over {MostExpansion} times.",
                "If it is a real model, unpack it first.");
        }
    }

    private static Stream ToUtf8(Stream source)
    {
        var stream = new LookaheadStream(source);
        var (encoding, markLength) = DetectEncoding(stream.Ahead);
        stream.Skip(markLength);
        return encoding is null ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    /// <summary>Null stands for UTF-8 and for the legacy code pages, which agree with it on keywords.</summary>
    private static (Encoding? Encoding, int MarkLength) DetectEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (null, 3),
        [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),

        // Without a mark, UTF-16 shows in the zero half of each ASCII character.
        [not 0, 0, not 0, 0] => (Encoding.Unicode, 0),
        [0, not 0, 0, not 0] => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };
}
