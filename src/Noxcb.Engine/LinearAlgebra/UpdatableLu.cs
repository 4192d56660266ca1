namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// An LU factorisation with Forrest–Tomlin updates, of a matrix that may also gain a row and a column.
/// </summary>
/// <remarks>
/// Pivots occupy slots: first those of the sparse stage, then the dense kernel, then one per update. An update
/// retires the slot of the column that leaves, and appends the entering column's spike L⁻¹a to U. Its row eta is
/// y = U⁻ᵀe, which the preceding transposed solve has already computed. Nothing else in U moves. Spikes and etas are
/// nearly full from the kernel on, so that part of each is stored densely.
/// </remarks>
internal sealed class UpdatableLu(int mostUpdates, Brake brake) : IUpdatableFactors
{
    public const double SmallestPivot = 1e-10;
    private const double Negligible = 1e-15;

    private readonly MarkowitzElimination elimination = new();
    private readonly DenseLu denseLu = new(brake);
    private readonly SparseLines upperColumns = new();
    private readonly SparseLines lowerRows = new();
    private readonly SparseLines etaHeads = new();
    private readonly int[] addedRows = new int[mostUpdates];
    private readonly int[] etaTailStarts = new int[mostUpdates + 1];
    private double[] kernel = [], etaTails = [], inversePivots = [], ones = [], work = [], spike = [], eta = [];
    private int[] rowOfSlot = [], columnOfSlot = [], slotOfColumn = [];
    private int sparseCount, factorCount, stride;

    public int Size { get; private set; }

    public int UpdateCount { get; private set; }

    public long FactorWork { get; private set; }

    public long UpdateWork { get; private set; }

    public long SolveWork =>
        elimination.Lower.EntryCount + elimination.Upper.EntryCount + (KernelSize * (KernelSize / 8L)) + UpdateWork;

    public ReadOnlySpan<int> KeptRows => rowOfSlot.AsSpan(0, factorCount);

    public ReadOnlySpan<int> KeptColumns => columnOfSlot.AsSpan(0, factorCount);

    private int SlotCount => factorCount + UpdateCount;

    private int KernelSize => factorCount - sparseCount;

    public void Factor(SparseLines columns, int rowCount, double smallestPivot = SmallestPivot)
    {
        Reserve(Math.Max(rowCount, columns.LineCount) + mostUpdates + 1);
        sparseCount = elimination.Run(columns, rowCount, smallestPivot, brake);
        for (int slot = 0; slot < sparseCount; slot++) inversePivots[slot] = 1 / elimination.Pivots[slot];
        Size = factorCount = sparseCount + FactorKernel(rowCount, columns.LineCount, smallestPivot);

        for (int slot = sparseCount; slot < factorCount; slot++)
        {
            elimination.RowSteps[rowOfSlot[slot]] = elimination.ColumnSteps[columnOfSlot[slot]] = slot;
            inversePivots[slot] = 1 / kernel[(slot - sparseCount) * (stride + 1)];
        }

        elimination.Lower.Renumber(elimination.RowSteps);
        elimination.Upper.Renumber(elimination.ColumnSteps);
        lowerRows.SetToTranspose(elimination.Lower, factorCount);
        upperColumns.SetToTranspose(elimination.Upper, factorCount);
        for (int slot = 0; slot < factorCount; slot++) slotOfColumn[slot] = slot;
        etaHeads.Clear();
        UpdateCount = 0;
        UpdateWork = 0;
        FactorWork = (3 * elimination.Work) + ((long)KernelSize * KernelSize * (KernelSize + 100) / 24);
    }

    public void Solve(double[] vector, bool keepSpike = false)
    {
        var slots = work;
        var inverses = inversePivots;
        Array.Copy(vector, slots, factorCount);
        SolveLower(slots);
        for (int update = 0; update < UpdateCount; update++)
        {
            slots[factorCount + update] = EtaProduct(update, slots)
                + (addedRows[update] >= 0 ? vector[addedRows[update]] : 0);
        }

        if (keepSpike) Array.Copy(slots, spike, SlotCount);
        Triangular.SolveUpper(
            ref kernel[0], stride, SlotCount - sparseCount, ref inverses[sparseCount], ref slots[sparseCount]);
        for (int slot = SlotCount - 1; slot >= 0; slot--)
        {
            double value = slots.At(slot);
            if (value == 0) continue;
            if (slot < sparseCount) slots.At(slot) = value *= inverses.At(slot);
            upperColumns.AddLineTo(slot, -value, slots);
        }

        for (int column = 0; column < Size; column++) vector.At(column) = slots.At(slotOfColumn.At(column));
    }

    public void SolveTransposed(double[] vector, bool keepEta = false)
    {
        var slots = work;
        var inverses = inversePivots;
        var upperRows = elimination.Upper;
        Array.Clear(slots, 0, SlotCount);
        for (int column = 0; column < Size; column++) slots.At(slotOfColumn.At(column)) = vector.At(column);
        for (int slot = 0; slot < sparseCount; slot++)
        {
            if (slots.At(slot) != 0) upperRows.AddLineTo(slot, -(slots.At(slot) *= inverses.At(slot)), slots);
        }

        for (int slot = factorCount; slot < SlotCount; slot++) slots[slot] -= upperColumns.Dot(slot, slots);
        Triangular.SolveUpperTransposed(
            ref kernel[0], stride, SlotCount - sparseCount, ref inverses[sparseCount], ref slots[sparseCount]);
        if (keepEta) Array.Copy(slots, eta, SlotCount);
        for (int update = UpdateCount - 1; update >= 0; update--)
        {
            double value = slots[factorCount + update];
            if (addedRows[update] >= 0) vector[addedRows[update]] = value;
            if (value == 0) continue;
            etaHeads.AddLineTo(update, value, slots);
            Dense.AddScaled(ref etaTails[etaTailStarts[update]], value, ref slots[sparseCount], KernelSize + update);
        }

        SolveLowerTransposed(slots);
        Array.Copy(slots, vector, factorCount);
    }

