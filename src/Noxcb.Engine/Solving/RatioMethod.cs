using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;
using static System.FormattableString;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Minimises (c·x + β) / (d·x + γ) by simplex pivots on Pilipchuk's potentials, (11) to (13): the prices of the costs
/// c − f·d, where f is the ratio so far. f is renewed each time those pivots end, which is Dinkelbach's rule and lets
/// them be the network's or the dual simplex's own. A handful of rounds is usual.
/// </summary>
/// <param name="pipeline">Solves each round from the basis and the factors of the last.</param>
/// <param name="context">Holds a model with a fractional cost.</param>
internal sealed class RatioMethod(Pipeline pipeline, SolveContext context)
{
    private const double Rounding = 1e-11;
    private const int MostRounds = 200;

    private readonly Model model = context.Model;
    private readonly double sense = context.Model.Maximizes ? -1 : 1;

    /// <summary>The sign that the denominator has throughout the feasible flows.</summary>
    private double sign;

    /// <summary>Returns null if the objective has other terms too, once the denominator is known to be sound.</summary>
    public Outcome? Run()
    {
        var start = pipeline.Start;
        var first = SolveLinear(start is null ? new double[model.ArcCount] : CostsAt(start.Flows));
        if (first.Ending is not (Ending.Optimal or Ending.Unbounded)) return first;
        sign = Math.Sign(model.DenominatorAt(first.Point.Flows));
        if (CheckDenominator() is { } fault) return fault;
        bool isAlone = model.QuadraticTerms.Length + model.Expressions.Length + model.UserObjectives.Length == 0;
        if (isAlone) return Descend(first.Point);
        pipeline.Start = start;
        return null;
    }

    private Outcome SolveLinear(double[] costs) => pipeline.Solve(context.For(model.WithCosts(costs)));

    private Outcome Descend(Checkpoint point)
    {
        double ratio = RatioAt(point.Flows);
        for (int round = 1; ; round++)
        {
            var next = SolveLinear(CostsFor(ratio));
            point = next.Point;
            if (next.Ending == Ending.Unbounded)
            {
                // Along a ray on which the denominator grows, the ratio only nears a limit.
                double growth = Dense.Dot(model.Denominator, next.Ray);
                if (sign * growth <= Rounding * SumOfTerms(model.Denominator, next.Ray)) return next;
                ratio = Dense.Dot(model.Costs, next.Ray) / growth;
                if (round < MostRounds) continue;
            }

            if (next.Ending != Ending.Optimal) return next;
            double reached = RatioAt(point.Flows), gain = sense * (ratio - reached);
            double noise = Rounding * (SumOfTerms(model.Costs, point.Flows) + Math.Abs(model.Family.First))
                / Math.Abs(model.DenominatorAt(point.Flows));
            if (gain < -1e3 * noise - (1e-8 * Math.Abs(ratio)))
            {
                string reason =
                    Invariant($"the ratio nears {ratio:G9} as flows grow without end, but never reaches it");
                return next with { Ending = Ending.Unattained, Reason = reason };
            }

            if (gain <= noise || round >= MostRounds) return WithPricesOfRatio(next);
            ratio = reached;
        }
    }

    /// <summary>The arcs' bounds usually settle it. Otherwise the denominator is pushed towards zero.</summary>
    private Outcome? CheckDenominator()
    {
        double least = sign * model.Family.Second;
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            double slope = sign * model.Denominator[arc];
            if (slope != 0) least += slope * (slope > 0 ? model.Lower[arc] : model.Upper[arc]);
        }

        if (least > Rounding * Math.Abs(model.Family.Second)) return null;
        var nearest = SolveLinear(Array.ConvertAll(model.Denominator, slope => sign * slope));
        if (nearest.Ending is not (Ending.Optimal or Ending.Unbounded)) return nearest;
        double[] flows = nearest.Point.Flows;
        double size = SumOfTerms(model.Denominator, flows) + Math.Abs(model.Family.Second);
        return nearest.Ending == Ending.Optimal && sign * model.DenominatorAt(flows) > 100 * Rounding * size
            ? null
            : nearest with { Ending = Ending.IllPosed, Reason = "the denominator of the ratio can reach zero" };
    }

    private static double SumOfTerms(double[] coefficients, double[] flows) =>
        coefficients.Zip(flows, (coefficient, flow) => Math.Abs(coefficient * flow)).Sum();

    private double RatioAt(double[] flows) =>
        (Dense.Dot(model.Costs, flows) + model.Family.First) / model.DenominatorAt(flows);

    /// <summary>The costs under which an optimal start needs no pivot.</summary>
    private double[] CostsAt(double[] flows)
    {
        sign = model.DenominatorAt(flows) < 0 ? -1 : 1;
        double ratio = RatioAt(flows);
        return CostsFor(double.IsFinite(ratio) ? ratio : 0);
    }

    private double[] CostsFor(double ratio) => [.. model.Costs.Zip(model.Denominator, (above, below) =>
        Math.Abs(above - (ratio * below)) <= 1e-14 * Math.Abs(above) ? 0 : sense * sign * (above - (ratio * below)))];

    /// <summary>The ratio's gradient is c − f·d over the denominator.</summary>
    private Outcome WithPricesOfRatio(Outcome optimum)
    {
        double below = Math.Abs(model.DenominatorAt(optimum.Point.Flows));
        return optimum with
        {
            NodePrices = Array.ConvertAll(optimum.NodePrices, price => price / below),
            RowPrices = Array.ConvertAll(optimum.RowPrices, price => price / below),
        };
    }
}
