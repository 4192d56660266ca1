using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>
/// The constraints and objective that the methods solve, presolved or not, and the way back to the user's.
/// </summary>
internal sealed class WorkingModel
{
    private readonly Reduction? reduction;
    private readonly ReducedModel? reduced;

    public WorkingModel(Model original, bool presolve)
    {
        reduction = presolve ? Presolver.Reduce(original) : null;
        reduced = reduction is null ? null : new ReducedModel(reduction);
        Model = reduced?.Model ?? original;
        Objective = new WorkingObjective(
            original, reduced?.Arcs ?? [.. Enumerable.Range(0, original.ArcCount)], reduced?.NewFlows()
                ?? new double[original.ArcCount]);
    }

    public Model Model { get; }

    public WorkingObjective Objective { get; }

    /// <summary>The gradient at the given flows or, without any, near zero with a bend for the curvature.</summary>
    public LinearCosts Linearise(double[]? flows)
    {
        var slopes = new double[Model.ArcCount];
        double value = Objective.Evaluate(
            flows ?? [.. Model.Lower.Zip(Model.Upper, (lower, upper) => Math.Clamp(0, lower, upper))], slopes);
        if (double.IsNaN(value)) return new LinearCosts(new double[Model.ArcCount]);
        if (flows is not null || Objective.IsLinear || !Objective.HasHessian) return new LinearCosts(slopes);

        var hessian = Objective.CreateHessian();
        Objective.EvaluateHessian(hessian);
        double typicalFlow = Model.Supplies.Where(supply => supply != 0).DefaultIfEmpty(1).Average(Math.Abs);
        return new LinearCosts(
            slopes,
            Array.ConvertAll(
            hessian.Diagonal, curvature => curvature is > 0 and < 1e9 ? curvature * typicalFlow / 2 : 0));
    }

    public Checkpoint Restrict(Checkpoint point) => reduced?.Restrict(point) ?? point;

    public Candidate Restore(Candidate candidate)
    {
        var whole = reduced?.Expand(candidate) ?? candidate;
        var gradient = new double[whole.Point.Flows.Length];

        // A finished solve reports the very flows at which the objective was evaluated, inside their bounds.
        bool isFinished = whole.Status is SolveStatus.Optimal or SolveStatus.Unbounded;
        if (whole.Status != SolveStatus.Infeasible)
        {
            Objective.EvaluateWhole(isFinished ? whole.Point.Flows : [.. whole.Point.Flows], gradient);
        }

        if (reduction is not null) new Postsolver(reduction, whole, gradient).Run();
        return whole;
    }
}
