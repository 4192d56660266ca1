using Maphli.Cases;
using Maphli.Physics;
using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>
/// Stands in for the machines' curves in a relaxation. An output, or a capacity, is an arc between planes that enclose
/// its curve, so every true schedule is among the solutions.
/// </summary>
internal sealed class Envelopes(CaseData hydroCase)
{
    private readonly Reachable reachable = new(hydroCase);
    private readonly Dictionary<(int Machine, int Interval), (Plane[] Above, Plane[] Below, Plane Capacity)> planes =
        [];

    /// <summary>Adds the arcs and their rows, and returns what stands for each machine's quantities.</summary>
    public Action<int, int, Quantity> AddTo(ModelBuilder builder, RowWriter row)
    {
        var outputs = Series.Of(hydroCase.Machines.Length, hydroCase.Intervals.Length, (k, t) =>
        {
            if (hydroCase.Machines[k].Curve.IsLinear) return -1;
            int arc = builder.AddArc(Draft.Sink, Draft.Sink, double.NegativeInfinity, double.PositiveInfinity, 0);
            foreach (var plane in PlanesOf(k, t).Above)
            {
                row.Add(k, t, plane).Add(arc, -1).End(0, double.PositiveInfinity);
            }

            foreach (var plane in PlanesOf(k, t).Below)
            {
                row.Add(k, t, plane).Add(arc, -1).End(double.NegativeInfinity, 0);
            }

            return arc;
        });
        return (k, t, quantity) =>
        {
            if (outputs[k][t] < 0) row.Add(k, t, ExactTangentOf(k, t).Of(quantity));
            else if (quantity == Quantity.Output) row.Add(outputs[k][t], 1);
            else row.Add(k, t, PlanesOf(k, t).Capacity);
        };
    }

    private Tangent ExactTangentOf(int index, int interval)
    {
        var machine = hydroCase.Machines[index].At(interval);
        return Tangent.At(machine, default, machine.Curve.At(default));
    }

    private (Plane[] Above, Plane[] Below, Plane Capacity) PlanesOf(int index, int interval)
    {
        if (planes.TryGetValue((index, interval), out var known)) return known;
        var machine = hydroCase.Machines[index].At(interval);
        var envelope = new Envelope(
            machine, reachable.VolumeOf(machine.Reservoir, interval - 1),
            reachable.VolumeOf(machine.Reservoir, interval),
            reachable.MostRelease(machine.Reservoir, interval));
        return planes[(index, interval)] = (Side(1), Side(-1), ToPlane(envelope.BoundCapacity()));

        Plane[] Side(int sign) => [.. envelope.BoundOutput(sign).Select(ToPlane).Distinct()];

        static Plane ToPlane(Envelope.Bound bound) =>
            new(bound.Constant, (bound.ByStart, bound.ByEnd, 0), bound.ByFlow);
    }
}
