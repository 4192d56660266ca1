using Noxcb.Engine.Solving;

namespace Noxcb.Engine;

/// <summary>
/// Solves what a <see cref="ModelBuilder"/> holds, again and again as it is changed, each time from where the last
/// solve stood. It is for one thread at a time.
/// </summary>
/// <remarks>
/// New bounds, costs, supplies and row bounds keep the factors, and cost only the pivots that they call for. New nodes,
/// arcs, rows, terms and gains keep the basis, and cost one factorisation.
/// </remarks>
public sealed class IncrementalSolver
{
    private readonly ModelBuilder builder;
    private readonly SplittingDriver driver = new(keepsWarm: true);

    /// <param name="builder">The model, which may be changed between solves.</param>
    /// <param name="options">How to solve it; by default, <see cref="SolverOptions"/> as constructed.</param>
    public IncrementalSolver(ModelBuilder builder, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        this.builder = builder;
        Options = options ?? new SolverOptions();
    }

    /// <summary>The options of the next solve. Their limits apply to each solve on its own.</summary>
    public SolverOptions Options { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>
    /// The point and basis that the next solve starts from, or null to start afresh. One that was saved earlier can be
    /// put back, even if the model has grown since.
    /// </summary>
    /// <exception cref="ArgumentException">It has more nodes, arcs or rows than the model.</exception>
    public Checkpoint? Basis
    {
        get => driver.Start;
        set => driver.Start = value?.FitsWithin(builder.Build()) == false
            ? throw new ArgumentException("The checkpoint has more nodes, arcs or rows than the model.", nameof(value))
            : value;
    }

    /// <summary>
    /// Solves the model as it now stands, and verifies the result as <see cref="Solver.Solve"/> does.
    /// </summary>
    /// <param name="cutoff">
    /// An objective value to beat. If the pivots of a linear model prove that none does, the solve stops early with
    /// <see cref="SolveStatus.Cutoff"/> and a <see cref="SolveResult.Bound"/>. It may also run on to the optimum.
    /// </param>
    /// <param name="observer">Hears of progress and checkpoints.</param>
    /// <param name="cancellation">Stops the solve with <see cref="SolveStatus.Limit"/>. The next one goes on.</param>
    public SolveResult Solve(
        double? cutoff = null, ISolveObserver? observer = null, CancellationToken cancellation = default)
    {
        if (cutoff is double.NaN) throw new ArgumentOutOfRangeException(nameof(cutoff), "Must be a number.");
        try
        {
            return driver.Solve(builder.Build(), Options, cutoff, observer, cancellation);
        }
        catch
        {
            // The user's objective or observer may have thrown in the middle of a pivot.
            driver.DropFactors();
            throw;
        }
    }
}
