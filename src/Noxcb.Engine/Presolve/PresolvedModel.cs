using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// The constraints that presolve left, and the objective as a function of their arcs, to be minimised.
/// </summary>
internal sealed class PresolvedModel : ITransform
{
    private readonly Reduction? reduction;
    private readonly ReducedModel? reduced;

    /// <param name="original">The model.</param>
    /// <param name="reduction">What presolve found, or null to keep every constraint.</param>
    /// <param name="tally">Counts the objective's evaluations.</param>
    public PresolvedModel(Model original, Reduction? reduction, Tally tally)
    {
        this.reduction = reduction;
        reduced = reduction is null ? null : new ReducedModel(reduction);
        Objective = reduced is null
            ? new WorkingObjective(original, tally)
            : new WorkingObjective(original, reduced.Arcs, reduced.NewFlows(), tally);
        Model = reduced?.Model ?? original;
        if (Objective.IsLinear && (reduced is not null || !original.HasPlainCosts)) Model = WithOwnCosts(Model);
    }

    /// <summary>If the objective is linear, this model has it as plain costs. Otherwise it may have none.</summary>
    public Model Model { get; }

    public WorkingObjective Objective { get; }

    public Checkpoint Apply(Checkpoint point) => reduced?.Restrict(point) ?? point;

    public Outcome Undo(Outcome outcome)
    {
        var whole = reduced?.Expand(outcome) ?? outcome;
        var gradient = new double[whole.Point.Flows.Length];

        // A finished solve reports the very flows at which the objective was evaluated, inside their bounds.
        bool isFinished = whole.Ending is Ending.Optimal or Ending.Unbounded or Ending.Stalled;
        if (whole.Ending != Ending.Infeasible)
        {
            Objective.EvaluateWhole(isFinished ? whole.Point.Flows : [.. whole.Point.Flows], gradient);
        }

        if (reduction is not null) new Postsolver(reduction, whole, gradient).Run();
        return whole;
    }

    private Model WithOwnCosts(Model model)
    {
        var (costs, constant) = Objective.ListLinearCosts();
        return new Model(model.WithCosts(costs)) { Constant = constant };
    }
}
