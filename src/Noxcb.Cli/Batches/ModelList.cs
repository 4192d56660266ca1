using Maphli;
using Noxcb.Cli.Settings;
using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Noxcb.Cli.Batches;

/// <summary>
/// The models and cases of a batch, in the same order on every machine, so that shards never overlap.
/// </summary>
internal static class ModelList
{
    /// <summary>The paths in the order given, each list replaced by its lines and each folder by its models.</summary>
    public static List<string> Expand(IEnumerable<string> paths) =>
        [.. paths.SelectMany(path => IsList(path) ? ReadList(path) : ModelsAt(path)).DistinctBy(Path.GetFullPath)];

    public static bool IsCase(string path) => Directory.Exists(path)
        ? Directory.EnumerateFiles(path)
            .Any(file => Path.GetFileName(file).ToLowerInvariant() is "load.csv" or "reservoirs.csv")
        : IsNamedCase(path) || path.EndsWith(".m", StringComparison.OrdinalIgnoreCase);

    /// <summary>A model goes by its file's name, but a network in arcs.csv by its folder's.</summary>
    public static string NameOf(string path)
    {
        string whole = Path.GetFullPath(path), name = Path.GetFileName(whole);
        bool isNetwork = name.Equals(NetworkTables.ArcsFile, StringComparison.OrdinalIgnoreCase);
        return isNetwork && Path.GetFileName(Path.GetDirectoryName(whole)) is [_, ..] folder ? folder : name;
    }

    /// <summary>Every file that a model's or a case's result depends on.</summary>
    public static IEnumerable<string> FilesOf(string path, string? format) => Directory.Exists(path)
        ? HydroCase.FilesOf(path)
        : ModelFormats.CompanionsOf(path, format).Append(TolFile.Beside(path)).Prepend(path).OfType<string>();

    /// <summary>Such a file is a case only if it is named, since a folder's are mostly results.</summary>
    private static bool IsNamedCase(string path) =>
        !Directory.Exists(path) && (Path.GetExtension(path).ToLowerInvariant() is ".json" or ".xlsx");

    private static bool IsList(string path) =>
        File.Exists(path) && Path.GetExtension(path).ToLowerInvariant() is ".txt" or ".list";

    /// <summary>A list has a path on each line, relative to its own folder.</summary>
    private static List<string> ReadList(string list)
    {
        var models = new List<string>();
        foreach (var (index, line) in TextFile.Read(list).ReplaceLineEndings("\n").Split('\n').Index())
        {
            string entry = line.Trim().Trim('"');
            if (entry is "" or ['#', ..]) continue;
            string path = RealPath.OfParents(Path.Combine(Path.GetDirectoryName(list)!, entry));
            if (!Path.Exists(path))
            {
                throw new InputException(
                    list, index + 1, $"There is no file or folder {Excerpt.Quote(entry)}.",
                    "Give paths from the list's folder.");
            }

            models.AddRange(ModelsAt(path));
        }

        return models.Count > 0
            ? models
            : throw new InputException(list, 0, "The list is empty.", "Put a path on each line.");
    }

    private static List<string> ModelsAt(string path)
    {
        if (!Path.Exists(path)) throw new UsageException($"There is no file or folder {path}.", "Check the path.");
        if (File.Exists(path) || IsCase(path)) return [Path.TrimEndingDirectorySeparator(path)];
        if (NetworkTables.ArcsIn(path) is { } arcs) return [arcs];
        var models = Directory.EnumerateFileSystemEntries(path)
            .Where(entry => !Path.GetFileName(entry).StartsWith('.') && !IsNamedCase(entry))
            .Select(entry => IsCase(entry) || IsModel(entry) ? entry : NetworkTables.ArcsIn(entry))
            .OfType<string>()
            .Order(StringComparer.Ordinal)
            .ToList();
        return models.Count > 0 ? models : throw new UsageException(
            $"The folder {path} has no models.",
            $"Name the files, or a folder with cases, networks or {ModelFormats.Endings} files.");

        static bool IsModel(string entry) => File.Exists(entry) && ModelFormats.HasModelExtension(entry);
    }
}
