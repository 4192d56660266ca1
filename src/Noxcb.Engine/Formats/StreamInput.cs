using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>A model in a caller's stream, which stays open. Each companion is opened once, and closed here.</summary>
internal sealed class StreamInput(Stream main, string name, Func<string, Stream?>? openCompanion)
    : ModelInput(name), IDisposable
{
    private readonly Dictionary<string, Stream?> companions = [];
    private long? start;

    public override bool Exists(string file) => Open(file) is not null;

    protected override T Decode<T>(string file, Func<Stream, T> reader)
    {
        var stream = Open(file)
            ?? throw new InputException(file, 0, $"{Path} needs this file.", "Open it as a companion.");
        if (file == Path && start is { } position) stream.Position = position;
        return InputFile.Read(stream, file, reader);
    }

    public override string Locate(string file) => !Exists(file) && Exists(file + ".gz") ? file + ".gz" : file;

    public override void AllowRereading()
    {
        if (!main.CanSeek) main = InputFile.Guard(Path, () => CopyToMemory(main));
        start = main.Position;
    }

    public void Dispose()
    {
        foreach (var companion in companions.Values) companion?.Dispose();
    }

    private Stream? Open(string file)
    {
        if (file == Path) return main;
        if (!companions.TryGetValue(file, out var stream)) companions[file] = stream = openCompanion?.Invoke(file);
        return stream;
    }
}
