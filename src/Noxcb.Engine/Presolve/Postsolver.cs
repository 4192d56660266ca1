using Noxcb.Engine.Problems;
using static Noxcb.Engine.Presolve.Reduction;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// Undoes presolve's steps, last first, to give each removed constraint its price and the basis its missing members.
/// With a gradient of zero, the same steps extend a Farkas proof.
/// </summary>
internal sealed class Postsolver(Reduction reduction, Outcome outcome, double[] gradient)
{
    private readonly Model model = reduction.Constraints.Model;
    private readonly VariableState[] arcStates = outcome.Point.ArcStates;

    /// <summary>Completes the outcome's prices and states in place.</summary>
    public void Run()
    {
        for (int k = reduction.StepCount - 1; k >= 0; k--)
        {
            var step = reduction.Steps[k];
            if (step.Kind == StepKind.Fix) ChooseBound(step.Arc);
            else if (step.Kind == StepKind.Bound) RestoreBound(step);
            else if (step.Kind == StepKind.Force) RestoreForcing(k);
        }
    }

    private void ChooseBound(int arc) =>
        arcStates[arc] = ReducedCost(arc) >= 0 ? VariableState.AtLower : VariableState.AtUpper;

    /// <summary>
    /// If the arc rests on a bound that came from the constraint, the constraint takes over its reduced cost.
    /// </summary>
    private void RestoreBound(Step step)
    {
        if (outcome.Ending == Ending.Infeasible) ChooseBound(step.Arc);
        var state = arcStates[step.Arc];
        bool atLower = state == VariableState.AtLower && step.GivesLower;
        bool atUpper = state == VariableState.AtUpper && step.GivesUpper;
        if (!atLower && !atUpper) return;
        var side = atLower == (step.Coefficient > 0) ? VariableState.AtLower : VariableState.AtUpper;
        Activate(step.Constraint, side, step.Arc, ReducedCost(step.Arc) / step.Coefficient);
    }

    /// <summary>The constraint takes the smallest price at which every arc is content with its bound.</summary>
    private void RestoreForcing(int index)
    {
        var forcing = reduction.Steps[index];
        double sign = forcing.Side == VariableState.AtLower ? 1 : -1, price = 0;
        int binding = -1;
        for (int k = index - forcing.HeldArcs; k < index; k++)
        {
            var hold = reduction.Steps[k];
            arcStates[hold.Arc] = hold.Side;
            double needed = ReducedCost(hold.Arc) / hold.Coefficient;
            if (sign * needed > sign * price) (binding, price) = (hold.Arc, needed);
        }

        if (binding >= 0) Activate(forcing.Constraint, forcing.Side, binding, price);
    }

    private void Activate(int constraint, VariableState side, int basicArc, double price)
    {
        int row = constraint - model.NodeCount;
        arcStates[basicArc] = VariableState.Basic;
        if (row < 0)
        {
            outcome.NodePrices[constraint] = price;
            outcome.Point.NodeStates[constraint] = VariableState.AtLower;
        }
        else (outcome.RowPrices[row], outcome.Point.RowStates[row]) = (price, side);
    }

    private double ReducedCost(int arc) =>
        gradient[arc] - model.PriceOf(arc, outcome.NodePrices)
            - reduction.Constraints.SideColumns.Dot(arc, outcome.RowPrices);
}
