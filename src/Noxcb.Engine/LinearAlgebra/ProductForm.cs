namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// An inverse as a product of eta matrices (thesis 4.3), on the P³ order. A new column adds one eta. As in Castro's
/// extended matrix, a new row stands ready as a row of the identity, so it adds a row eta and nothing is renumbered.
/// </summary>
internal sealed class ProductForm(int mostUpdates) : IUpdatableFactors
{
    /// <summary>A preassigned pivot gives way if it is less than this share of its column's largest.</summary>
    private const double PivotShare = 0.05;

    private const double Negligible = 1e-15;

    private readonly PreassignedPivots pivots = new();
    private readonly SparseLines entries = new();

    /// <summary>Each eta's slot, and the inverse of its pivot; 0 marks a row eta.</summary>
    private readonly List<(int Slot, double Inverse)> etas = [];

    private int[] rowOfSlot = [], columnOfSlot = [], slotOfRow = [];
    private double[] spike = [], newRow = [];
    private int factorCount, factorEntries;

    public int Size { get; private set; }

    public int UpdateCount { get; private set; }

    public long FactorWork { get; private set; }

    public long UpdateWork => entries.EntryCount - factorEntries;

    public long SolveWork => entries.EntryCount + etas.Count;

    public ReadOnlySpan<int> KeptRows => rowOfSlot.AsSpan(0, factorCount);

    public ReadOnlySpan<int> KeptColumns => columnOfSlot.AsSpan(0, factorCount);

    public void Factor(SparseLines columns, int rowCount, double smallestPivot)
    {
        Reset(rowCount);
        foreach (var (column, preferred) in pivots.Find(columns, rowCount))
        {
            Array.Clear(spike, 0, rowCount);
            columns.AddLineTo(column, 1, spike);
            FactorWork += rowCount + Apply(spike);
            int row = ChoosePivot(preferred, rowCount, smallestPivot);
            if (row < 0) continue;
            (rowOfSlot[Size], columnOfSlot[Size], slotOfRow[row]) = (row, column, Size++);
            AddEta(row, 1 / spike[row], spike.AsSpan(0, rowCount));
        }

        entries.Renumber(slotOfRow);
        for (int slot = 0; slot < Size; slot++) etas[slot] = (slot, etas[slot].Inverse);
        factorCount = Size;
        factorEntries = entries.EntryCount;
    }

    public void Solve(double[] vector, bool keepSpike = false)
    {
        Apply(vector);
        if (keepSpike) Array.Copy(vector, spike, Size);
    }

    public void SolveTransposed(double[] vector, bool keepEta = false)
    {
        if (keepEta) Array.Copy(vector, newRow, Size);
        for (int eta = etas.Count - 1; eta >= 0; eta--)
        {
            var (slot, inverse) = etas[eta];
            if (inverse != 0) vector[slot] = inverse * (vector[slot] - entries.Dot(eta, vector));
            else if (vector[slot] != 0) entries.AddLineTo(eta, vector[slot], vector);
        }
    }

    public double ReplaceColumn(int column)
    {
        UpdateCount++;
        AddEta(column, 1 / spike[column], spike.AsSpan(0, Size));
        return spike[column];
    }

    public double AddRowAndColumn(double corner)
    {
        AddEta(Size, 0, newRow.AsSpan(0, Size));
        spike[Size] = corner + Dense.Dot(newRow.AsSpan(0, Size), spike);
        return ReplaceColumn(Size++);
    }

    private void Reset(int rowCount)
    {
        int room = rowCount + mostUpdates + 1;
        Buffers.Grow(ref rowOfSlot, room);
        Buffers.Grow(ref columnOfSlot, room);
        Buffers.Grow(ref slotOfRow, room);
        Buffers.Grow(ref spike, room);
        Buffers.Grow(ref newRow, room);
        Array.Fill(slotOfRow, -1, 0, rowCount);
        entries.Clear();
        etas.Clear();
        Size = 0;
        UpdateCount = 0;
        FactorWork = 0;
    }

    /// <summary>Multiplies by each eta in turn, (4.46), and returns the work.</summary>
    private long Apply(double[] vector)
    {
        long work = etas.Count;
        for (int eta = 0; eta < etas.Count; eta++)
        {
            var (slot, inverse) = etas[eta];
            if (inverse == 0) vector[slot] += entries.Dot(eta, vector);
            if (inverse == 0 || vector[slot] == 0) continue;
            entries.AddLineTo(eta, -(vector[slot] *= inverse), vector);
            work += entries.Starts[eta + 1] - entries.Starts[eta];
        }

        return work;
    }

    private int ChoosePivot(int preferred, int rowCount, double smallestPivot)
    {
        int best = -1;
        double largest = smallestPivot;
        for (int row = 0; row < rowCount; row++)
        {
            if (slotOfRow[row] < 0 && Math.Abs(spike[row]) > largest) (best, largest) = (row, Math.Abs(spike[row]));
        }

        bool suits = best >= 0 && preferred >= 0 && slotOfRow[preferred] < 0
            && Math.Abs(spike[preferred]) > PivotShare * largest;
        return suits ? preferred : best;
    }

    private void AddEta(int slot, double inverse, ReadOnlySpan<double> vector)
    {
        for (int k = 0; k < vector.Length; k++)
        {
            if (k != slot && Math.Abs(vector[k]) > Negligible) entries.Add(k, vector[k]);
        }

        entries.EndLine();
        etas.Add((slot, inverse));
    }
}
