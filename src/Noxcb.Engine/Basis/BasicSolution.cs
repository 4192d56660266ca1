using System.Runtime.CompilerServices;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Basis;

/// <summary>
/// A point with its partition into basic, superbasic and nonbasic variables, which phases 1 and 2 hand on.
/// </summary>
internal sealed class BasicSolution
{
    /// <summary>A residual below this share of the feasibility tolerance is taken for rounding.</summary>
    private const double RoundingShare = 1e-4;

    private readonly WorkVector work;
    private int updatesWhenComputed;

    public BasicSolution(
        Problem problem, Checkpoint start, Tally tally, double smallestPivot = UpdatableLu.SmallestPivot)
    {
        Problem = problem;
        Tally = tally;
        Basis = new PartitionedBasis(problem, tally);
        work = Basis.NewVector();
        Values = problem.NewVector();
        Directions = problem.NewVector();
        Lower = [.. problem.Lower];
        Upper = [.. problem.Upper];
        States = new VariableState[problem.VariableCount];
        Load(start, smallestPivot);
    }

    public Problem Problem { get; }

    public Tally Tally { get; }

    public PartitionedBasis Basis { get; }

    public double[] Values { get; }

    public VariableState[] States { get; }

    /// <summary>The way each variable at a bound can move: 1, −1, or 0 when it is fixed, basic or superbasic.</summary>
    public double[] Directions { get; }

    /// <summary>The bounds in force, which a method may widen for a while.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    public List<int> Superbasics { get; } = [];

    /// <summary>
    /// Whether a method may end on updated factors. A long solve does not notice one more factorisation, but that would
    /// cost a re-solve more than its few pivots do.
    /// </summary>
    public bool TrustsUpdates { get; set; }

    /// <summary>Whether the basic values are free of the drift of pivots, so that a method may end on them.</summary>
    public bool IsConfirmed => Basis.IsFresh || (TrustsUpdates && Basis.UpdateCount == updatesWhenComputed);

    /// <summary>Moves to another point and basis, which is repaired if need be.</summary>
    public void Load(Checkpoint start, double smallestPivot = UpdatableLu.SmallestPivot)
    {
        start.ArcStates.CopyTo(States, 0);
        start.RowStates.CopyTo(States, Problem.ArcCount);
        start.NodeStates.CopyTo(States, Problem.FirstRoot);
        Array.Clear(Values);
        start.Flows.CopyTo(Values, 0);
        for (int row = 0; row < Problem.RowCount; row++)
        {
            Values[Problem.ArcCount + row] = Problem.SideRows.Dot(row, Values);
        }

        Basis.Factor(States, smallestPivot);
        SettleOnBounds();
    }

    /// <summary>Puts every nonbasic variable exactly on its bound, and recomputes the basic ones.</summary>
    public void SettleOnBounds()
    {
        Superbasics.Clear();
        FreeGround();
        for (int variable = 0; variable < States.Length; variable++) Settle(variable);
        ComputeBasicValues();
    }

    public void RestoreBounds()
    {
        Problem.Lower.CopyTo(Lower, 0);
        Problem.Upper.CopyTo(Upper, 0);
    }

    /// <summary>
    /// Factorises afresh and recomputes the basic values. Returns whether the basis had to be repaired.
    /// </summary>
    public bool Refactor()
    {
        bool repaired = Basis.Factor(States);
        if (repaired) SettleOnBounds();
        else ComputeBasicValues();
        return repaired;
    }

    /// <summary>Makes <see cref="IsConfirmed"/> hold. Returns whether the basis had to be repaired.</summary>
    public bool Confirm()
    {
        if (!TrustsUpdates || Basis.WantsFactorisation) return Refactor();
        ComputeBasicValues();
        return false;
    }

    /// <summary>Changes a variable's state, but not its value.</summary>
    public void SetState(int variable, VariableState state)
    {
        if (States[variable] == VariableState.Superbasic) Superbasics.RemoveAt(Superbasics.LastIndexOf(variable));
        Record(variable, state);
    }

    /// <summary>Completes a pivot whose column and row were the last ones solved.</summary>
    public void Exchange(int entering, int leaving, VariableState leavingState, double pivot)
    {
        Basis.Exchange(entering, leaving, pivot);
        SetState(entering, VariableState.Basic);
        SetState(leaving, leavingState);
    }

    /// <summary>Adds a multiple of a vector over the basic positions to the basic values.</summary>
    public void MoveBasics(WorkVector change, double factor)
    {
        var values = Values;
        var variables = Basis.Variables;
        var entries = change.Values;
        foreach (int position in change)
        {
            if (entries.At(position) != 0) values.At(variables.At(position)) += factor * entries.At(position);
        }
    }

