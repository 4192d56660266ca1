using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>A quantity of a machine in one interval, as a linear function of its flow and its water (8.9).</summary>
internal readonly record struct Plane(
    double Constant, (double Start, double End, double Release) ByWater, double ByFlow)
{
    public static Plane Through(OperatingPoint point, double value, double byLevel, Level level, double byFlow)
    {
        var slopes = new Plane(0, (byLevel * level.ByStart, byLevel * level.ByEnd, byLevel * level.ByRelease), byFlow);
        return slopes with { Constant = value - slopes.At(point) };
    }

    public Plane Times(double factor) =>
        new(
            factor * Constant, (factor * ByWater.Start, factor * ByWater.End, factor * ByWater.Release),
            factor * ByFlow);

    public double At(OperatingPoint point) => Constant + (ByWater.Start * point.Start) + (ByWater.End * point.End)
        + (ByWater.Release * point.Release) + (ByFlow * point.Flow);
}

/// <summary>What a machine gives, or the most that it could give at the same level.</summary>
internal enum Quantity
{
    Output,
    Capacity,
}

/// <summary>A machine's output and capacity, linearised at a point.</summary>
internal readonly record struct Tangent(OperatingPoint Point, Plane Output, Plane Capacity)
{
    /// <summary>The second derivatives of a cost for leaving the point, by the flow and by the end volume.</summary>
    public (double Flow, double Volume) Stiffness { get; init; }

    /// <summary>A cost for each m³/s that its reservoir spills.</summary>
    public double SpillCost { get; init; }

    public Plane Of(Quantity quantity) => quantity == Quantity.Output ? Output : Capacity;

    /// <summary>Plain tangents, by machine and interval.</summary>
    public static Tangent[][] At(CaseData hydroCase, OperatingPoint[][] points) => Series.Of(
        points.Length, hydroCase.Intervals.Length,
        (k, t) => At(hydroCase.Machines[k].At(t), points[k][t], hydroCase.Machines[k].Curve.At(points[k][t])));

    public static Tangent At(Machine machine, OperatingPoint point, CurveSlice slice)
    {
        // The capacity's own flow is a maximum, so its change adds nothing to the derivatives.
        double flow = point.Flow, peak = slice.Output.Peak(machine.MaxFlow);
        return new Tangent(
            point,
            Plane.Through(
                point, slice.Output.At(flow), slice.ByLevel.At(flow), slice.Level, slice.Output.SlopeAt(flow)),
            Plane.Through(point, slice.Output.At(peak), slice.ByLevel.At(peak), slice.Level, 0));
    }
}
