using Noxcb.Engine.Problems;
using Noxcb.Engine.Units;
using Noxcb.Engine.Verification;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// Drops the bounds that lie far beyond the other data of their part. They nearly always stand for infinity, and a
/// method that started from one, or took one for a supply, would drown every real flow in its rounding.
/// </summary>
internal sealed class FarBoundRelaxation : ITransform
{
    /// <summary>A bound is far at this many times the size of its part's data.</summary>
    private const double Distance = 1e6;

    private readonly Model whole;

    private FarBoundRelaxation(Model whole, Model relaxed)
    {
        this.whole = whole;
        Model = relaxed;
    }

    public Model Model { get; }

    /// <summary>Null if no bound is far.</summary>
    public static FarBoundRelaxation? Of(Model model)
    {
        // The user's code is promised flows within their bounds.
        if (model.UserObjectives.Length > 0) return null;
        var units = MatrixUnits.Of(model);
        var sizes = DataSizes.Of(model, units);
        if (!Array.Exists(sizes, data => data.Largest > Distance * data.Size)) return null;

        // A bound of ordinary size may fence in a function's domain, however small the other data are.
        double least = model.Expressions.Length > 0 ? Distance : 0;
        return new FarBoundRelaxation(model, new Model(model)
        {
            Lower = Relax(model.Lower, -1, units.OfArc),
            Upper = Relax(model.Upper, 1, units.OfArc),
            RowLower = Relax(model.RowLower, -1, row => units.OfConstraint(model.NodeCount + row)),
            RowUpper = Relax(model.RowUpper, 1, row => units.OfConstraint(model.NodeCount + row)),
        });

        double[] Relax(double[] bounds, double side, Func<int, Measure> measureOf) => [.. bounds.Select((bound, item) =>
        {
            var (part, unit) = measureOf(item);
            bool isFar = side * bound > Math.Max(least, Distance * sizes[part].Size * unit);
            return isFar ? side * double.PositiveInfinity : bound;
        })];
    }

    public Checkpoint Apply(Checkpoint point) => point;

    public Outcome Undo(Outcome outcome) => outcome;

    /// <summary>Whether an outcome without the far bounds is also one with them.</summary>
    public bool CarriesOver(Outcome outcome) => outcome.Ending switch
    {
        Ending.Infeasible or Ending.Stopped or Ending.CutOff => true,
        Ending.Optimal or Ending.Partial => MeetsBounds(outcome.Point.Flows),
        Ending.Unbounded => Verifier.CheckUnbounded(whole, outcome.Ray, outcome.Point.Flows).Holds,
        _ => false,
    };

    private static bool MeetsDropped(double[] values, double[] bounds, double[] relaxed, double side) =>
        Enumerable.Range(0, values.Length).All(k => bounds[k] == relaxed[k] || side * values[k] <= side * bounds[k]);

    private bool MeetsBounds(double[] flows)
    {
        double[] totals = new Activity(whole, flows).Totals[whole.NodeCount..];
        return MeetsDropped(flows, whole.Lower, Model.Lower, -1) && MeetsDropped(flows, whole.Upper, Model.Upper, 1)
            && MeetsDropped(totals, whole.RowLower, Model.RowLower, -1)
            && MeetsDropped(totals, whole.RowUpper, Model.RowUpper, 1);
    }
}
