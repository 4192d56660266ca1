using Noxcb.Engine;

namespace Maphli;

/// <summary>How a case is scheduled. The defaults suit most cases.</summary>
public sealed record ScheduleOptions
{
    /// <summary>How the turbine curves are approached.</summary>
    public Linearisation Linearisation { get; init; }

    /// <summary>How a line's flow follows from its impedance.</summary>
    public DcModel DcModel { get; init; }

    /// <summary>The options of each linearisation's solve. Their time limit is for all of them together.</summary>
    public SolverOptions Solver { get; init; } = new();

    /// <summary>Is told of each linearisation, on the thread that schedules.</summary>
    public IProgress<LinearisationReport>? Progress { get; init; }

    /// <summary>
    /// Where to start, such as from an earlier schedule. By default the exact linearisation starts from each turbine's
    /// best efficiency, and the thesis's from <see cref="StartingPoint.Feasible"/>.
    /// </summary>
    public StartingPoint? Start { get; init; }
}

/// <summary>How the turbine curves are approached.</summary>
public enum Linearisation
{
    /// <summary>Until the true curves meet the load and the reserves to 1e-5 of the load.</summary>
    Exact,

    /// <summary>Algorithm A9.1 of Heredia's thesis, which stops within 2 % of the load.</summary>
    Thesis,
}
