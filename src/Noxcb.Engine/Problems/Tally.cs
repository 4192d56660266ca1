using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Problems;

/// <summary>Counts what the methods do beside their iterations, to compare options by.</summary>
internal sealed class Tally
{
    private readonly long[] counts = new long[Enum.GetValues<Counted>().Length];

    /// <summary>The wall time of each <see cref="SolvePhase"/>.</summary>
    public double[] PhaseSeconds { get; } = new double[4];

    /// <summary>Counts the work within iterations, and stops it.</summary>
    public Brake Brake { get; } = new();

    public ref long this[Counted work] => ref counts[(int)work];

    /// <summary>Hands over the counts so far, and starts again from zero.</summary>
    public Tally Drain()
    {
        var drained = new Tally();
        counts.CopyTo(drained.counts, 0);
        PhaseSeconds.CopyTo(drained.PhaseSeconds, 0);
        Array.Clear(counts);
        Array.Clear(PhaseSeconds);
        return drained;
    }
}

/// <summary>The names are those of the members of "counts" in result.json, so they must not change.</summary>
internal enum Counted
{
    Factorisations,
    Evaluations,
    Phase2Pivots,
    DegeneratePivots,
    QuasiNewtonSteps,
    TruncatedNewtonSteps,
    ConjugateGradientSteps,
    ProjectedSteps,
    BlockedCandidates,
    SlacksMadeBasic,
    InfeasibilityRounds,
    InversionEtas,
    ExplicitCycleProducts,
    ImplicitCycleProducts,
}
