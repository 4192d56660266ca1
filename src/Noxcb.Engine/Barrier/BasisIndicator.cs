using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// Tells when the barrier's last steps would cost more than the pivots that they save a crossover. The variables that
/// the last step moved on or off a bound stand for those pivots.
/// </summary>
internal sealed class BasisIndicator(Problem problem, WorkingObjective objective)
{
    /// <summary>Above these gaps a guess can be far off and still hardly change. Phase 2 needs flows, too.</summary>
    private const double LinearGap = 1e-3, QuadraticGap = 1e-8;

    /// <summary>About the gap's share of the variables are guessed wrongly, and each may take many pivots.</summary>
    private const double MostDoubts = 4;

    /// <summary>The states are followed from this many times the gap on, which is about a step earlier.</summary>
    private const double Lead = 100;

    // Counted work: of a pivot per variable and per side entry, and of a step's vector loops per variable.
    private const double PivotPerVariable = 5, PivotPerEntry = 1, StepPerVariable = 50;

    private VariableState[]? states;
    private double lastFactorWork;

    /// <param name="point">The point after a step.</param>
    /// <param name="factorWork">The counted work of that step's factor and solves.</param>
    public bool HasSettled(InteriorPoint point, double factorWork)
    {
        // Steps by conjugate gradients differ widely, and the cheap ones are the more usual near the end.
        double stepWork = Math.Min(factorWork, lastFactorWork) + (StepPerVariable * problem.FirstRoot);
        lastFactorWork = factorWork;
        double gap = Math.Min(objective.IsLinear ? LinearGap : QuadraticGap, MostDoubts / problem.FirstRoot);
        if (!(point.GapError < Lead * gap)) return false;
        int changes = CountChanges(point);
        double pivotWork = (PivotPerVariable * problem.FirstRoot) + (PivotPerEntry * problem.SideRows.EntryCount);
        return point.GapError < gap && point.PrimalError < gap && point.DualError < LinearGap
            && changes * pivotWork < stepWork;
    }

    private int CountChanges(InteriorPoint point)
    {
        // No guess holds a basic variable, so at first every state has changed.
        states ??= [.. Enumerable.Repeat(VariableState.Basic, problem.FirstRoot)];
        int changes = 0;
        for (int variable = 0; variable < states.Length; variable++)
        {
            var state = point.StateOf(variable);
            changes += state == states[variable] ? 0 : 1;
            states[variable] = state;
        }

        return changes;
    }
}
