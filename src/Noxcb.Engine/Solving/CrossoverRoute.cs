using Noxcb.Engine.Barrier;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>Takes a point near the optimum to a basis, and decides how long that may take.</summary>
/// <param name="problem">The problem.</param>
/// <param name="isLinear">Whether its objective is.</param>
/// <param name="context">The solve.</param>
/// <param name="finish">Optimises from the guessed basis, given the arcs' slopes.</param>
internal sealed class CrossoverRoute(
    Problem problem, bool isLinear, SolveContext context, Func<BasicSolution, double[], Outcome> finish)
{
    /// <summary>A crossover from an early point may cost this share of the barrier, about what it could save.</summary>
    private const double EarlyShare = 0.4;

    /// <summary>
    /// Once the interior point verifies, a crossover may cost this many times the barrier's forecast, and this much
    /// more. A vertex is worth more than a basis with superbasic variables.
    /// </summary>
    private static readonly (double Multiple, double Extra) LinearAllowance = (10, 1e9), CurvedAllowance = (3, 2e8);

    private Brake Brake => context.Meter.Tally.Brake;

    /// <summary>A crossover that outlasts its share is given up, if the interior point verifies without it.</summary>
    public Outcome Run(INearOptimum point, double barrierWork)
    {
        var interior = new Lazy<Outcome>(() => Crossover.Skip(point, problem));
        var verifies = new Lazy<bool>(() => context.Verifies(interior.Value));
        if (!context.Options.Crossover && point.MayStand && verifies.Value) return interior.Value;
        context.KeepSpare(interior);

        var (multiple, extra) = isLinear ? LinearAllowance : CurvedAllowance;
        return Brake.TryWithin((multiple * barrierWork) + extra, () => Cross(point), () => verifies.Value)
            ?? interior.Value;
    }

    /// <summary>Null if it outlasts its share or fails; the barrier should then go on.</summary>
    public Outcome? TryEarly(INearOptimum point, double barrierWork)
    {
        context.KeepSpare(new Lazy<Outcome>(() => Crossover.Skip(point, problem)));
        var end = Brake.TryWithin(EarlyShare * barrierWork, () => Cross(point));
        return end is { Ending: Ending.Optimal or Ending.Stopped } ? end : null;
    }

    private Outcome Cross(INearOptimum point) => finish(
        Crossover.ToBasis(point, problem, context.NewBudget()), point.Gradient[..problem.ArcCount]);
}
