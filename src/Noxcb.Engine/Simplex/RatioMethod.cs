using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;
using static System.FormattableString;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// Minimises (c·x + β) / (d·x + γ) by simplex pivots on Pilipchuk's potentials, (11) to (13): the prices of the costs
/// c − f·d, where f is the ratio so far. f is renewed each time those pivots end, which is Dinkelbach's rule and lets
/// them be the network's or the dual simplex's own. A handful of rounds is usual.
/// </summary>
/// <param name="model">A model with a fractional cost.</param>
/// <param name="solveLinear">Minimises costs over the model's constraints, from a basis if there is one.</param>
internal sealed class RatioMethod(Model model, Func<double[], Checkpoint?, Candidate> solveLinear)
{
    private const double Rounding = 1e-11;
    private const int MostRounds = 200;

    private readonly double sense = model.Maximizes ? -1 : 1;

    /// <summary>The sign that the denominator has throughout the feasible flows.</summary>
    private double sign;

    /// <summary>Returns null if the objective has other terms too, once the denominator is known to be sound.</summary>
    public Candidate? Run(Checkpoint? start)
    {
        var first = solveLinear(start is null ? new double[model.ArcCount] : CostsAt(start.Flows), start);
        if (first.Status is not (SolveStatus.Optimal or SolveStatus.Unbounded)) return first;
        sign = Math.Sign(Below(first.Point.Flows));
        if (CheckDenominator(first) is { } fault) return fault;
        bool isAlone = model.QuadraticTerms.Length + model.Expressions.Length + model.UserObjectives.Length == 0;
        return isAlone ? Descend(first.Point) : null;
    }

    private Candidate Descend(Checkpoint point)
    {
        double ratio = RatioAt(point.Flows);
        for (int round = 1; ; round++)
        {
            var next = solveLinear(CostsFor(ratio), point);
            point = next.Point;
            if (next.Status == SolveStatus.Unbounded)
            {
                // Along a ray on which the denominator grows, the ratio only nears a limit.
                double growth = Dense.Dot(model.Denominator, next.Ray);
                if (sign * growth <= Rounding * SumOfTerms(model.Denominator, next.Ray)) return next;
                ratio = Dense.Dot(model.Costs, next.Ray) / growth;
                if (round < MostRounds) continue;
            }

            if (next.Status != SolveStatus.Optimal) return next;
            double reached = RatioAt(point.Flows), gain = sense * (ratio - reached);
            double noise = Rounding * (SumOfTerms(model.Costs, point.Flows) + Math.Abs(model.Family.First))
                / Math.Abs(Below(point.Flows));
            if (gain < -1e3 * noise - (1e-8 * Math.Abs(ratio)))
            {
                return Refuse(
                    next, Invariant($"the ratio nears {ratio:G9} as flows grow without end, but never reaches it"));
            }

            if (gain <= noise || round >= MostRounds) return WithPricesOfRatio(next);
            ratio = reached;
        }
    }

    /// <summary>The arcs' bounds usually settle it. Otherwise the denominator is pushed towards zero.</summary>
    private Candidate? CheckDenominator(Candidate feasible)
    {
        double least = sign * model.Family.Second;
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            double slope = sign * model.Denominator[arc];
            if (slope != 0) least += slope * (slope > 0 ? model.Lower[arc] : model.Upper[arc]);
        }

        if (least > Rounding * Math.Abs(model.Family.Second)) return null;
        var nearest = solveLinear(Array.ConvertAll(model.Denominator, slope => sign * slope), feasible.Point);
        if (nearest.Status is not (SolveStatus.Optimal or SolveStatus.Unbounded)) return nearest;
        double[] flows = nearest.Point.Flows;
        double size = SumOfTerms(model.Denominator, flows) + Math.Abs(model.Family.Second);
        return nearest.Status == SolveStatus.Optimal && sign * Below(flows) > 100 * Rounding * size
            ? null
            : Refuse(nearest, "the denominator of the ratio can reach zero") with { IsIllPosed = true };
    }

    private static Candidate Refuse(Candidate at, string reason) =>
        at with { Status = SolveStatus.Numerical, Reason = reason };

    private static double SumOfTerms(double[] coefficients, double[] flows) =>
        coefficients.Zip(flows, (coefficient, flow) => Math.Abs(coefficient * flow)).Sum();

    private double Below(double[] flows) => Dense.Dot(model.Denominator, flows) + model.Family.Second;

    private double RatioAt(double[] flows) => (Dense.Dot(model.Costs, flows) + model.Family.First) / Below(flows);

    /// <summary>The costs under which an optimal start needs no pivot.</summary>
    private double[] CostsAt(double[] flows)
    {
        sign = Below(flows) < 0 ? -1 : 1;
        return CostsFor(RatioAt(flows) is var ratio && double.IsFinite(ratio) ? ratio : 0);
    }

    private double[] CostsFor(double ratio) => [.. model.Costs.Zip(model.Denominator, (above, below) =>
        Math.Abs(above - (ratio * below)) <= 1e-14 * Math.Abs(above) ? 0 : sense * sign * (above - (ratio * below)))];

    /// <summary>The ratio's gradient is c − f·d over the denominator.</summary>
    private Candidate WithPricesOfRatio(Candidate optimum)
    {
        double below = Math.Abs(Below(optimum.Point.Flows));
        return optimum with
        {
            NodePrices = Array.ConvertAll(optimum.NodePrices, price => price / below),
            RowPrices = Array.ConvertAll(optimum.RowPrices, price => price / below),
        };
    }
}
