using Maphli.Cases;
using Maphli.Networks;

namespace Maphli.Scheduling;

/// <summary>
/// Algorithm A9.1: plain tangents at the last optimum, with fixed capacities, until they err by under 2 %.
/// </summary>
internal sealed class ThesisLinearisation(CaseData hydroCase) : ILinearisation
{
    /// <summary>ε of (9.28), which is about the error of a load forecast.</summary>
    private const double Tolerance = 0.02;

    public int MostRounds => 30;

    public Tangent[][] First(OperatingPoint[][] start, double typicalPrice) => TangentsAt((k, t) => start[k][t]);

    public Tangent[][]? Next(Replay latest) =>
        latest.Mismatch < Tolerance ? null : TangentsAt((k, t) => latest.Dispatch.PointOf(hydroCase, k, t));

    private Tangent[][] TangentsAt(Func<int, int, OperatingPoint> pointAt) =>
        Series.Of(hydroCase.Machines.Length, hydroCase.Intervals.Length, (k, t) =>
        {
            var machine = hydroCase.Machines[k];
            var point = pointAt(k, t);
            var tangent = Tangent.At(machine, point, machine.Curve.At(point.Start, point.End));
            return tangent with { Capacity = new Plane(tangent.Capacity.At(point), 0, 0, 0) };
        });
}
