namespace Noxcb.Engine;

/// <summary>How a model is solved. The defaults suit most models.</summary>
public sealed record SolverOptions
{
    /// <summary>The method to use after phase 0.</summary>
    public SolveMethod Method { get; init; } = SolveMethod.Auto;

    /// <summary>The most threads to use, or 0 for one per processor.</summary>
    public int Threads { get; init => field = Within(value, 0, 1024); }

    /// <summary>The seconds after which the solve stops with <see cref="SolveStatus.Limit"/>.</summary>
    public double TimeLimitSeconds { get; init => field = Within(value, 0, double.PositiveInfinity); } =
        double.PositiveInfinity;

    /// <summary>
    /// The iterations, over all phases, after which the solve stops with <see cref="SolveStatus.Limit"/>.
    /// </summary>
    public long IterationLimit { get; init => field = Within(value, 0, long.MaxValue); } = long.MaxValue;

    /// <summary>
    /// The relative gap and infeasibility at which the barrier stops with <see cref="SolveStatus.Limit"/>, or 0 for
    /// none. The result has its interior point and prices, which are not verified. Nonlinear side rows take no notice.
    /// </summary>
    public double GapLimit { get; init => field = Within(value, 0, 1); }

    /// <summary>How far a flow or a scaled side row may pass its bound.</summary>
    public double FeasibilityTolerance { get; init => field = Within(value, 1e-12, 1e-6); } = 1e-9;

    /// <summary>How large a reduced gradient of the wrong sign may be, relative to the size of the gradient.</summary>
    public double OptimalityTolerance { get; init => field = Within(value, 1e-12, 1e-6); } = 1e-8;

    /// <summary>Whether to remove fixed arcs, leaves and needless rows before solving.</summary>
    public bool Presolve { get; init; } = true;

    /// <summary>
    /// Whether the barrier's point is taken on to a basis. Without that it is still verified, but lies inside its face.
    /// </summary>
    public bool Crossover { get; init; } = true;

    /// <summary>
    /// The most superbasic variables for quasi-Newton directions. Past it, phase 2 uses truncated Newton.
    /// </summary>
    public int QuasiNewtonLimit { get; init => field = Within(value, 0, 10_000); } = 100;

    /// <summary>The seconds between calls of <see cref="ISolveObserver.OnCheckpoint"/>.</summary>
    public double CheckpointSeconds { get; init => field = Within(value, 0, double.PositiveInfinity); } = 5;

    /// <summary>Whether to look for a network among the rows of a model that has none.</summary>
    public bool FindNetwork { get; init; } = true;

    /// <summary>How the working matrix is factorised and updated.</summary>
    public WorkingMatrixForm WorkingMatrix { get; init => field = Defined(value); }

    /// <summary>Whether products with the basis and the null space use stored cycles.</summary>
    public CycleForm Cycles { get; init => field = Defined(value); }

    /// <summary>The simplex method of phase 1.</summary>
    public Phase1Rule Phase1 { get; init => field = Defined(value); }

    /// <summary>Where phase 2's directions come from.</summary>
    public DirectionRule Direction { get; init => field = Defined(value); }

    /// <summary>Whether phase 2's steps bend at each bound or are projected on them.</summary>
    public LineSearchRule LineSearch { get; init => field = Defined(value); }

    /// <summary>Whether phase 2's pricing passes over an arc whose own cycle is blocked.</summary>
    public bool BlockingControl { get; init; }

    /// <summary>Whether a superbasic slack is moved into the basis at once.</summary>
    public bool BasicSlacks { get; init; }

    internal int ThreadCount => Threads > 0 ? Threads : Environment.ProcessorCount;

    private static T Defined<T>(T value)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "No such choice.");

    private static T Within<T>(T value, T least, T most)
        where T : IComparable<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, most);
        return value;
    }
}

/// <summary>The method that takes over from phase 0.</summary>
public enum SolveMethod
{
    /// <summary>Chosen from the model's structure.</summary>
    Auto,

    /// <summary>The simplex method (phase 1), then the reduced-gradient method (phase 2).</summary>
    ActiveSet,

    /// <summary>A primal-dual interior-point method, then a crossover to a basis.</summary>
    Barrier,
}
