using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Paths;

/// <summary>
/// What one more unit costs on each link at the total flows. The expressions are evaluated for all links at once, so in
/// between each time follows its own tangent.
/// </summary>
internal sealed class LinkTimes
{
    /// <summary>A tangent is stale once its total has changed by this share.</summary>
    private const double FarChange = 0.1;

    /// <summary>The times are evaluated again after this many moves on stale tangents for each link.</summary>
    private const double MostStaleShare = 0.1;

    private readonly WorkingObjective objective;
    private readonly int[] curved;
    private readonly double[] costs;
    private readonly double[] evaluatedAt;
    private int staleMoves;

    private LinkTimes(WorkingObjective objective, int[] curved, double[] costs)
    {
        this.objective = objective;
        this.curved = curved;
        this.costs = costs;
        Totals = new double[costs.Length];
        Delays = new double[costs.Length];
        Times = new double[costs.Length];
        Curvatures = new double[costs.Length];
        evaluatedAt = new double[costs.Length];
        objective.Evaluate(Totals, Delays);
        objective.EvaluateHessian(objective.CreateHessian());
        Evaluate();
    }

    public double[] Totals { get; }

    /// <summary>The expressions' slopes, as last evaluated.</summary>
    public double[] Delays { get; }

    /// <summary>Each link's cost plus its delay.</summary>
    public double[] Times { get; }

    public double[] Curvatures { get; }

    /// <summary>The value of the objective.</summary>
    public double Value => objective.Evaluate(Totals, new double[costs.Length]) + Dense.Dot(costs, Totals);

    /// <summary>Null unless each expression is of one total, and no time is negative at zero flow.</summary>
    public static LinkTimes? For(LinkObjective links, double[] costs, Tally tally)
    {
        var objective = new WorkingObjective(links.Totals, tally);
        if (objective.ListCurvedArcs() is not { } curved) return null;
        var times = new LinkTimes(objective, curved, costs);
        return Array.TrueForAll(times.Times, time => time >= 0 && double.IsFinite(time)) ? times : null;
    }

    public void Evaluate()
    {
        objective.EvaluateCurved(curved, Totals, Delays, Curvatures);
        for (int link = 0; link < costs.Length; link++) Times[link] = costs[link] + Delays[link];
        Totals.CopyTo(evaluatedAt, 0);
        staleMoves = 0;
    }

    public void EvaluateIfStale()
    {
        if (staleMoves > MostStaleShare * costs.Length) Evaluate();
    }

    /// <summary>
    /// A tangent may run below the link's time at zero flow, and below zero, which no search could take.
    /// </summary>
    public void Move(int link, double change)
    {
        Totals[link] += change;
        Times[link] = double.MaxNative(0, Times[link] + (change * Curvatures[link]));
        staleMoves += Math.Abs(Totals[link] - evaluatedAt[link]) > FarChange * evaluatedAt[link] ? 1 : 0;
    }
}
