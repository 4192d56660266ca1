using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Follows a direction to the minimum of the quadratic model, bending at each bound instead of stopping there.
/// A superbasic variable that reaches a bound stays on it. A basic one leaves the basis, and the direction is
/// projected so that it stays too. One direction can so settle many variables.
/// </summary>
internal sealed class BentPath(BasicSolution solution, NullSpace space, LocalModel model, QuasiNewton quasiNewton)
{
    private const double SmallestRate = 1e-10;

    /// <summary>
    /// The share of the largest pivot that another must have to be preferred for lying further from its bounds.
    /// </summary>
    private const double PivotShare = 0.3;

    private readonly double[] modelGradient = solution.Problem.NewVector();
    private readonly double[] row = space.NewVector();
    private readonly WorkVector column = solution.Basis.NewVector();
    private readonly int arcCount = solution.Problem.ArcCount;
    private readonly double tolerance = solution.Problem.PrimalTolerance;
    /// <summary>The reduced direction: to be set before following it, and changed on the way.</summary>
    public double[] Direction { get; } = space.NewVector();

    /// <summary>How much a change to each entry of the direction costs, when it has to be projected.</summary>
    public double[] Weights { get; } = space.NewVector();

    /// <summary>The variables that reached a bound on the last path.</summary>
    public List<int> Stopped { get; } = [];

    /// <summary>The multiple of the direction that the last stretch covered.</summary>
    public double Length { get; private set; }

    /// <summary>
    /// Moves the solution along the path. Returns false if the model falls without end along the null space's step.
    /// </summary>
    public bool Follow()
    {
        Stopped.Clear();
        Array.Copy(model.Gradient, modelGradient, arcCount);
        double linearChange = 0;
        Length = 0;
        while (StopSuperbasics())
        {
            space.Expand(Direction.AsSpan(0, space.Size));
            var step = space.Step.AsSpan(0, arcCount);
            double slope = Dense.Dot(step, modelGradient);
            if (!(slope < 0)) break;
            var blocking = FindBlocking();
            if (blocking is not { Step: 0 })
            {
                double curvature = space.MeasureCurvature(), best = curvature > 0
                    ? -slope / curvature
                    : double.PositiveInfinity;
                if (!model.IsExact) best = Math.Min(best, TrustedLength(step));
                if (blocking?.Step > best) blocking = null;
                if (blocking is null && IsLevel(step, slope)) break;
                Length = blocking?.Step ?? best;
                if (double.IsInfinity(Length)) return false;

                // The line search needs the whole move to be a direction of descent.
                linearChange += Length * Dense.Dot(step, model.Gradient);
                if (linearChange >= 0 && !model.IsExact) break;
                Dense.AddScaled(space.Step, Length, solution.Values);
                Dense.AddScaled(space.CurvedStep.AsSpan(0, arcCount), Length, modelGradient);
            }

            if (blocking is not { } stop || !Bend(stop)) break;
            if (Length > 0 && solution.Problem.Options.LineSearch == LineSearchRule.Bertsekas) break;
        }

        return true;
    }

    /// <summary>Along a flat ray, a slope that is only rounding would carry the flows away without end.</summary>
    private bool IsLevel(ReadOnlySpan<double> step, double slope) =>
        -slope <= 1e-14 * Dense.LargestMagnitude(step) * Dense.LargestMagnitude(model.Gradient);

    /// <summary>A model that is not the objective is followed to at most a hundred times the size of the flows.
    /// </summary>
    private double TrustedLength(ReadOnlySpan<double> step) =>
        100 * (solution.Problem.FlowScale + Dense.LargestMagnitude(model.Center.AsSpan(0, arcCount)))
            / Dense.LargestMagnitude(step);

    /// <summary>
    /// Holds the superbasics that the direction presses against a bound. Returns whether any are left.
    /// </summary>
    private bool StopSuperbasics()
    {
        for (int k = space.Size - 1; k >= 0; k--)
        {
            int variable = solution.Superbasics[k];
            if (Direction[k] != 0 && RoomOf(variable, Direction[k]) <= 1e-3 * tolerance) StopSuperbasic(k);
        }

        return space.Size > 0;
    }

