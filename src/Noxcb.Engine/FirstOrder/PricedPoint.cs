using Noxcb.Engine.Problems;

namespace Noxcb.Engine.FirstOrder;

/// <summary>
/// Where a first-order method stands. Its flows lie exactly on their bounds or off them, and a row with room has no
/// price at all.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="flows">By arc.</param>
/// <param name="prices">The nodes', and then the side rows'.</param>
/// <param name="activities">Those constraints' sums.</param>
/// <param name="slopes">The gradient.</param>
/// <param name="charges">What the prices charge for each arc.</param>
internal sealed class PricedPoint(
    Problem problem, double[] flows, double[] prices, double[] activities, double[] slopes, double[] charges)
    : INearOptimum
{
    public double[] Values => flows;

    public double[] Prices => prices;

    public double[] Gradient => slopes;

    public double[] ReducedCosts => field ??= [.. Enumerable.Range(0, problem.FirstRoot).Select(ReducedCostOf)];

    /// <summary>The arcs with the most room come first, and those with the largest reduced costs last.</summary>
    public double[] Curvatures => field ??= [.. flows.Select((flow, arc) => StateOf(arc) == VariableState.Superbasic
        ? -Math.Min(flow - problem.Lower[arc], problem.Upper[arc] - flow)
        : Math.Abs(ReducedCostOf(arc)))];

    public (double Flow, double Cost) Scales { get; } = MeasureScales(problem, flows, slopes);

    public bool MayStand => true;

    public VariableState StateOf(int variable)
    {
        if (problem.IsFixed(variable)) return VariableState.AtLower;
        bool isArc = variable < problem.ArcCount;
        if (isArc ? flows[variable] == problem.Lower[variable] : ReducedCostOf(variable) > 0)
        {
            return VariableState.AtLower;
        }

        return (isArc ? flows[variable] == problem.Upper[variable] : ReducedCostOf(variable) < 0)
            ? VariableState.AtUpper
            : VariableState.Superbasic;
    }

    /// <summary>The largest miss of any condition of optimality, as a share of a usual flow or slope.</summary>
    public double MeasureError()
    {
        double primal = 0, dual = 0;
        for (int node = 0; node < problem.NodeCount; node++)
        {
            primal = Math.Max(primal, Math.Abs(activities[node] - problem.Supplies[node]));
        }

        for (int row = 0; row < problem.RowCount; row++)
        {
            double activity = activities[problem.NodeCount + row], price = prices[problem.NodeCount + row];
            double lower = problem.Lower[problem.ArcCount + row], upper = problem.Upper[problem.ArcCount + row];
            double wanted = price > 0 ? lower : price < 0 ? upper : Math.Clamp(activity, lower, upper);
            primal = Math.Max(primal, Math.Abs(activity - wanted));
        }

        for (int arc = 0; arc < flows.Length; arc++)
        {
            double reducedCost = slopes[arc] - charges[arc];
            bool mayMove = reducedCost > 0 ? flows[arc] > problem.Lower[arc] : flows[arc] < problem.Upper[arc];
            dual = Math.Max(dual, mayMove ? Math.Abs(reducedCost) : 0);
        }

        return Math.Max(primal / Scales.Flow, dual / Scales.Cost);
    }

    /// <summary>The mean flow, and the mean slope over the flows.</summary>
    private static (double Flow, double Cost) MeasureScales(Problem problem, double[] flows, double[] slopes)
    {
        double total = problem.FlowScale, weighted = 0;
        for (int arc = 0; arc < flows.Length; arc++)
        {
            total += Math.Abs(flows[arc]);
            weighted += Math.Abs(flows[arc] * slopes[arc]);
        }

        return (total / flows.Length, weighted > 0 ? weighted / total : Tolerances.CostScale(slopes));
    }

    /// <summary>A slack's is its row's price.</summary>
    private double ReducedCostOf(int variable) => variable < problem.ArcCount
        ? slopes[variable] - charges[variable]
        : prices[problem.NodeCount + variable - problem.ArcCount];
}
