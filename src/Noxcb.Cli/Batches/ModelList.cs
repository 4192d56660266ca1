namespace Noxcb.Cli.Batches;

/// <summary>The models of a batch, in the same order on every machine, so that shards never overlap.</summary>
internal static class ModelList
{
    /// <summary>The paths in the order given, each folder replaced by its models in order of name.</summary>
    public static List<string> Expand(IEnumerable<string> paths) =>
        [.. paths.SelectMany(ModelsAt).DistinctBy(Path.GetFullPath)];

    /// <summary>Deals the models out in turn, as neighbours in name tend to be alike in size.</summary>
    public static List<string> TakeShard(List<string> models, string shard)
    {
        if (shard.Split('/') is [var first, var second] &&
            int.TryParse(first, out int index) && int.TryParse(second, out int count) && index >= 1 && index <= count)
        {
            return [.. models.Where((_, place) => place % count == index - 1)];
        }

        throw new UsageException($"--shard cannot be '{shard}'.", "Give I/N with I from 1 to N, such as 2/8.");
    }

    private static IEnumerable<string> ModelsAt(string path)
    {
        if (File.Exists(path)) return [path];
        if (!Directory.Exists(path)) throw new UsageException($"There is no file or folder {path}.", "Check the path.");
        var models = Directory.EnumerateFiles(path)
            .Where(file => ModelFormats.HasModelExtension(file) && !Path.GetFileName(file).StartsWith('.'))
            .Order(StringComparer.Ordinal)
            .ToList();
        return models.Count > 0 ? models : throw new UsageException(
            $"The folder {path} has no models.", $"Name the files, or a folder with {ModelFormats.Extensions} files.");
    }
}
