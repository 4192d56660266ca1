using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Solves other models on the same network in search of a point, within the limits of the solve that needs one.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="standing">Where it stands, which is its checkpoint meanwhile.</param>
internal sealed class SideProblems(SolveContext context, Outcome standing)
{
    private readonly Model model = context.Model;
    private readonly ModelObjective objective = new(context.Model);
    private readonly SolveContext aside = context.Pin(standing) with
    {
        Notes = new RouteNotes(),
        Options = context.Options with { Method = SolveMethod.Auto, Crossover = true },
    };

    public bool IsStopped => context.Meter.StopReason is not null;

    /// <summary>A start at feasible flows, with every arc that is between its bounds superbasic.</summary>
    public static Checkpoint StartAt(Model model, double[] flows) => new(
        flows,
        [
            .. flows.Select((flow, arc) => flow <= model.Lower[arc] ? VariableState.AtLower
                : flow >= model.Upper[arc] ? VariableState.AtUpper
                : VariableState.Superbasic),
        ],
        Buffers.Filled(model.NodeCount, VariableState.Basic),
        Buffers.Filled(model.RowCount, VariableState.Basic));

    /// <summary>The linear program over the flows that lie within a distance of a feasible point.</summary>
    public static Model Around(Model region, double[] centre, double distance, double[] costs)
    {
        return new Model(region.WithCosts(costs)) { Lower = Shifted(-distance), Upper = Shifted(distance) };

        double[] Shifted(double shift) =>
            [.. centre.Select((flow, arc) => Math.Clamp(flow + shift, region.Lower[arc], region.Upper[arc]))];
    }

    /// <summary>The same constraints, under the weighted squared distance from some flows.</summary>
    public static Model Near(Model region, double[] centre, Func<double, double> weightAt) =>
        new(region.WithCosts(Array.ConvertAll(centre, flow => -2 * weightAt(flow) * flow)))
        {
            QuadraticTerms = [.. centre.Select((flow, arc) => new QuadraticTerm(arc, arc, weightAt(flow)))],
        };

    public static double[] Between(double[] from, double[] to, double share) =>
        [.. from.Zip(to, (start, end) => start + (share * (end - start)))];

    public Outcome Solve(Model other, Checkpoint? start = null)
    {
        context.Meter.CheckClock();
        return IsStopped
            ? standing with { Ending = Ending.Stopped }
            : new Pipeline { Start = start }.Solve(aside.For(other));
    }

    /// <summary>The model's own part of some flows, within its bounds.</summary>
    public double[] Own(double[] flows) => model.Clamp(flows);

    /// <summary>
    /// The value to minimise and its gradient. The value is NaN if it is finite and the gradient is not.
    /// </summary>
    public (double Value, double[] Slopes) Evaluate(double[] flows)
    {
        double sense = model.Maximizes ? -1 : 1;
        var slopes = new double[model.ArcCount];
        double value = sense * objective.Evaluate(Own(flows), slopes);
        bool lacksSlope = double.IsFinite(value) && !Singularities.AreFinite(slopes);
        return (lacksSlope ? double.NaN : value, Array.ConvertAll(slopes, slope => sense * slope));
    }
}
