using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Basis;

/// <summary>
/// The basis by primal partitioning (thesis 3.2, Castro 2): the key basis K, less the key variables that are not
/// basic, plus as many complementary variables. The working matrix Q is K⁻¹ times the complementary columns, cut down
/// to the rows of the absent key variables. After a factorisation those are the active side rows and, with gains, the
/// roots that a cycle replaces.
/// </summary>
/// <remarks>
/// Castro's six pivots come down to two updates of Q. A complementary variable that leaves gives its column to the
/// entering one. A key variable that leaves adds its row, and the entering variable its column. An entering slack's
/// column is a unit vector, which cancels its row as in Castro's extended matrix. When a forest arc leaves, its
/// exchange with a complementary arc waits for the next factorisation: done at once, it would multiply Q from the
/// right, which the Forrest–Tomlin update cannot absorb, and the forest could not stay laid out in preorder.
/// </remarks>
internal sealed class PartitionedBasis
{
    /// <summary>Entries of a solve below this are rounding, which must never become a pivot (thesis 4.2.5).</summary>
    public const double Negligible = 1e-13;

    private const int SolvesPerPivot = 3;

    /// <summary>
    /// A factorisation rebuilds the whole forest, so a larger one is given more updates to pay for it.
    /// </summary>
    private const int PositionsPerUpdate = 50, LeastUpdateLimit = 200, MostUpdateLimit = 1000;

    /// <summary>The values and prices are recomputed with each factorisation, which about doubles its cost.</summary>
    private const double FactorSurcharge = 2;

    /// <summary>The work of a pivot row, per arc of each constraint that it visits, until it sweeps all arcs.</summary>
    private const double PivotRowWork = 6;

    /// <summary>The work, per variable, of the sweeps that go with each of phase 2's products.</summary>
    private const double SweepWork = 4;

    /// <summary>A sampled entry costs as much as this many of a whole solve.</summary>
    private const double LookupCost = 4;

    private readonly Problem problem;
    private readonly Tally tally;
    private readonly IUpdatableFactors factors;
    private readonly CycleStore? cycles;
    private readonly WorkingMatrixBuilder builder;
    private readonly ComplementaryColumns complementary;
    private readonly WorkVector scratch;
    private readonly WorkVector enteringInKeyBasis;
    private readonly int[] variables;
    private readonly int[] positions;
    private readonly int[] absentKeys;
    private readonly double[] compact;
    private readonly int mostUpdates;
    private KeySample? sample;
    private long updateWork;

    public PartitionedBasis(Problem problem, Tally tally)
    {
        this.tally = tally;
        this.problem = problem;
        Key = new KeyBasis(problem);
        mostUpdates = Math.Clamp(Key.End / PositionsPerUpdate, LeastUpdateLimit, MostUpdateLimit);
        builder = new WorkingMatrixBuilder(problem, Key, tally.Brake);
        factors = problem.Options.WorkingMatrix == WorkingMatrixForm.Lu
            ? new UpdatableLu(mostUpdates, tally.Brake)
            : new ProductForm(mostUpdates);
        cycles = problem.Options.Cycles == CycleForm.Implicit ? null : new CycleStore(problem, Key, tally);
        int largestSize =
            (problem.Gains is null ? 0 : problem.NodeCount) + problem.RowCount + mostUpdates + 1;
        variables = new int[Key.End + largestSize];
        positions = new int[problem.VariableCount];
        absentKeys = new int[largestSize];
        compact = new double[largestSize];
        complementary = new ComplementaryColumns(Key, largestSize);
        scratch = NewVector();
        enteringInKeyBasis = NewVector();
    }

    public KeyBasis Key { get; }

    /// <summary>The size of Q.</summary>
    public int Size => factors.Size;

    /// <summary>One past the last position. The complementary variables follow the key ones.</summary>
    public int End => Key.End + Size;

    /// <summary>The basic variable at each position, or −1.</summary>
    public int[] Variables => variables;

    /// <summary>The position of each basic variable.</summary>
    public int[] Positions => positions;

    /// <summary>
    /// The work of all solves so far with the sweeps that go with them, in about a nanosecond's worth.
    /// </summary>
    public double Work { get; private set; }

    /// <summary>The pivots since the last factorisation.</summary>
    public int UpdateCount => factors.UpdateCount;

    public bool IsFresh => factors.UpdateCount == 0 && !IsInaccurate;

    /// <summary>
    /// Whether the updates are used up, have lost accuracy, or have cost as much as factorising again.
    /// </summary>
    public bool WantsFactorisation =>
        IsInaccurate || factors.UpdateCount == mostUpdates
        || updateWork > FactorSurcharge * (factors.FactorWork + RebuildWork);

    private ReadOnlySpan<int> Complementary => variables.AsSpan(Key.End, Size);

    private bool IsInaccurate { get; set; }

    private long RebuildWork =>
        (80L * Key.End) + (10L * problem.ArcCount) + (3L * problem.SideRows.EntryCount)
            + (10L * builder.Matrix.EntryCount);

    public WorkVector NewVector() => new(variables.Length);

