using Noxcb.Engine.Basis;
using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>Carries a basis over to the rows' tangents at an anchor.</summary>
/// <param name="rows">The rows.</param>
/// <param name="anchor">The point of the tangents, which has the basis's flows.</param>
/// <param name="sizes">The size of each row's slopes.</param>
internal sealed class TangentStart(RowEvaluator rows, RowPoint anchor, double[] sizes)
{
    private readonly Model model = rows.Model;

    /// <summary>
    /// The rows' prices under a basis. One of the wrong sign, or dearer for each unit of flow than the most given,
    /// comes from a poor basis and is no estimate.
    /// </summary>
    public double[] Price(Checkpoint basis, double most, SolveContext context)
    {
        var scaling = RowScaling.Of(LinearisedModels.Tangent(rows, anchor));
        var problem = new Problem(scaling.Model, context.Options);
        double[] costs = problem.NewVector();
        new MeritFunction(rows).ValueAt(anchor.Flows, costs);
        var priced = new BasicSolution(problem, basis, context.Meter.Tally).ToOutcome(Ending.Partial, costs);
        return [.. scaling.Undo(priced).RowPrices.Select((price, row) => IsLikely(price, row) ? price : 0)];

        bool IsLikely(double price, int row) => Math.Abs(price) * sizes[row] <= most
            && model.FacesBound(row, price);
    }

    /// <summary>The start of a round. An arc that the basis holds on a bound which it has left is superbasic.</summary>
    /// <param name="basis">The basis.</param>
    /// <param name="elastics">The round's elastics.</param>
    /// <param name="slight">The distance from a bound, as a flow, that counts as none.</param>
    /// <param name="staysAtAnchor">Whether the same holds for the rows, and elastics take up their violations.</param>
    public Checkpoint Lift(Checkpoint basis, ElasticRows elastics, double slight, bool staysAtAnchor)
    {
        var freed = new Checkpoint(
            basis.Flows,
            [.. basis.ArcStates.Select(FreeArc)],
            basis.NodeStates,
            staysAtAnchor ? [.. basis.RowStates.Select(FreeRow)] : basis.RowStates);
        return elastics.Lift(freed, elastics.Lift(basis.Flows, Absorbed, sizes));

        VariableState FreeArc(VariableState state, int arc) =>
            Free(state, basis.Flows[arc], model.Lower[arc] + slight, model.Upper[arc] - slight);

        VariableState FreeRow(VariableState state, int row)
        {
            double near = slight * sizes[row];
            return Free(state, rows.ActivityOf(anchor, row), model.RowLower[row] + near, model.RowUpper[row] - near);
        }

        double Absorbed(int row)
        {
            double violation = staysAtAnchor ? rows.ViolationOf(anchor, row) : 0;
            return Math.Abs(violation) > slight * sizes[row] ? violation : 0;
        }
    }

    private static VariableState Free(VariableState state, double value, double lower, double upper) =>
        (state == VariableState.AtLower && value > lower) || (state == VariableState.AtUpper && value < upper)
            ? VariableState.Superbasic
            : state;
}
