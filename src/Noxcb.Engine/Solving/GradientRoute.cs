using Noxcb.Engine.Basis;
using Noxcb.Engine.FirstOrder;
using Noxcb.Engine.Network;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Simplex;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Finds a basis near the optimum of a linear model without gains. A first-order method estimates the side rows'
/// prices, the network simplex finds the best tree under those, and the dual simplex goes on from there.
/// </summary>
/// <remarks>
/// All three work on perturbed costs. Where many routes tie, true prices would still leave the dual simplex a search
/// among them. The perturbation is wide enough for the first-order method to make that choice too.
/// </remarks>
internal sealed class GradientRoute(Problem problem, SolveContext context)
{
    /// <summary>
    /// Each cost changes by up to this share of a typical one. More would leave the primal simplex much to undo.
    /// </summary>
    private const double Perturbation = 2e-3;

    /// <summary>The prices have settled once they move by less than this share of a typical cost.</summary>
    private const double SettledShare = 1e-3;

    /// <summary>
    /// The basis at which the pivots ended, which proves nothing of the true costs. Null if the prices do not settle.
    /// </summary>
    /// <param name="trueCosts">The arcs' costs.</param>
    /// <param name="mustGiveWay">Asked with the work of the pivots so far.</param>
    public Outcome? Run(double[] trueCosts, Func<double, bool> mustGiveWay)
    {
        var tally = context.Meter.Tally;
        double typicalCost = Tolerances.TypicalCost(trueCosts);
        double[] costs = Perturb(trueCosts, Perturbation * typicalCost);
        var method = new HybridGradient(problem, new CostModel(costs), tally.Brake);
        if (method.EstimateRowPrices(SettledShare * typicalCost) is not { } prices) return null;

        var priced = new PricedRows(context.Model, costs, prices);
        var tree = FindTree(priced.ListLagrangianCosts());
        if (tree.Ending != Ending.Partial) return tree.Ending == Ending.Stopped ? tree : null;

        var inner = context.Push(priced);
        var solution = new BasicSolution(new Problem(inner.Model, inner.Options), priced.Apply(tree.Point), tally);
        var simplex = new LinearPhase(solution) { HasPerturbedCosts = true };
        var budget = inner.NewBudget(() => mustGiveWay(solution.Basis.Work));
        var end = simplex.MakeFeasible(inner.Model.Costs, budget);
        return priced.Undo(end ?? Outcome.Unpriced(Ending.Partial, solution.ToCheckpoint()));
    }

    /// <summary>Each change pushes its arc towards a bound that it has, so none makes a ray.</summary>
    private double[] Perturb(double[] costs, double width)
    {
        var jitter = new Jitter();
        var perturbed = new double[costs.Length];
        for (int arc = 0; arc < costs.Length; arc++)
        {
            int sign = double.IsFinite(problem.Lower[arc]) ? 1 : double.IsFinite(problem.Upper[arc]) ? -1 : 0;
            perturbed[arc] = costs[arc] + (sign * width * jitter.Next());
        }

        return perturbed;
    }

    /// <summary>It is not reported, since its objective is not the user's.</summary>
    private Outcome FindTree(double[] costs)
    {
        var relaxation = new RowRelaxation(context.Model);
        var network = new NetworkSimplex(relaxation.Model, new LinearCosts(costs), context.Options);
        return relaxation.Undo(network.Solve(start: null, new Budget(context.Meter)));
    }
}
