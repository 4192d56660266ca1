using Noxcb.Engine;
using Noxcb.Engine.Formats;

namespace Noxcb.Cli.Batches;

/// <summary>What a batch keeps of one model. It holds no vector, so memory does not grow with the batch.</summary>
internal sealed record BatchRow(string Path, string Status, string Message)
{
    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>Whether the status is optimal, infeasible or unbounded, each of which the solver verifies.</summary>
    public bool IsProved { get; private init; }

    public double? Objective { get; private init; }

    public string? Method { get; private init; }

    public (int Nodes, int Arcs, int Rows)? Size { get; private init; }

    public IterationCounts? Iterations { get; private init; }

    public (double Read, double Solve)? Seconds { get; private init; }

    public static BatchRow Solved(string path, Model model, SolveResult result, double readSeconds) =>
        new(path, result.Status.Word(), result.Reason)
        {
            IsProved = result.Status is SolveStatus.Optimal or SolveStatus.Infeasible or SolveStatus.Unbounded,
            Objective = result.Status == SolveStatus.Optimal ? result.Objective : null,
            Method = result.Method.Word(),
            Size = (model.NodeCount, model.ArcCount, model.RowCount),
            Iterations = result.Iterations,
            Seconds = (readSeconds, result.Seconds),
        };

    public static BatchRow Failed(string path, string message) => new(path, "error", message.ReplaceLineEndings(" "));

    public static BatchRow NotStarted(string path) =>
        new(path, SolveStatus.Limit.Word(), "the batch was stopped before this model");
}
