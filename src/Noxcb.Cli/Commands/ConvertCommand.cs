using System.CommandLine;
using System.IO.Compression;
using Noxcb.Cli.Settings;
using Noxcb.Cli.Solving;
using Noxcb.Engine;
using Noxcb.Engine.Formats;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Presolve;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb convert</c>: writes a model in another format, unless that would lose part of it.</summary>
internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var source = new ModelFlags("IN");
        var settings = new SettingFlags();
        var target = new Argument<string>("OUT")
        {
            Description = "A .dat, .min, .mps or .qps file, or one of those with .gz.",
        };
        var command = new Command("convert", "Writes a model in another format.") { target };
        source.AddTo(command, takesCode: false);
        settings.AddTo(command, solves: false);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(target);
            var model = source.Read(parsed, settings.Bind(parsed)(TolFile.Beside(source.PathOf(parsed))).Reading);
            foreach (string warning in model.Source.Warnings) terminal.Error.WriteLine($"noxcb: {warning}");
            var write = ChooseWriter(ref model, path);
            OutputFile.Prepare(path, source.SourcesOf(parsed), isModel: true);
            OutputFile.Write(path, stream => Pack(path, stream, plain => write(model, plain)));
            terminal.Output.WriteLine($"{path}: {model.NodeCount} nodes, {model.ArcCount} arcs, {model.RowCount} rows");
            return ExitCode.Success;
        });
        return command;
    }

    /// <summary>A general model goes into a network format on the network that is found in it.</summary>
    private static Action<Model, Stream> ChooseWriter(ref Model model, string path)
    {
        string extension = Path.GetExtension(ModelFormat.WithoutGzip(path)).ToLowerInvariant();
        if (extension is ".dat" or ".min" && model.Source.IsGeneral)
        {
            model = NetworkEmbedding.Find(model)?.Model ?? model;
        }

        string? lost = extension switch
        {
            ".dat" => model is { ArcCount: 0, Constant: not 0 } ? "a constant without any arc" : null,
            ".min" => BeyondDimacs(model),
            ".mps" or ".qps" =>
                new ModelObjective(model).IsQuadratic ? null : "an objective that is neither linear nor quadratic",
            _ => throw new UsageException(
                $"{path} names no format that can be written.", "End it in .dat, .min, .mps or .qps."),
        };
        if (lost is not null)
        {
            throw new UsageException($"A {extension} file cannot hold {lost}.", "Choose another format.");
        }

        return extension is ".mps" or ".qps" ? MpsWriter.Write : DatWriter.Write;
    }

    private static string? BeyondDimacs(Model model) => model switch
    {
        { RowCount: > 0 } => "side rows",
        { HasGains: true } => "gains",
        { Maximizes: true } => "a maximised objective",
        { Constant: not 0 } => "a constant in the objective",
        not { Family.Kind: CostFamilyKind.Linear, QuadraticTerms: [], Expressions: [] } => "more than a linear cost",
        _ => model.Lower.Concat(model.Upper).All(double.IsFinite) ? null : "an infinite bound",
    };

    private static void Pack(string path, Stream stream, Action<Stream> write)
    {
        using var packed = path == ModelFormat.WithoutGzip(path)
            ? null
            : new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
        write(packed ?? stream);
    }
}
