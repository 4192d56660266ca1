using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// Finds the arcs and constraints that a solve can do without. Nodes and side rows are treated alike: a constraint
/// that cannot be violated is dropped, one with a single arc (a leaf, for a node) becomes a bound, and one that only
/// its arcs' bounds can meet fixes them all. It never looks at the objective, so it suits every kind.
/// </summary>
internal sealed class Presolver
{
    /// <summary>Differences up to this share of the numbers involved are rounding.</summary>
    private const double Rounding = 1e-13;

    private readonly Constraints constraints;
    private readonly Reduction reduction;
    private readonly Queue<int> waiting;
    private readonly bool[] isWaiting;
    private readonly double[] lower;
    private readonly double[] upper;

    private Presolver(Model model)
    {
        constraints = new Constraints(model);
        reduction = new Reduction(constraints);
        lower = reduction.Lower;
        upper = reduction.Upper;
        waiting = new Queue<int>(Enumerable.Range(0, constraints.Count));
        isWaiting = Buffers.Filled(constraints.Count, true);
    }

    /// <summary>The reduction, or null if it removes nothing.</summary>
    public static Reduction? Reduce(Model model)
    {
        var presolver = new Presolver(model);
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            if (model.Lower[arc] == model.Upper[arc]) presolver.Fix(arc);
        }

        while (presolver.waiting.TryDequeue(out int constraint)) presolver.Examine(constraint);
        return presolver.reduction.IsEmpty ? null : presolver.reduction;
    }

    /// <summary>A constraint that cannot be met stays, for the simplex to prove that with a certificate.</summary>
    private void Examine(int constraint)
    {
        isWaiting[constraint] = false;
        if (reduction.IsConstraintRemoved[constraint]) return;
        var range = MeasureRange(constraint);
        var (low, high) = constraints.Model.BoundsOfConstraint(constraint);
        double slack = Rounding * range.Size;
        if (range.Least > high + slack || range.Most < low - slack) return;

        bool isImplied = range.Least >= low - slack && range.Most <= high + slack;
        if (range.ArcCount == 0 || (isImplied && !constraints.IsNode(constraint))) reduction.Drop(constraint);
        else if (range.ArcCount == 1) TurnIntoBounds(constraint, range, low, high);
        else if (range.Least >= high - slack) Force(constraint, VariableState.AtUpper);
        else if (range.Most <= low + slack) Force(constraint, VariableState.AtLower);
    }

    private Range MeasureRange(int constraint)
    {
        var range = default(Range);
        var arcs = constraints.ArcsOf(constraint);
        var coefficients = constraints.CoefficientsOf(constraint);
        for (int k = 0; k < arcs.Length; k++)
        {
            double atLower = coefficients[k] * lower[arcs[k]], atUpper = coefficients[k] * upper[arcs[k]];
            range.Least += double.MinNative(atLower, atUpper);
            range.Most += double.MaxNative(atLower, atUpper);

            // The size counts each term's least magnitude, so that a far bound does not loosen the tests.
            range.Size += double.MaxNative(
                0, double.MaxNative(double.MinNative(atLower, atUpper), -double.MaxNative(atLower, atUpper)));
            if (reduction.IsArcRemoved[arcs[k]]) range.Fixed += atLower;
            else range = range with { ArcCount = range.ArcCount + 1, LastArc = arcs[k], LastValue = coefficients[k] };
        }

        return range;
    }

    private void TurnIntoBounds(int constraint, Range range, double low, double high)
    {
        int arc = range.LastArc;
        double coefficient = range.LastValue, from = (low - range.Fixed) / coefficient;
        double to = (high - range.Fixed) / coefficient;
        double least = Math.Min(from, to), most = Math.Max(from, to);
        reduction.Bound(constraint, arc, coefficient, givesLower: least > lower[arc], givesUpper: most < upper[arc]);
        (lower[arc], upper[arc]) =
            (Math.Clamp(least, lower[arc], upper[arc]), Math.Clamp(most, lower[arc], upper[arc]));
        if (lower[arc] == upper[arc]) Fix(arc);
        else Revisit(arc);
    }

    /// <summary>
    /// The constraint can only be met at the given bound of its own, with every arc at the bound that favours it.
    /// </summary>
    private void Force(int constraint, VariableState side)
    {
        var arcs = constraints.ArcsOf(constraint);
        var coefficients = constraints.CoefficientsOf(constraint);
        int first = reduction.StepCount;
        for (int k = 0; k < arcs.Length; k++)
        {
            int arc = arcs[k];
            if (reduction.IsArcRemoved[arc]) continue;
            bool toLower = (coefficients[k] > 0) == (side == VariableState.AtUpper);
            lower[arc] = upper[arc] = toLower ? lower[arc] : upper[arc];
            reduction.Hold(arc, coefficients[k], toLower ? VariableState.AtLower : VariableState.AtUpper);
            Revisit(arc);
        }

        reduction.Force(constraint, side, reduction.StepCount - first);
    }

    private void Fix(int arc)
    {
        reduction.Fix(arc);
        Revisit(arc);
    }

    private void Revisit(int arc)
    {
        Enqueue(constraints.Model.Tails[arc]);
        Enqueue(constraints.Model.Heads[arc]);
        foreach (int row in constraints.SideColumns.IndicesOf(arc)) Enqueue(constraints.Model.NodeCount + row);
    }

    private void Enqueue(int constraint)
    {
        if (isWaiting[constraint] || reduction.IsConstraintRemoved[constraint]) return;
        isWaiting[constraint] = true;
        waiting.Enqueue(constraint);
    }

    /// <summary>The values that a constraint's left side can take, and what is left of its arcs.</summary>
    private record struct Range(
        double Least, double Most, double Size, double Fixed, int ArcCount, int LastArc, double LastValue);
}
