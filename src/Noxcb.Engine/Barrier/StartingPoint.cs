using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// After Mehrotra: the shortest flows that meet the constraints and the prices that best fit the gradient, both moved
/// well inside their bounds.
/// </summary>
internal static class StartingPoint
{
    private const double Push = 0.01;

    /// <summary>
    /// Constraints often hold a flow on its bound. Widening it by this share leaves an interior all the same.
    /// </summary>
    private const double Widening = 1e-12;

    /// <summary>The same, as one width for all of a problem's bounds.</summary>
    public static double WideningOf(Problem problem) => 0.1 * Widening * problem.FlowScale;

    public static void Place(InteriorPoint point, BarrierForm form, INewtonSystem system)
    {
        var problem = form.Problem;
        var change = form.NewVector();
        var lower = problem.Lower;
        var upper = problem.Upper;
        var values = point.Values;
        for (int variable = 0; variable < problem.FirstRoot; variable++)
        {
            values[variable] = Math.Clamp(0, lower[variable], upper[variable]);
            change[variable] = Math.Min(upper[variable] - lower[variable], problem.FlowScale);
        }

        system.Factor(change);
        form.ComputePrimalResidual(values, form.RightSides, point.PrimalResidual);
        system.Project(form.NewVector(), point.PrimalResidual, change, point.Prices);
        double margin = 1.5 * Math.Sqrt(Dense.Dot(change, change) / change.Length);
        if (!(margin > 1e-6 * problem.FlowScale)) margin = problem.FlowScale;

        double slack = WideningOf(problem);
        for (int variable = 0; variable < problem.FirstRoot; variable++)
        {
            double room = Math.Min(margin, 0.3 * (upper[variable] - lower[variable]));
            double fromLower = values[variable] - lower[variable] + change[variable];
            double fromUpper = upper[variable] - values[variable] - change[variable];
            values[variable] = fromLower < room ? lower[variable] + room
                : fromUpper < room ? upper[variable] - room
                : values[variable] + change[variable];
            if (point.Lower.Signs[variable] != 0)
            {
                point.Lower.Gaps[variable] = slack + Math.Max(room, values[variable] - lower[variable]);
            }

            if (point.Upper.Signs[variable] != 0)
            {
                point.Upper.Gaps[variable] = slack + Math.Max(room, upper[variable] - values[variable]);
            }
        }

        point.Evaluate();
        system.Project(point.Gradient, [], change, point.Prices);
        TensorPrimitives.Negate<double>(point.Prices, point.Prices);
        point.Evaluate();
        double cost = Math.Max(
            point.Scales.Cost, TensorPrimitives.SumOfMagnitudes<double>(point.ReducedCosts) / change.Length);
        PlaceDuals(point.Lower, point.ReducedCosts, cost, margin);
        PlaceDuals(point.Upper, point.ReducedCosts, cost, margin);
        point.Evaluate();
    }

    /// <summary>
    /// Given flows, moved a hundredth of each bound's size or range inside it. The constraints need not hold.
    /// </summary>
    public static void PlaceNear(double[] flows, InteriorPoint point, BarrierForm form)
    {
        var (problem, values) = (form.Problem, point.Values);
        flows.CopyTo(values, 0);
        for (int variable = 0; variable < problem.FirstRoot; variable++)
        {
            int row = variable - problem.ArcCount;
            if (row == 0) form.MoveTo(point);
            if (row >= 0) values[variable] = problem.SideRows.Dot(row, values) - (form.Tangents?.RightSideOf(row) ?? 0);
            double lower = problem.Lower[variable], upper = problem.Upper[variable];
            double least = lower + PushFrom(lower, upper - lower), most = upper - PushFrom(upper, upper - lower);
            values[variable] = Math.Clamp(values[variable], least, most);
            SetGap(point.Lower, variable, lower, values[variable] - lower);
            SetGap(point.Upper, variable, upper, upper - values[variable]);
        }

        point.Evaluate();

        static double PushFrom(double bound, double range) =>
            double.IsFinite(bound) ? Push * Math.Min(Math.Max(1, Math.Abs(bound)), range) : 0;

        void SetGap(BoundSide side, int variable, double bound, double gap)
        {
            double size = Math.Max(Math.Abs(bound), Math.Min(problem.FlowScale, 1));
            if (side.Signs[variable] != 0) side.Gaps[variable] = gap + (Widening * size);
        }
    }

    /// <summary>A far bound gets a small dual, so that no product gap × dual stands out.</summary>
    private static void PlaceDuals(BoundSide side, double[] reducedCosts, double cost, double margin)
    {
        for (int variable = 0; variable < side.Signs.Length; variable++)
        {
            if (side.Signs[variable] == 0) continue;
            double dual = Math.Max(0, side.Signs[variable] * reducedCosts[variable]) + cost;
            side.Duals[variable] = dual * Math.Min(1, 3 * margin / side.Gaps[variable]);
        }
    }
}
