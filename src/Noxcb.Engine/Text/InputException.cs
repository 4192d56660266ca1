using Noxcb.Engine.Text;

namespace Noxcb.Engine;

/// <summary>A file that cannot be used. The message has the form <c>FILE:LINE: CAUSE FIX</c>.</summary>
public sealed class InputException : Exception
{
    /// <summary>Describes a fault, for a reader of another kind of file.</summary>
    public InputException(string file, long line, string cause, string fix)
        : base(Excerpt.Printable(line > 0 ? $"{file}:{line}: {cause} {fix}" : $"{file}: {cause} {fix}"))
    {
        File = file;
        Line = line;
        Cause = cause;
        Fix = fix;
    }

    /// <summary>The file's path, as it was given.</summary>
    public string File { get; }

    /// <summary>The line at fault, counted from 1, or 0 when the fault is the whole file's.</summary>
    public long Line { get; }

    /// <summary>What is wrong, as a sentence.</summary>
    public string Cause { get; }

    /// <summary>What to do about it, as a sentence.</summary>
    public string Fix { get; }
}
