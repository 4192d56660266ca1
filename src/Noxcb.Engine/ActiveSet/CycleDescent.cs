using System.Runtime.InteropServices;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Opens phase 2 where commodities meet only in their totals and the objective is separable, as in traffic equilibrium.
/// There a column of Z is one cycle of one tree and its totals, so a Newton step along it costs just that cycle. Sweeps
/// of such steps settle the many thousands of pivots for which a whole direction each would be too dear. Like phase 0
/// they ignore the other rows, and the totals' bounds too; phase 1 then restores those.
/// </summary>
internal sealed class CycleDescent : IRunningPhase
{
    /// <summary>Stop after this many sweeps in which the steepest slope has not fallen by half.</summary>
    private const int Patience = 200;

    private readonly Problem problem;
    private readonly Tally tally;
    private readonly Totals totals;
    private readonly WorkingObjective objective;
    private readonly Outcome start;
    private readonly int[] curved;
    private readonly ParentForest forest;
    private readonly (int[] Nodes, int[] Arcs)[] parts;
    private readonly double[] flows, slopes, curvatures, prices;
    private readonly bool[] isBasic;
    private readonly Func<int, double> slopeOf;
    private long workSinceEvaluation;

    private CycleDescent(Totals totals, WorkingObjective objective, Outcome start, int[] curved, Tally tally)
    {
        this.tally = tally;
        problem = totals.Problem;
        this.totals = totals;
        this.objective = objective;
        this.start = start;
        this.curved = curved;
        flows = problem.NewVector();
        slopes = problem.NewVector();
        curvatures = problem.NewVector();
        start.Point.Flows.CopyTo(flows, 0);
        forest = new ParentForest(problem, start.Point);
        prices = new double[problem.NodeCount];
        isBasic = Array.ConvertAll(start.Point.ArcStates, state => state == VariableState.Basic);
        parts = ListParts();
        slopeOf = SlopeOf;
    }

    /// <summary>Returns null if the model is not of this kind.</summary>
    public static Outcome? TryRun(Totals totals, WorkingObjective objective, Outcome start, Budget budget)
    {
        if (objective.IsLinear || objective.ListCurvedArcs() is not { } curved) return null;
        var descent = new CycleDescent(totals, objective, start, curved, budget.Tally);
        if (descent.parts.Length < 2 || double.IsNaN(objective.Evaluate(descent.flows, descent.slopes))) return null;
        objective.EvaluateHessian(objective.CreateHessian());
        budget.Begin(SolvePhase.Phase2, descent);
        descent.Run(budget);
        budget.End();
        return descent.Snapshot() with { Ending = budget.IsSpent ? Ending.Stopped : Ending.Partial };
    }

    public SolveProgress Describe() => new()
    {
        Objective = objective.Evaluate(flows, problem.NewVector()),
        ActiveRows = problem.RowCount - start.Point.RowStates.Count(VariableState.Basic),
        Superbasics = Enumerable.Range(0, problem.ArcCount).Count(arc => StateOf(arc) == VariableState.Superbasic),
    };

    public Outcome Snapshot() => start with
    {
        Ending = Ending.Stopped,
        Point = new Checkpoint(
            flows[..problem.ArcCount],
            [.. Enumerable.Range(0, problem.ArcCount).Select(StateOf)],
            Array.ConvertAll(
                forest.Links, arc => arc == ParentForest.None ? VariableState.Basic : VariableState.AtLower),
            start.Point.RowStates),
    };

    private void Run(Budget budget)
    {
        double record = double.PositiveInfinity;
        for (int sweep = 0, lastRecord = 0; sweep < lastRecord + Patience && budget.AllowAnotherIteration(); sweep++)
        {
            Evaluate();
            double tolerance = 0.3 * problem.Options.OptimalityTolerance * TypicalSlope(), steepest = 0;
            foreach (var (nodes, arcs) in parts)
            {
                if (workSinceEvaluation > curved.Length) Evaluate();
                steepest = Math.Max(steepest, Sweep(nodes, arcs, tolerance));
            }

            if (!(steepest > tolerance)) break;
            if (steepest < record / 2) (record, lastRecord) = (steepest, sweep);
        }
    }

