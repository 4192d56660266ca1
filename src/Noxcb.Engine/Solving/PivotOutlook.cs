using Noxcb.Engine.Basis;

namespace Noxcb.Engine.Solving;

/// <summary>What a run of the active set has cost, and what it has yet to.</summary>
internal sealed class PivotOutlook(BasicSolution solution)
{
    /// <summary>The violations are counted after this many pivots, and each time that the pivots double.</summary>
    private const int FirstLook = 32;

    private readonly double workBefore = solution.Basis.Work;
    private long pivots;
    private double workAhead;

    public double WorkDone => solution.Basis.Work - workBefore;

    /// <summary>With a pivot more for each basic variable that was last seen outside its bounds.</summary>
    public double WorkInSight => WorkDone + workAhead;

    public void CountPivot()
    {
        if (++pivots < FirstLook || !long.IsPow2(pivots)) return;
        int violated = solution.Basis.Variables.Take(solution.Basis.End)
            .Count(variable => variable >= 0 && solution.Violation(variable) > solution.Problem.PrimalTolerance);
        workAhead = violated * WorkDone / pivots;
    }
}
