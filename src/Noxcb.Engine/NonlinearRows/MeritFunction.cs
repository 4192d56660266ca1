using System.Numerics.Tensors;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.NonlinearRows;

/// <summary>
/// The objective plus each nonlinear row's violation times a weight. With weights above the rows' prices, its local
/// minima are the model's (Han). Each weight follows its price up at once and down by halves (Powell).
/// </summary>
internal sealed class MeritFunction(RowEvaluator rows)
{
    private const double PriceMargin = 1.5;

    /// <summary>A row without a price still weighs this share of the objective's slope.</summary>
    private const double LeastShare = 0.1;

    private const double ShortestShare = 1e-3;
    private const double Rounding = 1e-13;

    private readonly ModelObjective objective = new(rows.Model);
    private readonly double[] weights = new double[rows.Model.RowCount];
    private readonly double[] slopes = new double[rows.Model.ArcCount];
    private readonly RowPoint trial = rows.NewPoint();

    /// <summary>The objective to be minimised, without the rows, and its gradient if that is wanted.</summary>
    public double ValueAt(double[] flows, double[]? gradient = null)
    {
        double sense = rows.Model.Maximizes ? -1 : 1, value = sense * objective.Evaluate(flows, slopes);
        if (gradient is not null) TensorPrimitives.Multiply(slopes, sense, gradient);
        return value;
    }

    /// <param name="prices">The rows' latest prices.</param>
    /// <param name="sizes">The size of each row's slopes.</param>
    /// <param name="slopeScale">The size of the objective's.</param>
    public void Weigh(double[] prices, double[] sizes, double slopeScale)
    {
        foreach (int row in rows.Rows)
        {
            double wanted = Math.Max(PriceMargin * Math.Abs(prices[row]), LeastShare * slopeScale / sizes[row]);
            if (double.IsFinite(wanted)) weights[row] = Math.Max(wanted, (weights[row] + wanted) / 2);
        }
    }

    /// <summary>The share of the way to other flows, by halves, at which the function first falls; else 0.</summary>
    public double SearchLine(RowPoint from, double[] to)
    {
        double start = At(from), most = start + (Rounding * Math.Abs(start));
        var flows = new double[to.Length];
        for (double share = 1; share >= ShortestShare; share /= 2)
        {
            for (int arc = 0; arc < flows.Length; arc++) flows[arc] = double.Lerp(from.Flows[arc], to[arc], share);
            rows.Evaluate(flows, trial);
            if (trial.IsFinite && (At(trial) <= most || double.IsNaN(start))) return share;
        }

        return 0;
    }

    private double At(RowPoint point) =>
        ValueAt(point.Flows) + rows.Rows.Sum(row => weights[row] * Math.Abs(rows.ViolationOf(point, row)));
}
