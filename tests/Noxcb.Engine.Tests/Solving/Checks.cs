namespace Noxcb.Engine.Tests.Solving;

internal static class Checks
{
    /// <summary>Phase 2 can stall on a degenerate point, so one nonlinear seed in this many may need a retry.</summary>
    private const int SeedsPerRetry = 250;

    [ThreadStatic]
    private static int retriesLeft;

    /// <summary>The one check that every variant's result goes through, from the public result alone.</summary>
    public static void Proved(Model model, SolveResult result)
    {
        var verdict = result.Status switch
        {
            SolveStatus.Optimal =>
                Verifier.CheckOptimum(
                    model, result.Flows.Span, result.NodePrices.Span, result.RowPrices.Span, result.Objective),
            SolveStatus.Infeasible =>
                Verifier.CheckInfeasible(model, result.Certificate.NodePrices.Span, result.Certificate.RowPrices.Span),
            SolveStatus.Unbounded => Verifier.CheckUnbounded(model, result.Certificate.Ray.Span, result.Flows.Span),
            _ => Verdict.Fails($"{result.Status}: {result.Reason}"),
        };
        Assert.True(verdict.Holds, verdict.Message);
        if (result.Retries.Count == 0) return;
        Assert.True(!model.IsLinear && --retriesLeft >= 0, $"retried: {string.Join("; ", result.Retries)}");
    }

    public static void Optimum(double expected, Model model, SolveResult result)
    {
        Proved(model, result);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(expected, result.Objective, 1e-6 * Math.Max(1, Math.Abs(expected)));
    }

    public static long Total(this IterationCounts counts) =>
        counts.Phase0 + counts.Phase1 + counts.Phase2 + counts.Barrier;

    /// <summary>Runs a check on many seeds, times NOXCB_SOAK if that is set, and names those that fail.</summary>
    public static void ForSeeds(int count, Action<int> check)
    {
        var failures = new List<string>();
        count *= int.TryParse(Environment.GetEnvironmentVariable("NOXCB_SOAK"), out int factor) ? factor : 1;
        retriesLeft = count / SeedsPerRetry;
        for (int seed = 0; seed < count; seed++)
        {
            if (Record.Exception(() => check(seed)) is not { } fault) continue;
            failures.Add(
                $"seed {seed}: {(fault is Xunit.Sdk.XunitException ? fault.Message.ReplaceLineEndings(" ") : fault)}");
        }

        retriesLeft = 0;
        Assert.True(failures.Count == 0, $"{failures.Count} of {count} failed\n{string.Join('\n', failures.Take(5))}");
    }
}
