using Noxcb.Engine.Formats;
using Noxcb.Engine.Presolve;

namespace Noxcb.Engine;

/// <summary>A format of model files, with the name that chooses it and the endings that imply it.</summary>
public sealed class ModelFormat
{
    private ModelFormat(string name, string[] endings, Func<ModelInput, ReadOptions, Model> read)
    {
        Name = name;
        Endings = endings.AsReadOnly();
        Read = read;
    }

    /// <summary>model.dat, which holds any model but one with functions given as code. It keeps no names.</summary>
    public static ModelFormat Dat { get; } =
        new("dat", [".dat"], ReadDat) { Write = DatWriter.Write, FindLoss = FormatLimits.BeyondDat };

    /// <summary>The DIMACS minimum-cost-flow format: a pure network, finite bounds and a linear cost.</summary>
    public static ModelFormat Min { get; } =
        new("min", [".min"], ReadDat) { Write = DatWriter.Write, FindLoss = FormatLimits.BeyondDimacs };

    /// <summary>MPS, for linear and quadratic functions. Nodes are written as equality rows.</summary>
    public static ModelFormat Mps { get; } =
        new("mps", [".mps"], MpsReader.Read) { Write = MpsWriter.Write, FindLoss = FormatLimits.BeyondMps };

    /// <summary>Every format that can be read.</summary>
    public static IReadOnlyList<ModelFormat> All { get; } =
    [
        Dat,
        Min,
        new("dimacs", [".dimacs", ".max", ".asn"], ReadDat),
        Mps,
        new("qps", [".qps"], MpsReader.Read) { Write = MpsWriter.Write, FindLoss = FormatLimits.BeyondMps },
        new("lp", [".lp"], LpReader.Read),
        new("nl", [".nl"], NlReader.Read),
        new("tntp", ["_net.tntp"], (input, options) => new TntpReader(options).Read(input)),
        new("mnetgen", [".nod"], (input, _) => MnetgenReader.Read(input)),
        new("planar", [".planar"], (input, _) => PlanarReader.Read(input)),
    ];

    /// <summary>The name, such as <c>mps</c>.</summary>
    public string Name { get; }

    /// <summary>The endings of file names that imply the format, such as <c>.mps</c>.</summary>
    public IReadOnlyList<string> Endings { get; }

    /// <summary>Whether models can be written in the format as well as read.</summary>
    public bool CanWrite => Write is not null;

    internal Func<ModelInput, ReadOptions, Model> Read { get; }

    /// <summary>Takes a model that <see cref="Restate"/> has returned.</summary>
    internal Action<Model, Stream>? Write { get; private init; }

    /// <summary>Names a part of a model that the format cannot hold, if there is one.</summary>
    private Func<Model, string?>? FindLoss { get; init; }

    /// <summary>The format of this name, in any case, or null.</summary>
    public static ModelFormat? Named(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return All.FirstOrDefault(format => format.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The format that a file's name implies, with or without a final <c>.gz</c>, or null.</summary>
    public static ModelFormat? Of(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        string name = WithoutGzip(path);
        return All.FirstOrDefault(
            format => format.Endings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>The other files that a model of this name is read from, whether or not they exist.</summary>
    public static IReadOnlyList<string> CompanionsOf(string path) => Of(path)?.Name switch
    {
        "tntp" => [TntpReader.TripsBeside(new DiskInput(path))],
        "mnetgen" =>
        [
            Path.ChangeExtension(path, ".arc"), Path.ChangeExtension(path, ".mut"), Path.ChangeExtension(path, ".sup"),
        ],
        "nl" => [Path.ChangeExtension(WithoutGzip(path), ".row"), Path.ChangeExtension(WithoutGzip(path), ".col")],
        _ => [],
    };

    /// <summary>
    /// The model as it would be written in this format. That is the model itself, except that one of variables and
    /// constraints goes into <see cref="Dat"/> and <see cref="Min"/> on the network that is found in it, and that
    /// <see cref="Min"/> has 1e20 for infinity if the model's own file had such a number.
    /// </summary>
    /// <exception cref="NotSupportedException">The format is read-only, or would lose part of the model.</exception>
    public Model Restate(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (FindLoss is null) throw new NotSupportedException($"The format {Name} cannot be written.");
        bool keepsFarBounds = this == Min && model.Source.HasFarBounds;
        bool wantsNetwork = model is { IsGeneral: true, HasNonlinearRows: false } && (this == Dat || this == Min);
        if (wantsNetwork && NetworkEmbedding.Find(model) is { } embedding)
        {
            model = new Model(embedding.Model) { Source = new() };
        }

        if (keepsFarBounds) model = FarBounds.Close(model);
        return FindLoss(model) is { } loss
            ? throw new NotSupportedException($"A {Endings[0]} file cannot hold {loss}.")
            : model;
    }

    /// <summary>The format's name.</summary>
    public override string ToString() => Name;

    internal static string WithoutGzip(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    private static Model ReadDat(ModelInput input, ReadOptions options) =>
        input.ReadTokens(input.Path, tokens => new DatReader(tokens).Read(input.Cancellation));
}