    /// <summary>
    /// Factorises the variables marked basic. If they are no basis, dependent arcs become superbasic, and roots and
    /// slacks fill the gaps. Returns whether any state changed.
    /// </summary>
    public bool Factor(VariableState[] states, double smallestPivot = UpdatableLu.SmallestPivot)
    {
        builder.BuildKey(states);
        cycles?.Clear();
        complementary.Clear();
        foreach (int arc in builder.Arcs) positions[arc] = -1;
        Array.Fill(variables, -1);
        for (int position = 1; position < Key.End; position++) Place(Key.VariableAt(position), position);
        builder.BuildMatrix(states, positions, scratch);
        factors.Factor(builder.Matrix, builder.AbsentKeys.Count, smallestPivot);

        for (int k = 0; k < Size; k++)
        {
            absentKeys[k] = builder.AbsentKeys[factors.KeptRows[k]];
            variables[absentKeys[k]] = -1;
            Place(builder.Arcs[factors.KeptColumns[k]], Key.End + k);
        }

        IsInaccurate = false;
        updateWork = 0;
        Work += RebuildWork + factors.FactorWork;
        tally[Counted.Factorisations]++;
        if (factors is ProductForm) tally[Counted.InversionEtas] += Size;
        return RecordRepairs(states);
    }

    /// <summary>Solves B·w = v in place: from a vector over the constraints to one over the basic positions.</summary>
    public void Solve(WorkVector vector) => Solve(vector, isEntering: false);

    /// <summary>
    /// Computes B⁻¹·v at the marks of a pattern, a little less accurately than <see cref="Solve(WorkVector)"/>. The
    /// result's other entries may be anything.
    /// </summary>
    public void SolveAt(WorkVector vector, WorkVector pattern, WorkVector result)
    {
        result.Clear();
        double lookupsPerRow = 1 + ((double)Key.ByRow.EntryCount / Math.Max(1, problem.RowCount));
        if (LookupCost * pattern.CountMarks() * lookupsPerRow > Key.End || cycles is not null)
        {
            vector.CopyTo(result);
            Solve(result);
            return;
        }

        sample ??= new KeySample(Key);
        if (vector.CountMarks() > Size * lookupsPerRow / LookupCost)
        {
            sample.Load(vector);
            for (int k = 0; k < Size; k++) compact[k] = sample.At(absentKeys[k]);
            factors.Solve(compact);
            AddSample(pattern, result);
        }
        else
        {
            vector.CopyTo(result);
            Key.Solve(result);
            SolveWorkingMatrix(result, isEntering: false);
        }

        scratch.Clear();
        complementary.Subtract(compact.AsSpan(0, Size), scratch);
        sample.Load(scratch);
        AddSample(pattern, result);
        PlaceComplementary(result);
    }

    /// <summary>Solves Bᵀ·y = c in place: from a vector over the basic positions to one over the constraints.</summary>
    public void SolveTransposed(WorkVector vector) => SolveTransposed(vector, isLeaving: false);

    /// <summary>Sets a clear vector to −B⁻¹ times a combination of columns.</summary>
    public void SolveColumns(ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, WorkVector vector)
    {
        Work += SweepWork * problem.VariableCount;
        if (cycles?.IsPreferred(columns.Length + Size) == true)
        {
            cycles.Subtract(columns, weights, vector);
            SolveWorkingMatrix(vector, isEntering: false);
            cycles.Subtract(Complementary, compact, vector);
            PlaceComplementary(vector);
            return;
        }

        Key.SubtractColumns(columns, weights, vector);
        Solve(vector);
    }

    /// <summary>
    /// Computes what the prices of some basic costs charge for each of the columns. The costs are overwritten.
    /// </summary>
    public void PriceColumns(WorkVector costs, ReadOnlySpan<int> columns, Span<double> charges)
    {
        Work += SweepWork * problem.VariableCount;
        bool isExplicit = cycles?.IsPreferred(columns.Length) == true;
        if (isExplicit) CostAbsentKeys(costs, isLeaving: false);
        else SolveTransposed(costs);
        for (int k = 0; k < charges.Length; k++)
        {
            charges[k] = isExplicit ? cycles!.Dot(columns[k], costs) : Key.DotColumn(columns[k], costs);
        }
    }

    /// <summary>Computes B⁻¹ times the column of a variable that may enter next.</summary>
    public void SolveColumn(int entering, WorkVector column)
    {
        column.Clear();
        Key.AddColumn(entering, 1, column);
        Solve(column, isEntering: true);
        column.DropBelow(Negligible);
    }

    /// <summary>Computes the row of B⁻¹ of a variable that may leave next.</summary>
    public void SolveRow(int leaving, WorkVector multipliers)
    {
        multipliers.Clear();
        multipliers.Add(positions[leaving], 1);
        SolveTransposed(multipliers, isLeaving: true);
        multipliers.DropBelow(Negligible);
        Work += problem.ArcCount * Math.Min(1, PivotRowWork * multipliers.CountMarks() / Key.End);
    }