    private Blocking? FindBlocking()
    {
        var superbasics = space.Superbasics;
        var direction = Direction.AsSpan(0, superbasics.Length);
        double shortest = double.MaxValue;
        int first = -1;
        for (int k = 0; k < direction.Length; k++)
        {
            double room = RoomOf(superbasics[k], direction[k]), speed = Math.Abs(direction[k]);

            // A variable that stands still blocks nothing, even if rounding has left it just outside its bound.
            if (speed > 0 && room < shortest * speed) (shortest, first) = (room / speed, k);
        }

        double smallestRate = SmallestRate * Dense.LargestMagnitude(direction);
        return PrimalRatioTest.FindBlocking(solution, space.BasicStep, 1, shortest, smallestRate)
            ?? (first < 0 ? null : new Blocking(superbasics[first], shortest, BoundAhead(direction[first])));
    }

    /// <summary>Returns whether the path can go on.</summary>
    private bool Bend(Blocking blocking)
    {
        if (solution.States[blocking.Variable] == VariableState.Superbasic)
        {
            StopSuperbasic(solution.Superbasics.IndexOf(blocking.Variable));
            return true;
        }

        solution.Tally[Counted.Phase2Pivots]++;
        if (blocking.Step == 0) solution.Tally[Counted.DegeneratePivots]++;
        var entries = row.AsSpan(0, space.Size);
        space.SolveRow(blocking.Variable, entries);
        Project(entries);
        int index = ChooseEntering(entries), entering = solution.Superbasics[index];
        solution.Basis.SolveColumn(entering, column);
        quasiNewton.Exchange(index, entries);
        Forget(index);
        solution.Exchange(entering, blocking.Variable, blocking.Bound, entries[index]);
        Stopped.Add(blocking.Variable);
        return !solution.Basis.WantsFactorisation;
    }

    /// <summary>The least weighted change that makes the direction orthogonal to the row.</summary>
    private void Project(ReadOnlySpan<double> entries)
    {
        double norm = 0;
        for (int k = 0; k < entries.Length; k++) norm += entries[k] * entries[k] / Weights[k];
        double factor = Dense.Dot(entries, Direction) / norm;
        for (int k = 0; k < entries.Length; k++) Direction[k] -= factor * entries[k] / Weights[k];
    }

    /// <summary>
    /// A large pivot keeps the basis well conditioned, and room to move keeps it from blocking again soon.
    /// </summary>
    private int ChooseEntering(ReadOnlySpan<double> entries)
    {
        double least = PivotShare * Dense.LargestMagnitude(entries), bestScore = -1;
        int best = 0;
        for (int k = 0; k < entries.Length; k++)
        {
            if (Math.Abs(entries[k]) < least) continue;
            int variable = solution.Superbasics[k];
            double room = Math.Min(-solution.Violation(variable), Tolerances.FarBound);
            double score = Math.Abs(entries[k])
                * (Math.Max(room, 0) + (RoomOf(variable, Direction[k]) > tolerance ? tolerance : 1e-3 * tolerance));
            if (score > bestScore) (best, bestScore) = (k, score);
        }

        return best;
    }

    private void StopSuperbasic(int index)
    {
        int variable = solution.Superbasics[index];
        var bound = BoundAhead(Direction[index]);
        quasiNewton.Remove(index);
        Forget(index);
        solution.SetState(variable, bound);
        Stopped.Add(variable);
    }

    private void Forget(int index)
    {
        Array.Copy(Direction, index + 1, Direction, index, space.Size - index - 1);
        Array.Copy(Weights, index + 1, Weights, index, space.Size - index - 1);
    }

    private double RoomOf(int variable, double rate) =>
        rate > 0
            ? solution.Upper.At(variable) - solution.Values.At(variable)
            : solution.Values.At(variable) - solution.Lower.At(variable);

    private static VariableState BoundAhead(double rate) => rate > 0 ? VariableState.AtUpper : VariableState.AtLower;
}
