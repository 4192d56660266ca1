using Noxcb.Engine.Barrier;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Decides between the active set and the barrier by comparing their work. Work is counted from the model's structure,
/// in about a nanosecond's worth, and never timed, so the same input always takes the same path.
/// </summary>
/// <remarks>The constants are least-squares fits to solves of the EIO/UPC collection under three seeds.</remarks>
internal sealed class MethodChoice(Problem problem, WorkingObjective objective, Brake brake)
{
    private double barrierWork = double.NaN;

    /// <summary>The barrier's form of the problem, or null if the barrier cannot take it.</summary>
    public BarrierForm? Form
    {
        get
        {
            if (!double.IsNaN(barrierWork)) return field;
            field = objective.HasHessian && problem.ArcCount > 0
                ? BarrierForm.Analyse(problem, objective, brake)
                : null;
            barrierWork = field is null
                ? double.PositiveInfinity
                : WorkBesideFactor + (18 * field.StepWork);
            return field;
        }
    }

    /// <summary>The forecast for a whole barrier solve.</summary>
    public double BarrierWork => Form is null ? double.PositiveInfinity : barrierWork;

    private double WorkBesideFactor =>
        (objective.IsQuadratic ? 1 : 3) * ((900.0 * problem.FirstRoot) + (100.0 * problem.SideRows.EntryCount) + 1e5);

    /// <summary>Whether a whole barrier solve costs less than this. The factor is analysed only if it might.</summary>
    public bool BarrierCostsLessThan(double work) => work > WorkBesideFactor && Form is not null && work > barrierWork;

    /// <summary>Each violated row takes some pivots, more if rows are long, and they fill the working matrix.</summary>
    public double ForecastActiveSet(double[] flows)
    {
        double violated = Enumerable.Range(0, problem.RowCount).Count(row => IsViolated(row, flows));
        double entries = problem.SideRows.EntryCount;
        double pivots = violated * (10 + Math.Sqrt(entries / Math.Max(1, problem.RowCount)));
        double phase2 = objective.IsLinear ? 0 : problem.NodeCount * (objective.IsQuadratic ? 2 : 6);
        double perPivot = (13.0 * problem.NodeCount) + (1.3 * problem.FirstRoot) + entries
            + (0.2 * violated * violated);
        return (pivots + phase2) * perPivot;
    }

    /// <summary>The work of pivots on a sparse basis.</summary>
    public double WorkOfPivots(long count) => count * (2000 + (0.5 * problem.VariableCount));

    private bool IsViolated(int row, double[] flows)
    {
        double activity = problem.SideRows.Dot(row, flows);
        double excess = Math.Max(
            problem.Lower[problem.ArcCount + row] - activity, activity - problem.Upper[problem.ArcCount + row]);
        return excess > problem.PrimalTolerance;
    }
}