    /// <summary>The prices of the constraints, by position, under which the basic variables' costs vanish.</summary>
    public void ComputePrices(double[] costs, WorkVector prices)
    {
        GatherBasic(costs, prices);
        Basis.SolveTransposed(prices);
    }

    /// <summary>Lists the basic variables' costs by position.</summary>
    public void GatherBasic(double[] costs, WorkVector prices)
    {
        prices.Clear();
        var variables = Basis.Variables;
        var entries = prices.Values;
        for (int position = 1, end = Basis.End; position < end; position++)
        {
            if (variables.At(position) >= 0) entries.At(position) = costs.At(variables.At(position));
        }

        prices.MarkRange(1, Basis.End);
    }

    /// <summary>How far a variable lies outside its bounds; negative when it is inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Violation(int variable) =>
        double.MaxNative(Lower.At(variable) - Values.At(variable), Values.At(variable) - Upper.At(variable));

    public (double Largest, double Total) MeasureViolations()
    {
        double largest = 0, total = 0;
        foreach (int variable in Basis.Variables.AsSpan(0, Basis.End))
        {
            if (variable >= 0 && !(Violation(variable) <= 0))
            {
                largest = Math.Max(largest, Violation(variable));
                total = total + Violation(variable);
            }
        }

        return (largest, total);
    }

    public SolveProgress Describe(double objective) => new()
    {
        Objective = objective,
        Infeasibility = MeasureViolations().Total,
        ActiveRows = Problem.RowCount - States.AsSpan(Problem.ArcCount, Problem.RowCount).Count(VariableState.Basic),
        Superbasics = Superbasics.Count,
    };

    /// <summary>The point with the prices of these costs.</summary>
    public Outcome ToOutcome(Ending ending, double[] costs)
    {
        ComputePrices(costs, work);
        return ToOutcome(ending, work, 1);
    }

    /// <summary>The point with a multiple of the given multipliers.</summary>
    public Outcome ToOutcome(Ending ending, WorkVector multipliers, double factor)
    {
        var nodePrices = Array.ConvertAll(Basis.Key.Forest.Positions, position => factor * multipliers[position]);
        var rowPrices = new double[Problem.RowCount];
        for (int row = 0; row < rowPrices.Length; row++)
        {
            rowPrices[row] = factor * multipliers[Basis.Key.PositionOfRow(row)];
        }

        return new Outcome(ending, ToCheckpoint(), nodePrices, rowPrices);
    }

    public Checkpoint ToCheckpoint()
    {
        int arcs = Problem.ArcCount, firstRoot = Problem.FirstRoot;
        return new Checkpoint(Values[..arcs], States[..arcs], States[firstRoot..], States[arcs..firstRoot]);
    }

    /// <summary>Corrects the basic values by the residual of the constraints, which also refines them.</summary>
    private void ComputeBasicValues()
    {
        var key = Basis.Key;
        var values = Values;
        updatesWhenComputed = Basis.UpdateCount;
        work.Clear();
        for (int node = 0; node < Problem.NodeCount; node++)
        {
            work.Add(key.Forest.Positions[node], Problem.Supplies[node]);
        }

        for (int variable = 0; variable < States.Length; variable++)
        {
            if (values[variable] != 0) key.AddColumn(variable, -values[variable], work);
        }

        // A poor basis would magnify mere rounding, and so push a point off the optimum of its subspace.
        if (Superbasics.Count > 0 && Dense.LargestMagnitude(work.Values) <= RoundingShare * Problem.PrimalTolerance)
        {
            return;
        }

        Basis.Solve(work);
        MoveBasics(work, 1);
    }

    /// <summary>A basic variable without bounds never leaves.</summary>
    private void FreeGround()
    {
        if (Problem.GroundRoot is not (>= 0 and int root)) return;
        Upper[root] = States[root] == VariableState.Basic ? double.PositiveInfinity : 0;
        Lower[root] = 0 - Upper[root];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(int variable)
    {
        double lower = Lower[variable], upper = Upper[variable];
        var state = States[variable];
        if (state != VariableState.Basic)
        {
            double bound = state == VariableState.AtLower ? lower : upper;
            if (state != VariableState.Superbasic && double.IsFinite(bound)) Values[variable] = bound;
            else if (Values[variable] <= lower) (Values[variable], state) = (lower, VariableState.AtLower);
            else if (Values[variable] >= upper) (Values[variable], state) = (upper, VariableState.AtUpper);
            else state = VariableState.Superbasic;
        }

        Record(variable, state);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(int variable, VariableState state)
    {
        States[variable] = state;
        if (state == VariableState.Superbasic) Superbasics.Add(variable);
        bool canMove = state is VariableState.AtLower or VariableState.AtUpper
            && Problem.Lower[variable] < Problem.Upper[variable];
        Directions[variable] = !canMove ? 0 : state == VariableState.AtLower ? 1 : -1;
    }
}
