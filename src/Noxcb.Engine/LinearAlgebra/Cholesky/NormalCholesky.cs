namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>
/// A supernodal Cholesky factorisation of A·Θ·Aᵀ for an A of fixed pattern and a nonnegative diagonal Θ. With a
/// symmetric border added, Θ and the matrix may be indefinite. It is then L·S·Lᵀ, where S holds the pivots' signs.
/// </summary>
/// <remarks>
/// Threads take panels in turn, and each waits only for the update that it needs next, so even a chain of panels
/// keeps them busy. A panel's updates come in a fixed order, so the result does not depend on the threads.
/// </remarks>
internal sealed unsafe class NormalCholesky
{
    /// <summary>The least work for which another thread repays its waking.</summary>
    private const double WorkPerThread = 1e7;

    /// <summary>A panel of fewer entries is done sooner than the clock is read.</summary>
    private const int LargePanel = 2000;

    private readonly SparseMatrix matrix;
    private readonly PanelTerms terms;
    private readonly Supernodes supernodes;
    private readonly SparseMatrix? border;
    private readonly double[] signs;
    private readonly PanelLayout layout;
    private readonly PanelWorker[] workers;
    private readonly Range[] tasks;
    private readonly int[] order;
    private readonly bool[] isFinished;
    private readonly double[] inverses;
    private readonly double[] permuted;
    private readonly double[] gathered;
    private double[] entries = [];
    private int tasksTaken;

    /// <param name="rows">The rows of A.</param>
    /// <param name="supernodes">The pattern of the factor.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="border">A matrix to add, whose values may change between factorisations.</param>
    public NormalCholesky(SparseMatrix rows, Supernodes supernodes, int threads, SparseMatrix? border = null)
    {
        this.supernodes = supernodes;
        this.border = border;
        signs = new double[border is null ? 0 : rows.LineCount];
        layout = new PanelLayout(supernodes);
        order = supernodes.Order.Vertices;
        matrix = rows;
        terms = new PanelTerms(rows, order, layout);
        threads = (int)Math.Clamp(supernodes.Work / WorkPerThread, 1, threads);
        workers = [.. Enumerable.Range(0, threads).Select(_ => new PanelWorker(layout, terms, signs))];
        tasks = threads > 1 ? layout.ListTasks(threads) : [0..layout.Panels.Length];
        isFinished = new bool[layout.Panels.Length];
        inverses = new double[order.Length];
        permuted = new double[order.Length];
        gathered = new double[order.Length];
    }

    /// <summary>A factor that is no longer needed, whose memory this one takes over.</summary>
    public NormalCholesky? Predecessor { init => entries = value?.entries ?? []; }

    public int NegativePivots => signs.Count(-1.0);

    /// <summary>Reads the values of A again, for the next factorisation.</summary>
    public void RenewRows() => terms.Renew(matrix, order);

    /// <param name="weights">The diagonal of Θ.</param>
    /// <param name="brake">Stops the work between large panels.</param>
    public void Factor(double[] weights, Brake brake)
    {
        // A panel may be skipped only if the charge at the end then throws.
        var mustStop = brake.WouldAsk(supernodes.Time) ? brake.MustStop : () => false;
        if (entries.Length == 0) Buffers.Grow(ref entries, layout.EntryCount);
        Buffers.Renew(ref entries, layout.EntryCount);
        Array.Clear(isFinished);
        tasksTaken = 0;
        if (workers.Length == 1) Work(workers[0], weights, mustStop);
        else Parallel.ForEach(workers, worker => Work(worker, weights, mustStop));
        brake.Charge(supernodes.Time);
    }

    /// <summary>Solves in place. A dependent row's unknown is zero.</summary>
    public void Solve(double[] vector, Brake brake)
    {
        brake.Charge(supernodes.EntryCount);
        for (int place = 0; place < order.Length; place++) permuted[place] = vector[order[place]];
        foreach (ref readonly var panel in layout.Panels.AsSpan()) SolveForward(panel);
        for (int place = 0; place < signs.Length; place++) permuted[place] *= signs[place];
        for (int panel = layout.Panels.Length - 1; panel >= 0; panel--) SolveBackward(layout.Panels[panel]);
        for (int place = 0; place < order.Length; place++) vector[order[place]] = permuted[place];
    }

    private void Work(PanelWorker worker, double[] weights, Func<bool> mustStop)
    {
        for (int task; (task = Interlocked.Increment(ref tasksTaken) - 1) < tasks.Length;)
        {
            for (int panel = tasks[task].Start.Value; panel < tasks[task].End.Value; panel++)
            {
                var size = layout.Panels[panel];
                if (size.Width * size.Height < LargePanel || !mustStop())
                {
                    Compute(panel, worker, weights);
                }

                Volatile.Write(ref isFinished[panel], true);
            }
        }
    }

    private void Compute(int index, PanelWorker worker, double[] weights)
    {
        fixed (double* factor = entries)
        {
            var panel = layout.Panels[index];
            worker.Assemble(index, weights, factor);
            if (border is not null) worker.AddBorder(panel, border, supernodes, factor);
            foreach (var update in layout.UpdatesOf(index))
            {
                var wait = default(SpinWait);
                while (!Volatile.Read(ref isFinished[update.Source])) wait.SpinOnce(sleep1Threshold: -1);
                worker.Subtract(panel, update, factor);
            }

            worker.Finish(panel, factor, inverses);
        }
    }

    private void SolveForward(in PanelLayout.Panel panel)
    {
        var vector = permuted;
        var local = gathered;
        var rows = layout.RowsOf(panel);
        if (panel.Width == 1)
        {
            double solved = vector.At(rows[0]) *= inverses.At(rows[0]);
            for (int k = 1; k < rows.Length; k++) vector.At(rows[k]) -= solved * entries.At(panel.Offset + k);
            return;
        }

        for (int k = 0; k < rows.Length; k++) local.At(k) = vector.At(rows[k]);
        Triangular.SolveLower(
            ref entries[panel.Offset], panel.Height, panel.Height, panel.Width, ref inverses[rows[0]], ref local[0]);
        for (int k = 0; k < rows.Length; k++) vector.At(rows[k]) = local.At(k);
    }

    private void SolveBackward(in PanelLayout.Panel panel)
    {
        var vector = permuted;
        var local = gathered;
        var rows = layout.RowsOf(panel);
        if (panel.Width == 1)
        {
            double rest = vector.At(rows[0]);
            for (int k = 1; k < rows.Length; k++) rest -= vector.At(rows[k]) * entries.At(panel.Offset + k);
            vector.At(rows[0]) = rest * inverses.At(rows[0]);
            return;
        }

        for (int k = 0; k < rows.Length; k++) local.At(k) = vector.At(rows[k]);
        Triangular.SolveLowerTransposed(
            ref entries[panel.Offset], panel.Height, panel.Height, panel.Width, ref inverses[rows[0]], ref local[0]);
        for (int k = 0; k < panel.Width; k++) vector.At(rows[k]) = local.At(k);
    }
}
