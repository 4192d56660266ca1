using Noxcb.Engine.Expressions;
using Noxcb.Engine.Kinks;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Looks for a way down from a point that is stationary for the branches in force, but at which other branches are
/// level with them, as at the top of −|x|. For each choice of branches a linear program gives the steepest way.
/// </summary>
internal sealed class BranchSearch(Model model, SideProblems problems, double[] flows, Tie[] ties)
{
    /// <summary>Every choice is tried for up to this many ties. For more, as many choices are drawn by lot.</summary>
    private const int MostTiesInFull = 5;

    /// <summary>A smaller relative fall may be rounding.</summary>
    private const double LeastFall = 1e-10;

    /// <summary>The step is quartered this often, to about 1e-9 of the largest flow.</summary>
    private const int MostSteps = 15;

    /// <summary>Feasible flows with a better objective, or null.</summary>
    public double[]? FindBetter()
    {
        var (value, slopes) = problems.Evaluate(flows);
        double target = value - (LeastFall * Math.Max(1, Math.Abs(value)));
        double distance = Math.Max(1, Dense.LargestMagnitude(flows));
        foreach (var choice in ListChoices().TakeWhile(_ => !problems.IsStopped))
        {
            double[] costs = SlopesOfChange(choice);
            if (!costs.ContainsAnyExcept(0) || !Singularities.AreFinite(costs)) continue;
            if (model.Maximizes) costs = Array.ConvertAll(costs, cost => -cost);
            Dense.AddScaled(slopes, 1, costs);
            var outcome = problems.Solve(SideProblems.Around(model, flows, distance, costs));
            for (int step = 0; step < MostSteps && outcome.Ending == Ending.Optimal; step++)
            {
                double[] trial = problems.Own(SideProblems.Between(flows, outcome.Point.Flows, Math.Pow(4, -step)));
                if (problems.Evaluate(trial).Value is var reached && reached < target && double.IsFinite(reached))
                {
                    return trial;
                }
            }
        }

        return null;
    }

    private IEnumerable<Tie[]> ListChoices()
    {
        var jitter = new Jitter();
        yield return ties;
        for (int bits = 1; bits < (1 << Math.Min(ties.Length, MostTiesInFull)) - 1; bits++)
        {
            yield return
                [.. ties.Where((_, k) => ties.Length > MostTiesInFull ? jitter.Next() < 0.5 : ((bits >> k) & 1) == 1)];
        }
    }

    private double[] SlopesOfChange(Tie[] choice)
    {
        var terms = new TermCollector();
        foreach (var tie in choice) terms.Add(tie.Change);
        var slopes = new double[model.ArcCount];
        var change = new Model(model.WithCosts(new double[model.ArcCount])) { Expressions = terms.ToBatches() };
        new ModelObjective(change).Evaluate(flows, slopes);
        return slopes;
    }
}
