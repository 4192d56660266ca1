using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// Lets the barrier take nonlinear rows directly. It works on a model of their tangents, whose values are renewed in
/// place at every point, and whose objective has the rows' curvature at the point's prices. So a Newton step on that
/// model is one on the true optimality conditions.
/// </summary>
internal sealed class RowTangents
{
    /// <summary>A row is scaled so that its largest slope at the start lies between these.</summary>
    private const double LeastSlope = 0.01, MostSlope = 100;

    private readonly RowEvaluator rows;
    private readonly Departure departure;
    private readonly double[] factors;
    private readonly double[] tangentFlows;
    private readonly int nodeCount;

    public RowTangents(RowEvaluator rows, double[] start)
    {
        this.rows = rows;
        var model = rows.Model;
        nodeCount = model.NodeCount;
        departure = Departure.Of(rows, hasPenalty: false);
        departure.MoveAnchor(start);
        var typical = rows.TypicalJacobianAt(departure.Anchor);
        factors = [.. Enumerable.Range(0, model.RowCount).Select(row => FactorFor(typical.ValuesOf(row)))];
        tangentFlows = new double[model.ArcCount];
        RightSides = [.. model.Supplies, .. new double[model.RowCount]];
        Model = new Model(departure.AddTo(model))
        {
            RowFunctions = null,
            SideRows = typical,
            RowLower = [.. model.RowLower.Zip(factors, (bound, factor) => bound * factor)],
            RowUpper = [.. model.RowUpper.Zip(factors, (bound, factor) => bound * factor)],
        };
        Renew();
    }

    /// <summary>
    /// The scaled tangents. Their constants are in <see cref="RightSides"/>, and not on their bounds.
    /// </summary>
    public Model Model { get; }

    public double[] RightSides { get; }

    /// <summary>What the rows' curvature added to the last value of the model's objective.</summary>
    public double LatestDeparture => departure.LatestValue;

    public double RightSideOf(int row) => RightSides[nodeCount + row];

    /// <summary>Returns whether the tangents have changed.</summary>
    public bool MoveTo(InteriorPoint point)
    {
        foreach (int row in rows.Rows) departure.Prices[row] = factors[row] * point.Prices[nodeCount + row];
        departure.MoveAnchor(point.Values);
        if (departure.Anchor.Flows.SequenceEqual(tangentFlows)) return false;
        Renew();
        return true;
    }

    /// <summary>Turns the tangents' primal residual at some values into that of the true rows.</summary>
    public void CorrectResidual(double[] values, double[] primalResidual)
    {
        var point = departure.PointAt(values);
        foreach (int row in rows.Rows)
        {
            primalResidual[nodeCount + row] -= factors[row] * point.DepartureFrom(departure.Anchor, row);
        }
    }

    /// <summary>An outcome on the tangents as one on the true model, with its flows within their bounds.</summary>
    public Outcome Unscale(Outcome outcome) => outcome with
    {
        Point = outcome.Point.WithFlows(Model.Clamp(outcome.Point.Flows)),
        RowPrices = [.. outcome.RowPrices.Zip(factors, (price, factor) => price * factor)],
    };

    private static double FactorFor(ReadOnlySpan<double> slopes)
    {
        double largest = Dense.LargestMagnitude(slopes);
        return largest > 0 ? Dense.InverseOfNearestPowerOfTwo(largest / Math.Clamp(largest, LeastSlope, MostSlope)) : 1;
    }

    private void Renew()
    {
        var (anchor, jacobian) = (departure.Anchor, Model.SideRows);
        anchor.Flows.CopyTo(tangentFlows, 0);
        rows.FillJacobian(anchor, jacobian.Values);
        for (int row = 0; row < factors.Length; row++)
        {
            RightSides[nodeCount + row] = -factors[row] * anchor.OffsetOf(row);
            for (int k = jacobian.Starts[row]; k < jacobian.Starts[row + 1]; k++) jacobian.Values[k] *= factors[row];
        }
    }
}
