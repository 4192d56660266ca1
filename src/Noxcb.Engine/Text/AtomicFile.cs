namespace Noxcb.Engine.Text;

/// <summary>Replaces a file in one step, so that a crash or a full disk leaves the earlier one whole.</summary>
public static class AtomicFile
{
    /// <summary>Writes a temporary file and renames it. A device or a pipe is written in place.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(write);
        if (ReplaceableFile(path) is not { } target)
        {
            using var direct = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            write(direct);
            return;
        }

        string temporary = TemporaryBeside(target);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary)) File.Delete(temporary);
        }
    }

    /// <summary>Throws what <see cref="Write"/> would for a folder that takes no files, and changes nothing.</summary>
    public static void Probe(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (ReplaceableFile(path) is not { } target) return;
        File.Create(TemporaryBeside(target), 1, FileOptions.DeleteOnClose).Dispose();
    }

    private static string TemporaryBeside(string path) =>
        Path.Join(Path.GetDirectoryName(path), $".noxcb-{Guid.NewGuid():N}.tmp");

    /// <summary>
    /// The file to rename over, or null to write in place. Devices and pipes, such as /dev/null, must never be
    /// renamed over. They show as empty files or as links that lead to no file, and neither has anything to lose.
    /// </summary>
    private static string? ReplaceableFile(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is null) return file is { Exists: true, Length: 0 } ? null : file.FullName;
        var target = file.ResolveLinkTarget(returnFinalTarget: true);
        return target is FileInfo { Exists: true, Length: > 0 } ? target.FullName : null;
    }
}