    /// <summary>Steps along each cycle that the prices favour, and returns the steepest slope among them.</summary>
    private double Sweep(int[] nodes, int[] arcs, double tolerance)
    {
        forest.Price(nodes, slopeOf, prices);
        double steepest = 0;
        foreach (int arc in arcs)
        {
            if (isBasic[arc]) continue;
            double slope = SlopeOf(arc) - prices[problem.Tails[arc]] + prices[problem.Heads[arc]];
            if (Math.Abs(slope) <= tolerance || RoomOf(arc, -slope) <= 0) continue;
            steepest = Math.Max(steepest, Math.Abs(slope));
            if (forest.Trace(arc)) Step(arc);
            else Exchange(arc, byHead: true, ParentForest.None);
        }

        return steepest;
    }

    private void Step(int arc)
    {
        var cycle = CollectionsMarshal.AsSpan(forest.Cycle);
        double slope = SlopeOf(arc), curvature = CurvatureOf(arc);
        foreach (var (node, sign, _) in cycle)
        {
            slope = slope + (sign * SlopeOf(forest.Links[node]));
            curvature = curvature + CurvatureOf(forest.Links[node]);
        }

        double direction = slope < 0 ? 1 : -1;
        double length = Math.Min(Math.Abs(slope) / Math.Max(curvature, 0), RoomOf(arc, direction));
        if (!(length > 0)) return;
        int blocking = -1;
        for (int k = 0; k < cycle.Length; k++)
        {
            double room = RoomOf(forest.Links[cycle[k].Node], direction * cycle[k].Sign);
            if (room < length) (length, blocking) = (Math.Max(room, 0), k);
        }

        if (double.IsInfinity(length)) return;
        if (length > 0) MoveRound(arc, direction * length);
        if (blocking >= 0) Exchange(arc, cycle[blocking].IsAboveHead, cycle[blocking].Node);
    }

    private void MoveRound(int arc, double change)
    {
        Move(arc, change);
        foreach (var (node, sign, _) in forest.Cycle) Move(forest.Links[node], sign * change);
        workSinceEvaluation += 10 * forest.Cycle.Count;
    }

    /// <summary>Between evaluations, the slopes follow the quadratic model.</summary>
    private void Move(int arc, double change)
    {
        int total = totals.TotalOf[arc];
        flows[arc] = Math.Clamp(flows[arc] + change, problem.Lower[arc], problem.Upper[arc]);
        slopes[arc] += change * curvatures[arc];
        flows[total] += change * totals.Shares[arc];
        slopes[total] += change * totals.Shares[arc] * curvatures[total];
    }

    private void Exchange(int entering, bool byHead, int top)
    {
        if (top != ParentForest.None) isBasic[forest.Links[top]] = false;
        isBasic[entering] = true;
        forest.Rehang(entering, byHead, top);
        tally[Counted.Phase2Pivots]++;
    }

    private void Evaluate()
    {
        objective.EvaluateCurved(curved, flows, slopes, curvatures);
        workSinceEvaluation = 0;
    }

    private double TypicalSlope()
    {
        double weighted = 0, total = problem.FlowScale;
        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            weighted = weighted + Math.Abs(flows[arc] * slopes[arc]);
            total = total + Math.Abs(flows[arc]);
        }

        return weighted / total;
    }

    private double SlopeOf(int arc) => slopes[arc] + (totals.Shares[arc] * slopes[totals.TotalOf[arc]]);

    private double CurvatureOf(int arc) =>
        curvatures[arc] + (totals.Shares[arc] * totals.Shares[arc] * curvatures[totals.TotalOf[arc]]);

    private double RoomOf(int arc, double direction) =>
        direction > 0 ? problem.Upper[arc] - flows[arc] : flows[arc] - problem.Lower[arc];

    private VariableState StateOf(int arc) => isBasic[arc] ? VariableState.Basic
        : flows[arc] == problem.Lower[arc] ? VariableState.AtLower
        : flows[arc] == problem.Upper[arc] ? VariableState.AtUpper
        : VariableState.Superbasic;

    private (int[], int[])[] ListParts()
    {
        var sets = new DisjointSets(problem.NodeCount);
        int[] arcs = [.. Enumerable.Range(0, problem.ArcCount).Where(arc => problem.Tails[arc] != problem.Heads[arc])];
        foreach (int arc in arcs) sets.Join(problem.Tails[arc], problem.Heads[arc]);
        var nodes = Enumerable.Range(0, problem.NodeCount).ToLookup(sets.Find);
        return
        [
            .. arcs.GroupBy(arc => sets.Find(problem.Tails[arc]))
                .Select(part => (nodes[part.Key].ToArray(), part.ToArray())),
        ];
    }
}
