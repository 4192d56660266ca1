namespace Noxcb.Cli;

/// <summary>
/// Paths as the system follows them. The runtime cancels <c>link/..</c> as text, which leads elsewhere.
/// </summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    /// <summary>The path with every link resolved, so that two names of one file compare equal.</summary>
    public static string Of(string path, int linksLeft = MostLinks)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(OfParents(path, linksLeft)));
        if (Path.GetDirectoryName(full) is not { } parent) return full;
        string folder = Of(parent, linksLeft);
        string name = Path.Join(folder, Path.GetFileName(full));
        if (new FileInfo(name).LinkTarget is not { } link) return name;
        if (linksLeft == 0) throw new IOException("Too many levels of symbolic links");
        return Of(Path.Combine(folder, link), linksLeft - 1);
    }

    /// <summary>
    /// The path as it is, unless a <c>..</c> in it steps out of a link. Windows itself cancels them as text.
    /// </summary>
    public static string OfParents(string path, int linksLeft = MostLinks)
    {
        int last = (path + "/").LastIndexOf("/../", StringComparison.Ordinal);
        if (last <= 0 || OperatingSystem.IsWindows() || path.Contains('\0')) return path;
        string parent = Path.GetFullPath(Path.Join(Of(path[..last], linksLeft), ".."));
        string asText = Of(Path.GetFullPath(path[..(last + 3)]), linksLeft);
        return parent == asText ? path : parent + path[(last + 3)..];
    }

    /// <summary>The same for a word of the command line, which may be <c>--option=PATH</c>.</summary>
    public static string OfArgument(string word)
    {
        int start = word.StartsWith("--", StringComparison.Ordinal) ? word.IndexOf('=') + 1 : 0;
        return word[..start] + OfParents(word[start..]);
    }
}
