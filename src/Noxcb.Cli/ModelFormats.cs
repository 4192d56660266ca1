using Noxcb.Engine;

namespace Noxcb.Cli;

/// <summary>The model formats, by the name that <c>--format</c> takes and by extension.</summary>
internal static class ModelFormats
{
    private static readonly Format[] Formats =
    [
        new("dat", ".dat", ModelFile.Read),
        new("min", ".min", ModelFile.Read),
        new("dimacs", ".dimacs", ModelFile.Read),
    ];

    public static string Names => string.Join(", ", Formats.Select(format => format.Name));

    public static string Extensions => string.Join(", ", Formats.Select(format => format.Extension));

    /// <summary>Reads a model in the named format, or else in its extension's. Any other file is model.dat.</summary>
    public static Model Read(string path, string? formatName = null) =>
        (formatName is null ? ByExtension(path) ?? Formats[0] : ByName(formatName)).Read(path);

    public static bool HasModelExtension(string path) => ByExtension(path) is not null;

    /// <summary>The path of a model's companion: <c>a/b.dat.gz</c> and <c>.tol</c> give <c>a/b.tol</c>.</summary>
    public static string Companion(string modelPath, string extension) =>
        Path.ChangeExtension(WithoutGzip(modelPath), extension);

    private static Format ByName(string name) =>
        Array.Find(Formats, format => format.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ??
        throw new UsageException($"There is no format '{name}'.", $"Give --format one of {Names}.");

    private static Format? ByExtension(string path) =>
        Array.Find(Formats, format => WithoutGzip(path).EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase));

    private static string WithoutGzip(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    private sealed record Format(string Name, string Extension, Func<string, Model> Read);
}
