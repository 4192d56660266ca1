using System.CommandLine;
using Noxcb.Engine;

namespace Noxcb.Cli;

/// <summary>Chooses a model's format by <c>--format</c> or by its name, and names the files that go with it.</summary>
internal static class ModelFormats
{
    public static string Names =>
        string.Join(", ", ModelFormat.All.Select(format => format.Name).Append(NetworkTables.FormatName));

    public static string Endings => string.Join(", ", ModelFormat.All.SelectMany(format => format.Endings));

    public static Option<string> CreateOption() =>
        new("--format") { Description = $"The model's format: {Names}. Default: by its extension.", HelpName = "NAME" };

    /// <summary>Reads a model in the named format, or else in its extension's. Any other file is model.dat.</summary>
    public static Model Read(string path, string? formatName, ReadOptions options) =>
        NetworkTables.IsMeant(path, formatName)
            ? NetworkTables.Read(path)
            : ModelFile.Read(path, options with { Format = ByName(formatName) });

    /// <summary>The other files that a model of this name is read from, whether or not they exist.</summary>
    public static IEnumerable<string> CompanionsOf(string path, string? formatName) =>
        NetworkTables.IsMeant(path, formatName)
            ? NetworkTables.CompanionsOf(path)
            : ModelFormat.CompanionsOf(path);

    public static bool HasModelExtension(string path) => ModelFormat.Of(path) is not null;

    /// <summary>The path of a model's companion: <c>a/b.dat.gz</c> and <c>.tol</c> give <c>a/b.tol</c>.</summary>
    public static string Companion(string modelPath, string extension)
    {
        bool isPacked = modelPath.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        return Path.ChangeExtension(isPacked ? Path.ChangeExtension(modelPath, null) : modelPath, extension);
    }

    /// <summary>Refuses a name that no format has, and gives any other in its usual spelling.</summary>
    public static string? Check(string? name) =>
        NetworkTables.IsMeant("", name) ? NetworkTables.FormatName : ByName(name)?.Name;

    private static ModelFormat? ByName(string? name) => name is null
        ? null
        : ModelFormat.Named(name)
            ?? throw new UsageException($"There is no format '{name}'.", $"Give --format one of {Names}.");
}
