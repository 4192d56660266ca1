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
/// flow that turns back is held more stiffly each time, which is a trust region of its own, and each plant's discharge
/// goes to the turbines that make most of it.
/// </remarks>
internal sealed class ExactLinearisation(CaseData hydroCase, bool usesHulls, (double Mismatch, double Cost) accuracy)
    : ILinearisation
{
    /// <summary>
    /// The mismatch is half of the promised 1e-5, since the errors at several buses can add up on one line.
    /// </summary>
    public static readonly (double Mismatch, double Cost) FullAccuracy = (5e-6, 1e-7);

    /// <summary>Enough to tell which of two local optima is the better.</summary>
    public static readonly (double Mismatch, double Cost) TrialAccuracy = (5e-6, 1e-4);

    /// <summary>From this round on every flow is held ever more stiffly, so that the rounds must end.</summary>
    private const int Patience = 25;

    private const int HullRounds = 3;

    /// <summary>
    /// An interior point shares a discharge evenly among identical turbines, so they are reloaded at once. A vertex has
    /// parted them already, and its flows first get this many rounds to leave the range of poor efficiency.
    /// </summary>
    private const int RoundsBeforeReload = 3;

    /// <summary>The share of a wrong-way curvature that is kept with its sign turned, to keep steps short.</summary>
    private const double MirroredShare = 0.1;

    /// <summary>The damping added after <see cref="Patience"/> rounds, and its growth in each round.</summary>
    private const double LateDamping = 0.01, LateGrowth = 1.5;

    /// <summary>Damping values output at no less than this share of the typical price, so it always acts.</summary>
    private const double LeastWorthShare = 0.01;

    /// <summary>
    /// An idle turbine's tangent is blind to the tailrace, so a needless spill could drown it for good. In the first
    /// rounds a spill therefore costs this share of what its water would give.
    /// </summary>
    private const double SpillShare = 1e-3;

    /// <summary>In Hm³. It stands in for the range of a reservoir whose volume is fixed.</summary>
    private const double LeastVolumeRange = 1e-6;

    private readonly int hullRounds = usesHulls ? HullRounds : 0;
    private readonly Track[][] tracks = Series.Of(
        hydroCase.Machines.Length, hydroCase.Intervals.Length, (_, _) => default(Track));
    private double lastCost = double.NaN;
    private double leastWorth;
    private int round;

    public int MostRounds => 200;

    public bool BeginsRoughly => usesHulls;

    public bool IsSettled { get; private set; }

    public Tangent[][] First(OperatingPoint[][] start, double typicalPrice)
    {
        leastWorth = LeastWorthShare * typicalPrice;
        return TangentsAt((k, t) => (start[k][t], typicalPrice * hydroCase.Intervals[t].Hours));
    }

    public Tangent[][] Next(Replay latest)
    {
        double allowed = accuracy.Cost * (Math.Abs(latest.Cost) + leastWorth);
        IsSettled = latest.Mismatch <= accuracy.Mismatch && Math.Abs(latest.Cost - lastCost) <= allowed;
        lastCost = latest.Cost;
        round++;
        var points = Array.ConvertAll(latest.Points, series => series.ToArray());
        int wait = usesHulls && latest.Dispatch.IsVertex ? RoundsBeforeReload : 0;
        bool mayReload = (IsSettled || round >= hullRounds + wait) && round <= Patience;
        if (mayReload && Reload(points, latest.Dispatch)) IsSettled = false;
        return TangentsAt((k, t) => (points[k][t], latest.Dispatch.OutputWorths[k][t]));
    }

    /// <summary>
    /// Gives each plant the turbines that make most of its discharge. Returns whether any has changed.
    /// </summary>
    private bool Reload(OperatingPoint[][] points, Dispatch dispatch)
    {
        bool hasChanged = false;
        foreach (int[] plant in hydroCase.Turbines.Select(group => group.ToArray()).Where(plant => plant.Length > 1))
        {
            for (int t = 0; t < hydroCase.Intervals.Length; t++)
            {
                if (!(dispatch.OutputWorths[plant[0]][t] > 0)) continue;
                if (new TurbineLoading(hydroCase, plant, points, t).FindBetter() is not { } flows) continue;
                TurbineLoading.Apply(points, plant, t, flows);
                foreach (int k in plant) tracks[k][t] = new Track(points[k][t].Flow, 0, tracks[k][t].Damping);
                hasChanged = true;
            }
        }

        return hasChanged;
    }

    private Tangent[][] TangentsAt(Func<int, int, (OperatingPoint Point, double Worth)> stateAt) =>
        Series.Of(tracks.Length, hydroCase.Intervals.Length, (k, t) =>
        {
            var (point, worth) = stateAt(k, t);
            double damping = DampingOf(k, t, point.Flow);
            return TangentAt(hydroCase.Machines[k].At(t), hydroCase.Intervals[t].Hours, point, worth, damping);
        });

    /// <summary>Records a flow's move, and returns how much to add to its curvature, in natural curvatures.</summary>
    private double DampingOf(int machine, int interval, double flow)
    {
        ref var track = ref tracks[machine][interval];
        track = round > hullRounds ? track.Follow(flow, hydroCase.Machines[machine].MaxFlow) : new Track(flow, 0, 0);
        double late = round > Patience ? LateDamping * Math.Pow(LateGrowth, round - Patience) : 0;
        return track.Damping + late;
    }

    private Tangent TangentAt(Machine machine, double hours, OperatingPoint point, double worth, double damping)
    {
        var slice = machine.Curve.At(point);
        var tangent = Tangent.At(machine, point, slice);
        double curvature = -worth * slice.Output.CurvatureAt(point.Flow);
        double knee = slice.Output.BestChordEnd(machine.MinFlow, machine.MaxFlow);
        if (round < hullRounds && point.Flow < knee)
        {
            tangent = tangent with { Output = Chord(machine, point, slice, knee) };
            curvature = 0;
        }

        // A plant's turbines mostly move together, and each then lowers the head of all.
        curvature += Math.Max(
            0, -worth * hydroCase.Turbines[machine.Reservoir].Count() * slice.ByReleaseAndFlow(point.Flow));
        double price = Math.Max(Math.Abs(worth), leastWorth * hours);
        double natural = price * NaturalCurvature(machine, slice.Output);
        double byFlow = Math.Max(curvature, -MirroredShare * curvature) + (damping * natural);

        var (least, most) = hydroCase.Reservoirs[machine.Reservoir].Volume;
        double range = Math.Max(most - least, LeastVolumeRange);
        double volumeCurvature = Math.Max(0, -worth * slice.ByVolumeTwice(point.Flow));
        double volumeDamping = round > Patience ? damping * price * Math.Abs(tangent.Output.ByWater.End) / range : 0;
        bool shunsSpill = round < hullRounds && hydroCase.Reservoirs[machine.Reservoir].HasTailrace;
        return tangent with
        {
            Stiffness = (byFlow, volumeCurvature + volumeDamping),
            SpillCost = shunsSpill ? SpillShare * natural * machine.MaxFlow : 0,
        };
    }

    /// <summary>The curvature that would bend the curve by its whole height over its range of flows.</summary>
    private static double NaturalCurvature(Machine machine, Polynomial output) => machine.MaxFlow > 0
        ? Math.Abs(output.At(machine.MaxFlow) - output.At(0)) / (machine.MaxFlow * machine.MaxFlow)
            + Math.Abs(output.CurvatureAt(machine.MaxFlow) / 4)
        : 0;

    /// <summary>The hull below the knee: the machine runs at the knee for part of the interval.</summary>
    private static Plane Chord(Machine machine, OperatingPoint point, CurveSlice slice, double knee)
    {
        double least = machine.MinFlow, share = (point.Flow - least) / (knee - least);
        double slope = (slice.Output.At(knee) - slice.Output.At(least)) / (knee - least);
        return Plane.Through(point, Mix(slice.Output), Mix(slice.ByLevel), slice.Level, slope);

        double Mix(Polynomial curve) => ((1 - share) * curve.At(least)) + (share * curve.At(knee));
    }

    /// <summary>The last move of one flow, and the damping that its turns have earned.</summary>
    private readonly record struct Track(double Flow, double Move, double Damping)
    {
        /// <summary>A swing undoes over this share of the last move, and is over this share of the range.</summary>
        private const double SwingOfMove = 0.5, SwingOfRange = 1e-4;

        /// <summary>A swing multiplies the damping and adds to it. Any other move lets it decay, more slowly.</summary>
        private const double Growth = 3, Increment = 0.3, Decay = 0.5;

        public Track Follow(double flow, double range)
        {
            double move = flow - Flow;
            double leastSwing = Math.Max(SwingOfMove * Math.Abs(Move), SwingOfRange * range);
            bool swings = move * Move < 0 && Math.Abs(move) > leastSwing;
            return new Track(flow, move, swings ? (Growth * Damping) + Increment : Decay * Damping);
        }
    }
}