    /// <summary>Exchanges the variables of the latest <see cref="SolveColumn"/> and <see cref="SolveRow"/>.</summary>
    /// <param name="entering">The variable that enters.</param>
    /// <param name="leaving">The variable that leaves.</param>
    /// <param name="pivot">The leaving variable's entry in the entering column.</param>
    public void Exchange(int entering, int leaving, double pivot)
    {
        int position = positions[leaving];
        double updatedPivot;
        if (position >= Key.End)
        {
            updatedPivot = factors.ReplaceColumn(position - Key.End);
        }
        else
        {
            absentKeys[Size] = position;
            variables[position] = -1;
            updatedPivot = factors.AddRowAndColumn(enteringInKeyBasis[position]);
            position = End - 1;
        }

        Place(entering, position);
        updateWork += SolvesPerPivot * (factors.UpdateWork + (10L * factors.UpdateCount));
        IsInaccurate |= !(Math.Abs(updatedPivot - pivot) <= 1e-8 * Math.Abs(pivot));
    }

    /// <summary>w_C = Q⁻¹·(K⁻¹v) on the absent rows, then w_K = K⁻¹(v − C·w_C).</summary>
    private void Solve(WorkVector vector, bool isEntering)
    {
        var trial = isEntering ? enteringInKeyBasis : scratch;
        trial.Clear();
        vector.CopyTo(trial);
        Key.Solve(trial);
        SolveWorkingMatrix(trial, isEntering);
        if (cycles?.IsPreferred(Size) == true)
        {
            vector.Clear();
            trial.CopyTo(vector);
            cycles.Subtract(Complementary, compact, vector);
        }
        else
        {
            complementary.Subtract(compact.AsSpan(0, Size), vector);
            Key.Solve(vector);
        }

        PlaceComplementary(vector);
    }

    private void AddSample(WorkVector pattern, WorkVector result)
    {
        foreach (int position in pattern)
        {
            if (position >= Key.End) break;
            result.Add(position, sample!.At(position));
        }
    }

    private void SolveWorkingMatrix(WorkVector inKeyBasis, bool isEntering)
    {
        double[] values = inKeyBasis.Values, gathered = compact;
        var keys = absentKeys.AsSpan(0, Size);
        for (int k = 0; k < keys.Length; k++) gathered.At(k) = values.At(keys[k]);
        factors.Solve(compact, keepSpike: isEntering);
    }

    private void PlaceComplementary(WorkVector vector)
    {
        int size = Size, first = Key.End;
        CountWork(vector);
        var values = vector.Values;
        foreach (int position in absentKeys.AsSpan(0, size)) values.At(position) = 0;
        Array.Copy(compact, 0, values, first, size);
        vector.MarkRange(first, first + size);
    }

    private void SolveTransposed(WorkVector vector, bool isLeaving)
    {
        CostAbsentKeys(vector, isLeaving);
        Key.SolveTransposed(vector);
        CountWork(vector);
    }

    /// <summary>
    /// The absent keys get the costs Q⁻ᵀ(c_C − Cᵀ·K⁻ᵀc_K), under which K⁻ᵀ gives the basis's own prices.
    /// </summary>
    private void CostAbsentKeys(WorkVector vector, bool isLeaving)
    {
        int size = Size, first = Key.End;
        Array.Copy(vector.Values, first, compact, 0, size);
        Array.Clear(vector.Values, first, size);
        bool hasKeyCosts = !isLeaving || Array.IndexOf(compact, 1.0, 0, size) < 0;
        if (hasKeyCosts && cycles?.IsPreferred(size) == true)
        {
            for (int k = 0; k < size; k++) compact[k] -= cycles.Dot(variables[first + k], vector);
        }
        else if (hasKeyCosts)
        {
            scratch.Clear();
            vector.CopyTo(scratch);
            Key.SolveTransposed(scratch);
            complementary.SubtractCharges(scratch, compact.AsSpan(0, size));
        }

        factors.SolveTransposed(compact, keepEta: isLeaving);
        for (int k = 0; k < size; k++)
        {
            if (compact[k] != 0) vector.Add(absentKeys[k], compact[k]);
        }
    }

    private void CountWork(WorkVector solved)
    {
        double perEntry = 10 + (0.15 * problem.SideRows.EntryCount / Key.End);
        double work = (0.05 * problem.VariableCount) + (perEntry * solved.CountMarks()) + (0.4 * factors.SolveWork);
        Work += work;
        tally.Brake.Charge(work);
    }

    private void Place(int variable, int position)
    {
        variables[position] = variable;
        positions[variable] = position;
        if (position >= Key.End) complementary.Set(position - Key.End, variable);
    }

    private bool RecordRepairs(VariableState[] states)
    {
        bool repaired = Size < builder.Arcs.Count;
        foreach (int arc in builder.Arcs)
        {
            if (positions[arc] < 0) states[arc] = VariableState.Superbasic;
        }

        foreach (int variable in variables.AsSpan(0, End))
        {
            if (variable < 0 || states[variable] == VariableState.Basic) continue;
            states[variable] = VariableState.Basic;
            repaired = true;
        }

        return repaired;
    }
}
