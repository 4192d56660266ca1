namespace Noxcb.Tests;

/// <summary>A temporary folder that lasts as long as one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("noxcb-test-").FullName;

    public string this[string name] => Path.Join(Root, name);

    /// <summary>The names of the files and folders in it, hidden ones too, in order.</summary>
    public string[] Names =>
        [.. Directory.GetFileSystemEntries(Root).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    /// <summary>Copies a folder's files with an edit to each, and returns the folder that has the copies.</summary>
    public string Copy(string source, Func<string, string> edit, string into = "")
    {
        foreach (string file in Directory.GetFiles(source))
        {
            Write(Path.Join(into, Path.GetFileName(file)), edit(File.ReadAllText(file)));
        }

        return this[into];
    }

    public string Read(string name) => File.ReadAllText(this[name]);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
