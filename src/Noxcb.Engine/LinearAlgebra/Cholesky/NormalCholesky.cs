namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>A supernodal Cholesky factorisation of A·Θ·Aᵀ for a fixed A and any nonnegative diagonal Θ.</summary>
/// <remarks>
/// Threads take panels in turn, and each waits only for the update that it needs next, so even a chain of panels
/// keeps them busy. A panel's updates come in a fixed order, so the result does not depend on the threads.
/// </remarks>
internal sealed unsafe class NormalCholesky
{
    /// <summary>The least work for which another thread repays its waking.</summary>
    private const double WorkPerThread = 1e7;

    private readonly PanelLayout layout;
    private readonly PanelWorker[] workers;
    private readonly Range[] tasks;
    private readonly int[] order;
    private readonly bool[] isFinished;
    private readonly double[] entries;
    private readonly double[] inverses;
    private readonly double[] permuted;
    private readonly double[] gathered;
    private int tasksTaken;

    public NormalCholesky(SparseMatrix rows, Supernodes supernodes, int threads)
    {
        layout = new PanelLayout(supernodes);
        order = supernodes.Order.Vertices;
        var orderedRows = rows.SelectLines(order);
        var columns = orderedRows.Transpose();
        threads = (int)Math.Clamp(supernodes.Work / WorkPerThread, 1, threads);
        workers = [.. Enumerable.Range(0, threads).Select(_ => new PanelWorker(layout, orderedRows, columns))];
        tasks = threads > 1 ? layout.ListTasks(threads) : [0..layout.Panels.Length];
        isFinished = new bool[layout.Panels.Length];
        entries = GC.AllocateUninitializedArray<double>(layout.EntryCount);
        inverses = new double[order.Length];
        permuted = new double[order.Length];
        gathered = new double[order.Length];
    }

    /// <param name="weights">The diagonal of Θ.</param>
    /// <param name="mustStop">
    /// Asked between large panels, from any thread. The factor is useless once it says so.
    /// </param>
    public void Factor(double[] weights, Func<bool> mustStop)
    {
        Array.Clear(isFinished);
        tasksTaken = 0;
        if (workers.Length == 1) Work(workers[0], weights, mustStop);
        else Parallel.ForEach(workers, worker => Work(worker, weights, mustStop));
    }

    /// <summary>Solves in place. A dependent row's unknown is zero.</summary>
    public void Solve(double[] vector)
    {
        for (int place = 0; place < order.Length; place++) permuted[place] = vector[order[place]];
        foreach (ref readonly var panel in layout.Panels.AsSpan()) SolveForward(panel);
        for (int panel = layout.Panels.Length - 1; panel >= 0; panel--) SolveBackward(layout.Panels[panel]);
        for (int place = 0; place < order.Length; place++) vector[order[place]] = permuted[place];
    }

    private void Work(PanelWorker worker, double[] weights, Func<bool> mustStop)
    {
        for (int task; (task = Interlocked.Increment(ref tasksTaken) - 1) < tasks.Length;)
        {
            for (int panel = tasks[task].Start.Value; panel < tasks[task].End.Value; panel++)
            {
                if (layout.Panels[panel].Width < PanelLayout.LargestWidth || !mustStop())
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
            worker.Assemble(panel, weights, factor);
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
