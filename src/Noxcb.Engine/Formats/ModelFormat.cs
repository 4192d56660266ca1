using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>A format that models are read from, with the name that chooses it and the endings that imply it.</summary>
internal sealed record ModelFormat(string Name, string[] Endings, Func<string, ReadOptions, Model> Read)
{
    public static IReadOnlyList<ModelFormat> All { get; } =
    [
        new("dat", [".dat"], ReadDat),
        new("min", [".min"], ReadDat),
        new("dimacs", [".dimacs", ".max", ".asn"], ReadDat),
        new("mps", [".mps"], MpsReader.Read),
        new("qps", [".qps"], MpsReader.Read),
        new("nl", [".nl"], (path, options) => NlReader.Read(path, options).Model),
        new("tntp", ["_net.tntp"], (path, options) => new TntpReader(options).Read(path)),
        new("mnetgen", [".nod"], (path, _) => MnetgenReader.Read(path)),
        new(
            "planar", [".planar"],
            (path, _) => InputFile.Read(path, stream => PlanarReader.Read(new Tokenizer(stream, path)))),
    ];

    /// <summary>The format that a file's name implies, if any.</summary>
    public static ModelFormat? Of(string path) => All.FirstOrDefault(format =>
        Array.Exists(format.Endings, ending => WithoutGzip(path).EndsWith(ending, StringComparison.OrdinalIgnoreCase)));

    /// <summary>The other files that a model of this name is read from.</summary>
    public static IEnumerable<string> CompanionsOf(string path) => Of(path)?.Name switch
    {
        "tntp" => [TntpReader.TripsBeside(path)],
        "mnetgen" =>
        [
            Path.ChangeExtension(path, ".arc"), Path.ChangeExtension(path, ".mut"), Path.ChangeExtension(path, ".sup"),
        ],
        "nl" => [Path.ChangeExtension(path, ".row"), Path.ChangeExtension(path, ".col")],
        _ => [],
    };

    public static string WithoutGzip(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    private static Model ReadDat(string path, ReadOptions options) =>
        InputFile.Read(path, stream => new DatReader(new Tokenizer(stream, path)).Read());
}