    public double ReplaceColumn(int column)
    {
        inversePivots[slotOfColumn[column]] = 0;
        return Append(column, addedRow: -1, corner: 0);
    }

    public double AddRowAndColumn(double corner) => Append(Size, Size++, corner);

    private double Append(int column, int addedRow, double corner)
    {
        int update = UpdateCount, slot = SlotCount, tailLength = slot - sparseCount;
        int entriesBefore = etaHeads.EntryCount + upperColumns.EntryCount;
        double pivot = corner + Dense.Dot(eta.AsSpan(0, slot), spike);
        for (int head = 0; head < sparseCount; head++)
        {
            if (Math.Abs(eta.At(head)) > Negligible) etaHeads.Add(head, eta[head]);
            if (Math.Abs(spike.At(head)) > Negligible && inversePivots[head] != 0) upperColumns.Add(head, spike[head]);
        }

        etaHeads.EndLine();
        upperColumns.EndLine();
        etaTailStarts[update + 1] = etaTailStarts[update] + tailLength;
        Buffers.Grow(ref etaTails, etaTailStarts[update + 1] + 1);
        Buffers.Grow(ref kernel, checked(stride * (tailLength + 1)));
        Array.Copy(eta, sparseCount, etaTails, etaTailStarts[update], tailLength);
        Array.Copy(spike, sparseCount, kernel, tailLength * stride, tailLength);
        addedRows[update] = addedRow;
        slotOfColumn[column] = slot;
        inversePivots[slot] = 1 / pivot;
        UpdateCount++;
        UpdateWork += etaHeads.EntryCount + upperColumns.EntryCount - entriesBefore + (tailLength / 2) + 20;
        return pivot;
    }

    private double EtaProduct(int update, double[] slots) =>
        etaHeads.Dot(update, slots)
            + Dense.Dot(ref etaTails[etaTailStarts[update]], ref slots[sparseCount], KernelSize + update);

    private void SolveLower(double[] slots)
    {
        var lower = elimination.Lower;
        for (int slot = 0; slot < sparseCount; slot++)
        {
            if (slots.At(slot) != 0) lower.AddLineTo(slot, -slots.At(slot), slots);
        }

        Triangular.SolveLower(ref kernel[0], stride, KernelSize, KernelSize, ref ones[0], ref slots[sparseCount]);
    }

    private void SolveLowerTransposed(double[] slots)
    {
        Triangular.SolveLowerTransposed(
            ref kernel[0], stride, KernelSize, KernelSize, ref ones[0], ref slots[sparseCount]);
        for (int slot = factorCount - 1; slot >= 0; slot--)
        {
            if (slots.At(slot) != 0) lowerRows.AddLineTo(slot, -slots.At(slot), slots);
        }
    }

    /// <summary>Labels the sparse stage's slots, factorises what it left, and returns the rank of that.</summary>
    private int FactorKernel(int rowCount, int columnCount, double smallestPivot)
    {
        int rows = 0, columns = 0;
        int[] placeOfRow = slotOfColumn;
        for (int row = 0; row < rowCount; row++)
        {
            if (elimination.RowSteps[row] >= 0) rowOfSlot[elimination.RowSteps[row]] = row;
            else if (elimination.IsRowLeft(row)) rowOfSlot[sparseCount + (placeOfRow[row] = rows++)] = row;
        }

        for (int column = 0; column < columnCount; column++)
        {
            if (elimination.ColumnSteps[column] >= 0) columnOfSlot[elimination.ColumnSteps[column]] = column;
            else if (elimination.IsColumnLeft(column)) columnOfSlot[sparseCount + columns++] = column;
        }

        // An odd number of cache lines between columns keeps them out of each other's cache sets.
        stride = ((rows + mostUpdates) / 16 * 16) + 24;
        Buffers.Renew(ref kernel, checked(stride * (columns + 1)));
        for (int j = 0; j < columns; j++)
        {
            Array.Clear(kernel, j * stride, rows);
            foreach (var (row, value) in elimination.RestOf(columnOfSlot[sparseCount + j]))
            {
                kernel[(j * stride) + placeOfRow[row]] = value;
            }
        }

        return denseLu.Factor(
            kernel, stride, rowOfSlot.AsSpan(sparseCount, rows), columnOfSlot.AsSpan(sparseCount, columns),
            smallestPivot);
    }

    private void Reserve(int slotCount)
    {
        if (work.Length >= slotCount) return;
        int length = slotCount * 3 / 2;
        inversePivots = new double[length];
        work = new double[length];
        spike = new double[length];
        eta = new double[length];
        rowOfSlot = new int[length];
        columnOfSlot = new int[length];
        slotOfColumn = new int[length];
        ones = Buffers.Filled(length, 1.0);
    }
}
