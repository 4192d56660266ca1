using System.Runtime.CompilerServices;
using Noxcb.Engine.NonlinearRows;

namespace Noxcb.Engine.Verification;

/// <summary>
/// The left side of each constraint at some flows, nodes first, with the sum of its terms' sizes, which its rounding is
/// relative to. A coefficient at zero flow and a loop without a gain add nothing to either.
/// </summary>
internal sealed class Activity
{
    /// <param name="model">The constraints.</param>
    /// <param name="flows">The flows.</param>
    /// <param name="functions">The side rows' functions there, if they have any.</param>
    public Activity(Model model, ReadOnlySpan<double> flows, RowPoint? functions = null)
    {
        Totals = new double[model.ConstraintCount];
        Sizes = new double[model.ConstraintCount];
        for (int arc = 0; arc < flows.Length; arc++)
        {
            if (flows[arc] == 0) continue;
            int tail = model.Tails[arc], head = model.Heads[arc];
            Add(tail, (tail == head ? 1 - model.GainOf(arc) : 1) * flows[arc]);
            if (tail != head) Add(head, -model.GainOf(arc) * flows[arc]);
        }

        var side = model.SideRows;
        for (int row = 0; row < model.RowCount; row++)
        {
            for (int k = side.Starts[row]; k < side.Starts[row + 1]; k++)
            {
                Add(model.NodeCount + row, side.Values[k] * flows[side.Indices[k]]);
            }

            if (functions is null) continue;
            Totals[model.NodeCount + row] += functions.Values[row];
            Sizes[model.NodeCount + row] += functions.Sizes[row];
        }
    }

    public double[] Totals { get; }

    public double[] Sizes { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int constraint, double term)
    {
        Totals[constraint] += term;
        Sizes[constraint] += Math.Abs(term);
    }
}
