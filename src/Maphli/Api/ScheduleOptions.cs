using Noxcb.Engine;

namespace Maphli;

/// <summary>How a case is scheduled. The defaults suit most cases.</summary>
public sealed record ScheduleOptions
{
    /// <summary>How the turbine curves are approached.</summary>
    public Linearisation Linearisation { get; init; }

    /// <summary>How a line's flow follows from its impedance.</summary>
    public DcModel DcModel { get; init; }

    /// <summary>Whether the units' states are chosen. By default they are only in a case from PGLib-UC.</summary>
    public CommitmentMode? Commitment { get; init; }

    /// <summary>Chosen states are optimal once their cost less the bound is within this share of the cost.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not from 0 to 1.</exception>
    public double Gap
    {
        get;
        init => field = value is >= 0 and <= 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "Must be from 0 to 1.");
    } = 1e-3;

    /// <summary>The outages that the grid must stand.</summary>
    public Security Security { get; init; }

    /// <summary>
    /// While states are chosen, it is told of each better schedule, and every few seconds. <see cref="Progress"/> then
    /// hears nothing.
    /// </summary>
    public IProgress<CommitmentReport>? CommitmentProgress { get; init; }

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

/// <summary>What is done with the states that a case leaves open.</summary>
public enum CommitmentMode
{
    /// <summary>Those units are on.</summary>
    Given,

    /// <summary>They are chosen for the least cost.</summary>
    Choose,
}

/// <summary>The outages that a grid must stand.</summary>
public enum Security
{
    /// <summary>Only the whole grid counts.</summary>
    None,

    /// <summary>
    /// After the loss of any one line that does not split the grid, and with the same injections, every other line is
    /// within its emergency rating.
    /// </summary>
    NMinusOne,
}
