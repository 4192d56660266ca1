using Noxcb.Engine.Kinks;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>
/// One attempt at a model whose objective may have kinks, or no value at the first feasible point. It moves the
/// pipeline's start past such places where it can, and otherwise gives a reason that no retry would change.
/// </summary>
/// <param name="pipeline">Holds the start.</param>
/// <param name="context">The attempt.</param>
/// <param name="solve">Solves from the pipeline's start, by the branches in force.</param>
internal sealed class RoughRoute(Pipeline pipeline, SolveContext context, Func<SolveContext, Claim> solve)
{
    /// <summary>Each new choice of branches lowers the objective, so this only bounds the time.</summary>
    private const int MostSwitches = 1000;

    private readonly Model model = context.Model;

    public Claim Run()
    {
        var claim = solve(context);
        if (model.UserObjectives.Length == 0 && Array.TrueForAll(model.Expressions, batch => batch.IsQuadratic))
        {
            return claim;
        }

        bool mayLieOutside = claim.Failure is not null && IsFeasible(claim.Outcome) && !model.HasNonlinearRows;
        if (mayLieOutside) claim = EnterDomain(claim);
        return Array.Exists(model.Expressions, batch => batch.HasKinks) ? LeaveKinks(claim) : claim;
    }

    private static bool IsFeasible(Outcome outcome) =>
        outcome.Ending is Ending.Optimal or Ending.Partial or Ending.Stalled
        && Singularities.AreFinite(outcome.Point.Flows);

    private static Claim Refuse(Claim claim, string reason) => claim.EndedAs(Ending.Rough, reason);

    private static Claim Stop(Claim claim) => claim.EndedAs(Ending.Stopped);

    /// <summary>The barrier would begin at a point of its own, so the active set goes on.</summary>
    private Claim SolveFrom(double[] flows)
    {
        pipeline.Start = SideProblems.StartAt(model, flows);
        context.Notes.Method = SolveMethod.ActiveSet;
        var options = context.Options with { Method = SolveMethod.ActiveSet };
        return solve(context with { Options = options });
    }

    private Claim EnterDomain(Claim claim)
    {
        var problems = new SideProblems(context, claim.Outcome);
        double value = problems.Evaluate(claim.Outcome.Point.Flows).Value;
        if (double.IsFinite(value) && value < DomainSearch.HugeValue) return claim;
        var search = new DomainSearch(model, problems);
        search.Run();
        if (problems.IsStopped) return Stop(claim);
        if (search.Best is null)
        {
            return double.IsFinite(value) ? claim : Refuse(claim, search.IsEmpty
                ? "no feasible flows lie in the objective's domain"
                : "no feasible flows were found at which the objective is a finite number");
        }

        claim = SolveFrom(search.Best);
        if (!IsFeasible(claim.Outcome)) return claim;
        return problems.Evaluate(claim.Outcome.Point.Flows).Value switch
        {
            double.NegativeInfinity =>
                Refuse(claim, "the objective improves without limit towards the edge of its domain"),
            double.NaN => Refuse(claim, "the solve is stuck on the edge of the objective's domain"),
            _ => claim,
        };
    }

    private Claim LeaveKinks(Claim claim)
    {
        for (int round = 0; IsFeasible(claim.Outcome); round++)
        {
            if (claim.Failure is null && Convexity.IsKnown(model)) break;
            double[] flows = claim.Outcome.Point.Flows;
            var switches = new Switches(model, flows);
            Tie[] ties = [.. switches.FindTies().TakeWhile(_ => !context.Meter.IsInterrupted)];
            context.Meter.CheckClock();
            var problems = new SideProblems(context, claim.Outcome);
            if (problems.IsStopped) return Stop(claim);
            if (ties.Length == 0) break;
            if (claim.Failure is not null || round == MostSwitches)
            {
                return Refuse(claim, $"the solve is stuck on the kink of {switches.Describe(ties[0].Kink)}");
            }

            double[]? better = new BranchSearch(model, problems, flows, ties).FindBetter();
            if (better is null) return problems.IsStopped ? Stop(claim) : claim;
            claim = SolveFrom(better);
        }

        return claim;
    }
}
