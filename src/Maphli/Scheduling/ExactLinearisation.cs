using Maphli.Cases;
using Maphli.Networks;

namespace Maphli.Scheduling;

/// <summary>
/// Sequential quadratic programming: each tangent comes with its curve's own curvature, priced at what its output was
/// last worth. Only the diagonal is kept, and only where it is convex, so each round is a separable convex problem.
/// </summary>
/// <remarks>
/// A turbine is inefficient at low discharge, so being off is always a local optimum, and so is running well. The
/// first rounds therefore use each curve's concave hull, whose optimum tells which turbines should run. After them, a
/// flow that turns back is held more stiffly each time, which is a trust region of its own.
/// </remarks>
internal sealed class ExactLinearisation(CaseData hydroCase, bool startsFromSchedule) : ILinearisation
{
    /// <summary>Half of the promised 1e-5, since the errors at several buses can add up on one line.</summary>
    private const double Tolerance = 5e-6;

    private const double CostTolerance = 1e-7;

    /// <summary>From this round on every flow is held ever more stiffly, so that the rounds must end.</summary>
    private const int Patience = 25;

    private const int HullRounds = 3;

    /// <summary>The share of a wrong-way curvature that is kept with its sign turned, to keep steps short.</summary>
    private const double MirroredShare = 0.1;

    private readonly int hullRounds = startsFromSchedule ? 0 : HullRounds;
    private readonly Track[][] tracks = Series.Of(
        hydroCase.Machines.Length, hydroCase.Intervals.Length, (_, _) => default(Track));
    private double lastCost = double.NaN;
    private double leastWorth;
    private int round;

    public int MostRounds => 200;

    public Tangent[][] First(OperatingPoint[][] start, double typicalPrice)
    {
        leastWorth = 0.01 * typicalPrice;
        return Touch((k, t) => (start[k][t], typicalPrice * hydroCase.Intervals[t].Hours));
    }

    public Tangent[][]? Next(Replay latest)
    {
        bool isSettled = Math.Abs(latest.Cost - lastCost) <= CostTolerance * (Math.Abs(latest.Cost) + leastWorth);
        if (hydroCase.Machines.Length == 0 || (latest.Mismatch <= Tolerance && isSettled)) return null;
        lastCost = latest.Cost;
        round = round + 1;
        return Touch((k, t) => (latest.Dispatch.PointOf(hydroCase, k, t), latest.Dispatch.OutputWorths[k][t]));
    }

    private Tangent[][] Touch(Func<int, int, (OperatingPoint Point, double Worth)> stateAt) =>
        Series.Of(tracks.Length, hydroCase.Intervals.Length, (k, t) =>
        {
            var (machine, (point, worth)) = (hydroCase.Machines[k], stateAt(k, t));
            var slice = machine.Curve.At(point.Start, point.End);
            var tangent = Tangent.At(machine, point, slice);
            double knee = slice.Output.BestChordEnd(machine.MinFlow, machine.MaxFlow);
            double bend = -worth * slice.Output.CurvatureAt(point.Flow);
            double size = Math.Max(Math.Abs(worth), leastWorth * hydroCase.Intervals[t].Hours);
            double natural = size * NaturalCurvature(machine, slice.Output);
            double damping = round > hullRounds
                ? tracks[k][t].Follow(point.Flow, machine.MaxFlow)
                : tracks[k][t].Reset(point.Flow);
            if (round > Patience) damping += 0.01 * Math.Pow(1.5, round - Patience);
            if (round < hullRounds && point.Flow < knee)
            {
                (tangent, bend) = (tangent with { Output = Chord(machine, point, slice, knee) }, 0);
            }

            var reservoir = hydroCase.Reservoirs[machine.Reservoir];
            double range = Math.Max(reservoir.Volume.Max - reservoir.Volume.Min, 1e-6);
            double volumeBend = Math.Max(0, -worth * slice.ByVolumeTwice.At(point.Flow));
            double volumeDamping = round > Patience ? damping * size * Math.Abs(tangent.Output.ByEnd) / range : 0;
            return tangent with
            {
                Stiffness = (Math.Max(bend, -MirroredShare * bend) + (damping * natural), volumeBend + volumeDamping),
            };
        });

    /// <summary>The curvature that would bend the curve by its whole height over its range of flows.</summary>
    private static double NaturalCurvature(Machine machine, Cubic output) => machine.MaxFlow > 0
        ? Math.Abs(output.At(machine.MaxFlow) - output.At(0)) / (machine.MaxFlow * machine.MaxFlow)
            + Math.Abs(output.CurvatureAt(machine.MaxFlow) / 4)
        : 0;

    /// <summary>The hull below the knee: the machine runs at the knee for part of the interval.</summary>
    private static Plane Chord(Machine machine, OperatingPoint point, CurveSlice slice, double knee)
    {
        double least = machine.MinFlow, share = (point.Flow - least) / (knee - least);
        double slope = (slice.Output.At(knee) - slice.Output.At(least)) / (knee - least);
        return Plane.Through(point, Mix(slice.Output), Mix(slice.ByStart), Mix(slice.ByEnd), slope);

        double Mix(Cubic cubic) => ((1 - share) * cubic.At(least)) + (share * cubic.At(knee));
    }

    /// <summary>The last move of one flow, and the damping that its turns have earned.</summary>
    private record struct Track(double Flow, double Move, double Damping)
    {
        public double Reset(double flow)
        {
            this = new Track(flow, 0, 0);
            return 0;
        }

        public double Follow(double flow, double range)
        {
            double move = flow - Flow;
            bool swings = move * Move < 0 && Math.Abs(move) > Math.Max(0.5 * Math.Abs(Move), 1e-4 * range);
            this = new Track(flow, move, swings ? (3 * Damping) + 0.3 : 0.5 * Damping);
            return Damping;
        }
    }
}
