using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.NonlinearRows;

/// <summary>Some of the side rows' functions, which are evaluated together.</summary>
internal abstract class RowPart
{
    public abstract bool HasHessian { get; }

    /// <summary>The row and the arc of each first derivative. A pair may come more than once.</summary>
    public abstract IEnumerable<(int Row, int Arc)> Entries { get; }

    /// <summary>The pairs of distinct arcs that the functions couple.</summary>
    public abstract (int First, int Second)[] Pairs { get; }

    /// <summary>Adds to the point's values and sizes, and to its slope at the given place for each entry.</summary>
    public abstract void Add(RowPoint point, ReadOnlySpan<int> places);

    /// <summary>Adds the weighted rows' second derivatives to the diagonal, and sets one coupling per pair.</summary>
    public abstract void AddHessian(double[] flows, double[] weights, Span<double> diagonal, Span<double> couplings);
}

/// <summary>The terms of one shape, from all rows.</summary>
internal sealed class BatchPart(TermBatch batch) : RowPart
{
    private readonly TapeRunner runner = new(batch, batch.Arcs);

    public override bool HasHessian => batch.HasHessian;

    public override IEnumerable<(int Row, int Arc)> Entries => batch.Arcs.SelectMany(arcs => batch.Rows.Zip(arcs));

    public override (int First, int Second)[] Pairs => field ??= [.. runner.Pairs];

    public override void Add(RowPoint point, ReadOnlySpan<int> places)
    {
        double[] slopes = point.Slopes.Values;
        for (int first = 0; first < batch.Count; first += runner.BlockSize)
        {
            int length = runner.RunFirstOrder(first, point.Flows);
            var values = runner.Result(batch.Value, length);
            for (int k = 0; k < length; k++) point.Add(batch.Rows[first + k], values[k]);
            for (int flow = 0; flow < batch.Gradient.Length; flow++)
            {
                var derivatives = runner.Result(batch.Gradient[flow], length);
                var targets = places[((flow * batch.Count) + first)..];
                for (int k = 0; k < length; k++) slopes[targets[k]] += derivatives[k];
            }
        }
    }

    public override void AddHessian(double[] flows, double[] weights, Span<double> diagonal, Span<double> couplings)
    {
        for (int first = 0; first < batch.Count; first += runner.BlockSize)
        {
            int length = runner.RunSecondOrder(first, flows), start = first;
            foreach (var (one, other, step) in batch.Hessian)
            {
                var derivatives = runner.Result(step, length);
                for (int k = 0; k < length; k++)
                {
                    double weighted = weights[batch.Rows[first + k]] * derivatives[k];

                    // A term that is singular here must not spoil what the others add to the same arc.
                    if (!double.IsFinite(weighted)) weighted = 0;
                    if (one == other) diagonal[batch.Arcs[one][first + k]] += weighted;
                    else couplings[start + k] = weighted;
                }

                if (one != other) start += batch.Count;
            }
        }
    }
}

/// <summary>Functions supplied through the public interface.</summary>
internal sealed class UserPart(UserRows user) : RowPart
{
    private readonly int[] rows = [.. user.Jacobian.Select(entry => entry.Row).Distinct()];
    private readonly double[] values = new double[user.RowCount];
    private readonly double[] jacobian = new double[user.Jacobian.Length];
    private readonly double[] hessian = new double[user.Hessian.Length];

    public override bool HasHessian => user.Functions is IRowFunctionsWithHessian;

    public override IEnumerable<(int Row, int Arc)> Entries =>
        user.Jacobian.Select(entry => (user.FirstRow + entry.Row, entry.Arc));

    public override (int First, int Second)[] Pairs { get; } =
        Array.FindAll(user.Hessian, pair => pair.First != pair.Second);

    public override void Add(RowPoint point, ReadOnlySpan<int> places)
    {
        Array.Clear(values);
        Array.Clear(jacobian);
        user.Functions.Evaluate(point.Flows.AsSpan(0, user.ArcCount), values, jacobian);
        foreach (int row in rows)
        {
            point.Add(user.FirstRow + row, values[row]);
            values[row] = 0;
        }

        if (values.IndexOfAnyExcept(0) is >= 0 and int stray)
        {
            throw new InvalidOperationException($"Row {stray} was given a value, but the Jacobian pattern lacks it.");
        }

        for (int k = 0; k < jacobian.Length; k++) point.Slopes.Values[places[k]] += jacobian[k];
    }

    public override void AddHessian(double[] flows, double[] weights, Span<double> diagonal, Span<double> couplings)
    {
        Array.Clear(hessian);
        ((IRowFunctionsWithHessian)user.Functions).EvaluateHessian(
            flows.AsSpan(0, user.ArcCount), weights.AsSpan(user.FirstRow, user.RowCount), hessian);
        for (int k = 0, next = 0; k < hessian.Length; k++)
        {
            var (first, second) = user.Hessian[k];
            if (first == second) diagonal[first] += hessian[k];
            else couplings[next++] = hessian[k];
        }
    }
}
