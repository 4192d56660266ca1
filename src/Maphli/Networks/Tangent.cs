using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>A quantity of a machine in one interval, as a linear function of its flow and volumes (8.9).</summary>
internal readonly record struct Plane(double Constant, double ByStart, double ByEnd, double ByFlow)
{
    public static Plane Through(OperatingPoint point, double value, double byStart, double byEnd, double byFlow) =>
        new(value - (byStart * point.Start) - (byEnd * point.End) - (byFlow * point.Flow), byStart, byEnd, byFlow);

    public double At(OperatingPoint point) =>
        Constant + (ByStart * point.Start) + (ByEnd * point.End) + (ByFlow * point.Flow);
}

/// <summary>A machine's output and capacity, linearised at a point.</summary>
internal readonly record struct Tangent(OperatingPoint Point, Plane Output, Plane Capacity)
{
    /// <summary>The second derivatives of a cost for leaving the point, by the flow and by the end volume.</summary>
    public (double Flow, double Volume) Stiffness { get; init; }

    public static Tangent At(Machine machine, OperatingPoint point, CurveSlice slice)
    {
        // The capacity's own flow is a maximum, so its change adds nothing to the derivatives.
        double flow = point.Flow, peak = slice.Output.Peak(machine.MaxFlow);
        return new Tangent(
            point,
            Plane.Through(
                point, slice.Output.At(flow), slice.ByStart.At(flow), slice.ByEnd.At(flow), slice.Output.SlopeAt(flow)),
            Plane.Through(point, slice.Output.At(peak), slice.ByStart.At(peak), slice.ByEnd.At(peak), 0));
    }
}
