using Maphli.Cases;

namespace Maphli.Physics;

/// <summary>
/// Planes that lie above, or below, a machine's curve wherever it can be in one interval. A plane's slopes are chosen
/// to fit, and its constant is then the curve's greatest excess over them.
/// </summary>
/// <remarks>
/// That excess is exact in the flow, in which the curve is a polynomial. In the volumes and the release it is taken on
/// a lattice, with a margin of twice the largest second difference over 8, which bounds what lies between the points.
/// </remarks>
internal sealed class Envelope
{
    private const int Steps = 4, Slopes = 8;

    private readonly Machine machine;
    private readonly (double Min, double Max) start;
    private readonly (double Min, double Max) end;
    private readonly int[] sizes;
    private readonly List<(int[] Place, OperatingPoint Point, Polynomial Output)> lattice = [];
    private readonly CurveSlice middle;

    public Envelope(Machine machine, (double Min, double Max) start, (double Min, double Max) end, double mostRelease)
    {
        this.machine = machine;
        this.start = start;
        this.end = end;
        bool hasTailrace = machine.Curve is HeadCurve { Tailrace.IsZero: false };
        sizes = [start.Min < start.Max ? Steps + 1 : 1, Steps + 1, hasTailrace ? (2 * Steps) + 1 : 1];
        for (int index = 0; index < sizes[0] * sizes[1] * sizes[2]; index++)
        {
            int[] place = [index / (sizes[1] * sizes[2]), index / sizes[2] % sizes[1], index % sizes[2]];
            var point = new OperatingPoint(Between(start, place[0], Steps), Between(end, place[1], Steps), 0)
            {
                Release = Between((0, mostRelease), place[2], 2 * Steps),
            };
            lattice.Add((place, point, machine.Curve.At(point).Output));
        }

        middle = machine.Curve.At(new OperatingPoint(Between(start, 1, 2), Between(end, 1, 2), 0));
    }

    /// <summary>Planes above the output for a sign of 1, and below it for −1.</summary>
    public IEnumerable<Bound> BoundOutput(int sign)
    {
        // Each touches the hull, on this side, of the curve in the middle of the volumes.
        var curve = sign * middle.Output;
        double least = machine.MinFlow, most = machine.MaxFlow, knee = curve.BestChordEnd(least, most);
        double chord = knee > least ? (curve.At(knee) - curve.At(least)) / (knee - least) : curve.SlopeAt(least);
        yield return Fit(sign, sign * chord, least);
        yield return Fit(sign, sign * chord, knee);
        yield return Fit(sign, sign * (chord + (Math.Abs(chord) / 2)), least);
        for (int step = 1; step <= Slopes && knee < most; step++)
        {
            double flow = Between((knee, most), step, Slopes);
            yield return Fit(sign, middle.Output.SlopeAt(flow), flow);
        }
    }

    /// <summary>A plane above the most that the machine could give.</summary>
    public Bound BoundCapacity() => Fit(1, 0, middle.Output.Peak(machine.MaxFlow), leastFlow: 0);

    private static double Between((double Min, double Max) range, int step, int steps) =>
        range.Min + ((range.Max - range.Min) * step / steps);

    private Bound Fit(int sign, double byFlow, double flow) => Fit(sign, byFlow, flow, machine.MinFlow);

    private Bound Fit(int sign, double byFlow, double flow, double leastFlow)
    {
        double byLevel = middle.ByLevel.At(flow);
        double byStart = start.Min < start.Max ? byLevel * middle.Level.ByStart : 0;
        double byEnd = end.Min < end.Max ? byLevel * middle.Level.ByEnd : 0, excess = double.NegativeInfinity;
        foreach (var (_, point, output) in lattice)
        {
            var over = sign * (output + new Polynomial(-(byStart * point.Start) - (byEnd * point.End), -byFlow));
            excess = Math.Max(excess, over.At(over.Peak(leastFlow, machine.MaxFlow)));
        }

        return new Bound(sign * (excess + MeasureMargin(sign)), byStart, byEnd, byFlow);
    }

    /// <summary>Only a curve that bends away from the plane can rise above it between two points.</summary>
    private double MeasureMargin(int sign)
    {
        double margin = 0;
        for (int axis = 2, stride = 1; axis >= 0; stride *= sizes[axis--])
        {
            double bend = 0;
            for (int k = 0; k < lattice.Count; k++)
            {
                if (lattice[k].Place[axis] == 0 || lattice[k].Place[axis] == sizes[axis] - 1) continue;
                var difference =
                    sign * ((2 * lattice[k].Output) + (-1 * (lattice[k - stride].Output + lattice[k + stride].Output)));
                bend = Math.Max(bend, difference.At(difference.Peak(machine.MaxFlow)));
            }

            margin += 2 * bend / 8;
        }

        return margin;
    }

    /// <summary>A plane over the volumes at both ends of the interval, and the flow.</summary>
    public readonly record struct Bound(double Constant, double ByStart, double ByEnd, double ByFlow);
}
