using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Text;
using Noxcb.Engine.Verification;
using static System.FormattableString;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Looks for the certificates of a model with nonlinear rows, and says what was seen where there is none.
/// </summary>
internal sealed class NonlinearRowProofs(SolveContext context, RowEvaluator rows)
{
    private const int MostNamed = 8;

    /// <summary>
    /// A slope that should vanish, as that of (x − 1)² does at 1, often does so once x is rounded to these.
    /// </summary>
    private const int Decimals = 6;

    private readonly Model model = rows.Model;

    /// <summary>
    /// Finds small feasible flows, and from them a ray of the arcs that no function depends on. Null if there is none,
    /// unless the search itself proves the model infeasible or is stopped.
    /// </summary>
    public Outcome? SeekRay(Outcome standing)
    {
        var feasible = SideProblems.Near(model, new double[model.ArcCount], _ => 1);
        var problems = new SideProblems(context, standing);
        var end = problems.Solve(feasible);
        if (end.Ending is Ending.Optimal or Ending.Stalled)
        {
            end = problems.Solve(LinearisedModels.Inner(model, end.Point.Flows));
        }

        if (problems.IsStopped) return standing with { Ending = Ending.Stopped };
        return end.Ending is Ending.Infeasible or Ending.Unbounded && context.Verifies(end) ? end : null;
    }

    /// <summary>The outcome of a method whose flows have run away.</summary>
    public Outcome ConcludeRunaway(Outcome last) => SeekRay(last) ?? last with
    {
        Ending = Ending.Unproved,
        Reason = "the flows grow without end, so the model may be unbounded, but no straight ray proves it",
    };

    /// <summary>
    /// The outcome at a local minimum of the rows' violation: a proof if the tangents of convex rows give one, and
    /// otherwise the names of the rows that stay violated.
    /// </summary>
    public Outcome ConcludeViolated(Outcome least)
    {
        double[] flows = least.Point.Flows;
        double[] rounded = model.Clamp(Array.ConvertAll(flows, flow => Math.Round(flow, Decimals)));
        var check = new PointCheck(model, flows);
        int[] violated =
            [.. Enumerable.Range(0, model.RowCount).Where(row => check.ExcessOf(model.NodeCount + row) != 0)];
        if (violated.Length == 0) return least with { Ending = Ending.Stalled };
        return Prove(least, flows) ?? Prove(least, rounded)
            ?? least with { Ending = Ending.Unproved, Reason = Describe(violated, check) };
    }

    /// <summary>Tries the point's own prices, and then those of a linear program on the tangents.</summary>
    private Outcome? Prove(Outcome least, double[] flows)
    {
        var claim = least with { Ending = Ending.Infeasible, Point = least.Point.WithFlows(flows) };
        if (context.Verifies(claim)) return claim;
        var outer = LinearisedModels.Outer(model, flows).WithCosts(new double[model.ArcCount]);
        var solved = new SideProblems(context, least).Solve(outer);
        if (solved.Ending == Ending.Stopped) return least with { Ending = Ending.Stopped };
        claim = claim with { NodePrices = solved.NodePrices, RowPrices = solved.RowPrices };
        return solved.Ending == Ending.Infeasible && context.Verifies(claim) ? claim : null;
    }

    private string Describe(int[] violated, PointCheck check)
    {
        var named = violated.Take(MostNamed).Select(row => Invariant(
            $"row {Excerpt.Printable(model.Source.NameOfRow(row))} by {check.ExcessOf(model.NodeCount + row):G3}"));
        string more = violated.Length > MostNamed ? Invariant($" and {violated.Length - MostNamed} more") : "";
        return $"infeasible in a local search, which is no proof; still violated: {string.Join(", ", named)}{more}";
    }
}
