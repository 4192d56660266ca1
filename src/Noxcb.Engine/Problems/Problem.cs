using System.Runtime.CompilerServices;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Problems;

/// <summary>
/// A model in the form that the methods work on: A·x + roots = supplies and T·x − slacks = 0, with bounds on every
/// variable. The variables are the arcs, then a slack per side row, then a root variable per node, fixed at zero.
/// Each side row is scaled by a power of two that brings its largest coefficient near 1.
/// </summary>
internal sealed class Problem
{
    private readonly Model model;

    public Problem(Model model, SolverOptions options, Tally? tally = null)
    {
        this.model = model;
        Options = options;
        Tally = tally ?? new Tally();
        NodeCount = model.NodeCount;
        ArcCount = model.ArcCount;
        RowCount = model.RowCount;
        Supplies = model.Supplies;
        Tails = new int[ArcCount + WorkVector.WordSize];
        Heads = new int[ArcCount + WorkVector.WordSize];
        model.Tails.CopyTo(Tails, 0);
        model.Heads.CopyTo(Heads, 0);
        if (model.HasGains) Gains = [.. model.Gains, .. Buffers.Filled(WorkVector.WordSize, 1.0)];
        Lower = NewVector();
        Upper = NewVector();
        model.Lower.CopyTo(Lower, 0);
        model.Upper.CopyTo(Upper, 0);

        var rows = model.SideRows;
        SideRows = new SparseMatrix(ArcCount, rows.Starts, rows.Indices, [.. rows.Values]);
        RowScales = new double[RowCount];
        for (int row = 0; row < RowCount; row++) ScaleRow(row);
        SideColumns = SideRows.Transpose();
        FlowScale = Tolerances.FlowScale(model);
        PrimalTolerance = Tolerances.Primal(options, FlowScale);
    }

    public SolverOptions Options { get; }

    public Tally Tally { get; }

    public int NodeCount { get; }

    public int ArcCount { get; }

    public int RowCount { get; }

    /// <summary>The number of arcs and slacks, which are the variables that may enter a basis.</summary>
    public int FirstRoot => ArcCount + RowCount;

    public int VariableCount => FirstRoot + NodeCount;

    public double[] Supplies { get; }

    /// <summary>Padded with loops, for vector loops.</summary>
    public int[] Tails { get; }

    public int[] Heads { get; }

    /// <summary>Padded in the same way; null if every gain is 1.</summary>
    public double[]? Gains { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public SparseMatrix SideRows { get; }

    public SparseMatrix SideColumns { get; }

    public double[] RowScales { get; }

    public double FlowScale { get; }

    public double PrimalTolerance { get; }

    /// <summary>The node rows of A.</summary>
    public SparseMatrix Incidence => field ??= model.ToIncidence();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainOf(int arc) => Gains is null ? 1 : Gains.At(arc);

    /// <summary>The coefficient of an arc that is in one node's row alone, which is its tail's; otherwise 0.</summary>
    public double SoleEntryOf(int arc) => Tails[arc] == Heads[arc] ? 1 - GainOf(arc) : GainOf(arc) == 0 ? 1 : 0;

    /// <summary>Sets each arc's entry to what the node prices charge for it. The last few may pass the arcs.</summary>
    public void PriceArcs(double[] nodePrices, double[] entries)
    {
        var tails = Tails;
        var heads = Heads;
        var gains = Gains;
        for (int arc = 0, count = ArcCount; arc < count; arc += Lanes.Width)
        {
            var atHeads = nodePrices.Gather(heads, arc);
            entries.Store(arc, nodePrices.Gather(tails, arc) - (gains is null ? atHeads : atHeads * gains.Load(arc)));
        }
    }

    public bool IsFixed(int variable) => Lower[variable] == Upper[variable];

    /// <summary>A zero per variable, padded as a <see cref="WorkVector"/> is.</summary>
    public double[] NewVector() => new double[((VariableCount / WorkVector.WordSize) + 1) * WorkVector.WordSize];

    private void ScaleRow(int row)
    {
        double largest = Dense.LargestMagnitude(SideRows.ValuesOf(row));
        double scale = RowScales[row] = largest > 0 ? Math.ScaleB(1, -Math.ILogB(largest * Math.Sqrt(2))) : 1;
        for (int k = SideRows.Starts[row]; k < SideRows.Starts[row + 1]; k++) SideRows.Values[k] *= scale;
        Lower[ArcCount + row] = scale * model.RowLower[row];
        Upper[ArcCount + row] = scale * model.RowUpper[row];
    }
}
