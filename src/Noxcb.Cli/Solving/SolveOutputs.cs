using System.Text;
using Noxcb.Engine;

namespace Noxcb.Cli.Solving;

/// <summary>The files that a solve writes.</summary>
internal sealed class SolveOutputs(SolveInputs inputs, string? folder, string? jsonPath, Terminal terminal)
{
    private readonly List<SolutionFile> solutions = [];

    public bool TakesStandardOutput => jsonPath == "-";

    private string NetworkPath => PathOf(".ph0");

    private string LatestPath => PathOf(".p2n");

    private string ReportPath => PathOf(".ncb");

    /// <summary>Finds a path that cannot be written now, and not after the solve.</summary>
    public void Prepare(string?[] modelPaths, IEnumerable<SolutionFile> wanted)
    {
        if (inputs.Model.LinkCount > 0) solutions.Add(new(PathOf(".flow"), ResultFile.WriteLinkFlows));
        solutions.AddRange(wanted);
        string?[] sources = [.. modelPaths, inputs.TolPath];
        List<string?> taken = [.. sources, inputs.WarmStartPath, NetworkPath, LatestPath, ReportPath];
        var paths = solutions.ConvertAll(file => file.Path);
        if (jsonPath is not null && !TakesStandardOutput) paths.Add(jsonPath);
        foreach (string path in paths)
        {
            OutputFile.Prepare(path, taken);
            taken.Add(path);
        }

        // A resumed solve is meant to replace the checkpoint that it started from.
        OutputFile.Prepare(NetworkPath, sources);
        OutputFile.Prepare(LatestPath, sources);
        OutputFile.Prepare(ReportPath, [.. sources, inputs.WarmStartPath]);
    }

    /// <summary>Saves a running solve: its point, and the log that led there.</summary>
    public void WriteProgress(Checkpoint checkpoint, SolveLog log)
    {
        WriteCheckpoint(LatestPath, checkpoint);
        OutputFile.Write(ReportPath, stream => stream.Write(Encoding.UTF8.GetBytes(log.Text)));
    }

    public void WriteResult(SolveResult result, SolveLog log)
    {
        bool resumable = WriteCheckpoint(LatestPath, result.Checkpoint);
        var network = result.NetworkCheckpoint ?? (File.Exists(NetworkPath) ? null : inputs.WarmStart);
        if (network is not null) WriteCheckpoint(NetworkPath, network);
        OutputFile.WriteJson(jsonPath, terminal, stream => ResultFile.Write(stream, result, inputs.ReadSeconds));
        foreach (var (path, write) in solutions)
        {
            if (result.Status == SolveStatus.Optimal) OutputFile.Write(path, stream => write(stream, result));
            log.WriteFact(result.Status == SolveStatus.Optimal ? "Solution" : "Not written", path);
        }

        if (resumable && result.Status == SolveStatus.Limit) log.WriteFact("Resume", $"--warm-start {LatestPath}");
        log.WriteFact("Report", ReportPath);
        OutputFile.Write(ReportPath, stream =>
        {
            stream.Write(Encoding.UTF8.GetBytes(log.Text));
            if (inputs.Settings.WritesListing) ResultFile.WriteListing(stream, result);
        });
    }

    /// <summary>A point that nothing could start from must not replace an earlier one.</summary>
    private bool WriteCheckpoint(string path, Checkpoint checkpoint)
    {
        bool usable = checkpoint.CanStart(inputs.Model);
        if (usable) OutputFile.Guard(path, () => CheckpointFile.Write(path, checkpoint));
        return usable;
    }

    private string PathOf(string extension)
    {
        string beside = ModelFormats.Companion(inputs.ModelPath, extension);
        return folder is null ? beside : Path.Join(folder, Path.GetFileName(beside));
    }
}
