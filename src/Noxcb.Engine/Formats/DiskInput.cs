using Noxcb.Engine.Text;
using static System.IO.Path;

namespace Noxcb.Engine.Formats;

/// <summary>A model's file on the disk, with its companions beside it.</summary>
internal sealed class DiskInput(string path) : ModelInput(path)
{
    /// <summary>The main file's bytes, if it may be read twice and has no length, as a pipe has none.</summary>
    private MemoryStream? copy;

    public override void AllowRereading() => copy = InputFile.Guard(Path, () =>
    {
        var file = new FileInfo(Path);
        if ((file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > 0 })
        {
            return null;
        }

        using var pipe = InputFile.Open(Path);
        return CopyToMemory(pipe);
    });

    public override bool Exists(string file) => File.Exists(file);

    public override string Locate(string file)
    {
        string wanted = GetFileName(file);
        string folder = GetDirectoryName(GetFullPath(file))!;
        if (!Directory.Exists(folder)) return file;
        string? found = Directory.EnumerateFiles(folder)
            .Select(entry => GetFileName(entry))
            .Order(StringComparer.Ordinal)
            .FirstOrDefault(name => wanted.Equals(ModelFormat.WithoutGzip(name), StringComparison.OrdinalIgnoreCase));
        return Join(GetDirectoryName(file), found ?? wanted);
    }

    protected override T Decode<T>(string file, Func<Stream, T> reader)
    {
        if (copy is null || file != Path) return InputFile.Read(file, reader);
        copy.Position = 0;
        return InputFile.Read(copy, file, reader);
    }
}
