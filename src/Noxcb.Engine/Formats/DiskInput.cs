using Noxcb.Engine.Text;
using static System.IO.Path;

namespace Noxcb.Engine.Formats;

/// <summary>A model's file on the disk, with its companions beside it.</summary>
internal sealed class DiskInput(string path) : ModelInput(path)
{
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

    protected override T Decode<T>(string file, Func<Stream, T> reader) => InputFile.Read(file, reader);
}
