using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>The machines' true outputs and capacities as functions in side rows, with exact derivatives.</summary>
/// <remarks>
/// Either is a function F(g, q) of a level g and the flow q. The level is one of the two volumes and the release, and
/// those and the flow are linear in the arcs, so the chain rule has two short steps.
/// </remarks>
internal sealed class CurveRows(CaseData hydroCase, WaterNetwork water) : IRowFunctionsWithHessian
{
    private readonly OrderedDictionary<(int Machine, int Interval), Site> sites = [];

    public IReadOnlyList<(int Row, int Arc)> JacobianPattern =>
    [
        .. from site in sites.Values from use in site.Uses from input in site.Inputs select (use.Row, input.Arc),
    ];

    public IReadOnlyList<(int First, int Second)> HessianPattern =>
    [
        .. sites.Values.SelectMany(site => site.Inputs.SelectMany(
            (first, k) => site.Inputs.Take(k + 1).Select(second => (first.Arc, second.Arc)))),
    ];

    public void Add(int row, int machine, int interval, Quantity quantity)
    {
        if (!sites.TryGetValue((machine, interval), out var site))
        {
            sites.Add((machine, interval), site = new Site(
                hydroCase.Machines[machine].At(interval), ListInputs(machine, interval)));
        }

        site.Uses.Add((row, quantity));
    }

    public void Evaluate(ReadOnlySpan<double> flows, Span<double> values, Span<double> jacobian)
    {
        int place = 0;
        foreach (var site in sites.Values)
        {
            var (slice, flow) = SliceAt(site, flows);
            foreach (var (row, quantity) in site.Uses)
            {
                var partials = Partials.Of(quantity, slice, flow, site.Machine.MaxFlow);
                values[row] += partials.Value;
                foreach (var input in site.Inputs)
                {
                    jacobian[place++] =
                        (partials.ByLevel * input.SlopeOf(slice.Level)) + (partials.ByFlow * input.Flow);
                }
            }
        }
    }

    public void EvaluateHessian(ReadOnlySpan<double> flows, ReadOnlySpan<double> weights, Span<double> values)
    {
        int start = 0;
        foreach (var site in sites.Values)
        {
            var (slice, flow) = SliceAt(site, flows);
            var inputs = site.Inputs;
            foreach (var (row, quantity) in site.Uses)
            {
                if (weights[row] == 0) continue;
                var partials = Partials.Of(quantity, slice, flow, site.Machine.MaxFlow);
                for (int i = 0, place = start; i < inputs.Length; i++)
                {
                    for (int j = 0; j <= i; j++)
                    {
                        values[place++] += weights[row] * partials.CurvatureBy(inputs[i], inputs[j], slice.Level);
                    }
                }
            }

            start += inputs.Length * (inputs.Length + 1) / 2;
        }
    }

    private (CurveSlice Slice, double Flow) SliceAt(Site site, ReadOnlySpan<double> flows)
    {
        double start = hydroCase.Reservoirs[site.Machine.Reservoir].StartVolume, end = start, release = 0, flow = 0;
        foreach (var input in site.Inputs)
        {
            start += input.Start * flows[input.Arc];
            end += input.End * flows[input.Arc];
            release += input.Release * flows[input.Arc];
            flow += input.Flow * flows[input.Arc];
        }

        return (site.Machine.Curve.At(new OperatingPoint(start, end, flow) { Release = release }), flow);
    }

    private Input[] ListInputs(int machine, int interval)
    {
        int reservoir = hydroCase.Machines[machine].Reservoir, own = water.Machines[machine][interval];
        double perHour = 1 / hydroCase.Intervals[interval].Hours;
        int[] storage = water.Storage[reservoir], released = water.TailraceArcs(reservoir, interval);
        List<Input> inputs =
        [
            new(own) { Flow = perHour, Release = released.Contains(own) ? perHour : 0 },
            new(storage[interval]) { End = Water.VolumePerFlowHour },
            .. released.Where(arc => arc != own).Select(arc => new Input(arc) { Release = perHour }),
        ];
        if (interval > 0) inputs.Add(new Input(storage[interval - 1]) { Start = Water.VolumePerFlowHour });
        return [.. inputs];
    }

    /// <summary>A machine in one interval, with the arcs that it depends on and the rows that it counts in.</summary>
    private sealed record Site(Machine Machine, Input[] Inputs)
    {
        public List<(int Row, Quantity Quantity)> Uses { get; } = [];
    }

    /// <summary>An arc, and what a unit of its flow adds to each part of the operating point.</summary>
    private readonly record struct Input(int Arc, double Start = 0, double End = 0, double Release = 0, double Flow = 0)
    {
        public double SlopeOf(Level level) =>
            (level.ByStart * Start) + (level.ByEnd * End) + (level.ByRelease * Release);

        public double CurvatureOf(Level level, Input other) =>
            (level.ByStartTwice * Start * other.Start) + (level.ByEndTwice * End * other.End)
            + (level.ByStartAndEnd * ((Start * other.End) + (End * other.Start)))
            + (level.ByReleaseTwice * Release * other.Release);
    }

    /// <summary>F and its derivatives by the level and the flow.</summary>
    private readonly record struct Partials(
        double Value, double ByLevel, double ByLevelTwice, double ByFlow = 0, double ByBoth = 0, double ByFlowTwice = 0)
    {
        public static Partials Of(Quantity quantity, in CurveSlice slice, double flow, double mostFlow)
        {
            if (quantity == Quantity.Capacity) flow = slice.Output.Peak(mostFlow);
            var partials = new Partials(slice.Output.At(flow), slice.ByLevel.At(flow), slice.ByLevelTwice.At(flow));
            double byBoth = slice.ByLevel.SlopeAt(flow), byFlowTwice = slice.Output.CurvatureAt(flow);
            if (quantity == Quantity.Output)
            {
                double byFlow = slice.Output.SlopeAt(flow);
                return partials with { ByFlow = byFlow, ByBoth = byBoth, ByFlowTwice = byFlowTwice };
            }

            // A peak between the limits moves with the level, which adds to the curvature but not to the slope.
            bool moves = flow > 0 && flow < mostFlow && byFlowTwice < 0;
            return partials with { ByLevelTwice = partials.ByLevelTwice - (moves ? byBoth * byBoth / byFlowTwice : 0) };
        }

        public double CurvatureBy(Input one, Input other, Level level)
        {
            double first = one.SlopeOf(level), second = other.SlopeOf(level);
            return (ByLevelTwice * first * second) + (ByLevel * one.CurvatureOf(level, other))
                + (ByBoth * ((first * other.Flow) + (one.Flow * second))) + (ByFlowTwice * one.Flow * other.Flow);
        }
    }
}
