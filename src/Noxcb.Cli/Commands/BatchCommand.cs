using System.Collections.Concurrent;
using System.CommandLine;
using System.Diagnostics;
using Noxcb.Cli.Batches;
using Noxcb.Cli.Settings;
using Noxcb.Engine;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb batch</c>: solves many models side by side, and writes one table.</summary>
internal sealed class BatchCommand
{
    private readonly SettingFlags settingFlags = new();

    private readonly Argument<string[]> pathsArgument = new("PATH")
    {
        Description = "Model files, and folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> csvOption = new("--csv")
    {
        Description = "The table to write, with a row per model.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<string> jobsOption = new("--jobs")
    {
        Description = "The models to solve at once. Default: one per processor.",
        HelpName = "N",
    };

    private readonly Option<string> shardOption = new("--shard")
    {
        Description = "Solves every Nth model, starting with the Ith; I counts from 1.",
        HelpName = "I/N",
    };

    public static Command Create(Terminal terminal)
    {
        var batch = new BatchCommand();
        var command = new Command("batch", "Solves many models and writes a table of the results.")
        {
            batch.pathsArgument, batch.csvOption, batch.jobsOption, batch.shardOption,
        };
        batch.settingFlags.AddTo(command);
        command.SetAction(parsed => batch.Run(parsed, terminal));
        return command;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        using var signals = new StopSignals(terminal);
        var settingsFrom = settingFlags.Bind(parsed);
        var allModels = ModelList.Expand(parsed.GetRequiredValue(pathsArgument));
        var models = ModelList.TakeShard(allModels, parsed.GetValue(shardOption) ?? "1/1");
        int jobs = Math.Clamp(models.Count, 1, ParseJobs(parsed.GetValue(jobsOption)));
        string csvPath = parsed.GetRequiredValue(csvOption);
        OutputFile.Prepare(csvPath, allModels.Concat(allModels.Select(TolFile.Beside)));

        var progress = new BatchProgress(terminal, models.Count);
        var rows = new BatchRow[models.Count];

        // Solve times vary a thousandfold, so a job takes one model at a time and never a block of them.
        var queue = Partitioner.Create(Enumerable.Range(0, models.Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(queue, new ParallelOptions { MaxDegreeOfParallelism = jobs }, index =>
        {
            rows[index] = Solve(models[index], settingsFrom, jobs, signals.Token);
            progress.Report(rows[index]);
        });

        progress.Finish(rows);
        OutputFile.Write(csvPath, stream => BatchTable.Write(rows, stream));
        if (Array.TrueForAll(rows, row => row.IsProved)) return ExitCode.Success;
        return signals.Token.IsCancellationRequested ? ExitCode.Stopped : ExitCode.DoesNotHold;
    }

    private static BatchRow Solve(
        string path, Func<string?, RunSettings> settingsFrom, int jobs, CancellationToken stop)
    {
        if (stop.IsCancellationRequested) return BatchRow.NotStarted(path);
        try
        {
            var options = settingsFrom(TolFile.Beside(path)).Solver;
            if (jobs > 1) options = options with { Threads = 1 };
            var clock = Stopwatch.StartNew();
            var model = ModelFormats.Read(path);
            double readSeconds = clock.Elapsed.TotalSeconds;
            return BatchRow.Solved(path, model, Solver.Solve(model, options, cancellation: stop), readSeconds);
        }
        catch (Exception error)
        {
            // Whatever befalls one model, the others still get their answers.
            return BatchRow.Failed(path, Application.Describe(error));
        }
    }

    private static int ParseJobs(string? text)
    {
        if (text is null) return Environment.ProcessorCount;
        if (int.TryParse(text, out int jobs) && jobs > 0) return jobs;
        throw new UsageException($"--jobs cannot be '{text}'.", "Give a whole number from 1 up.");
    }
}
