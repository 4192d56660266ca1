using Maphli.Cases;
using static System.FormattableString;

namespace Maphli.Building;

/// <summary>Checks the pumps, and that none makes energy with the turbines that its water comes back through.</summary>
internal sealed class PumpAssembler(WaterAssembler water, Machine[] turbines)
{
    /// <summary>A pump's power is divided by its efficiency.</summary>
    private const double LeastEfficiency = 0.01;

    /// <summary>A head is greatest at one of this many volumes, or nearly so.</summary>
    private const int HeadSamples = 16;

    public Machine Assemble(string name, Pump pump, ItemCheck check, GridAssembler grid)
    {
        int reservoir = water.Names.Find(check, "reservoir", pump.Reservoir);
        int source = pump.Source is null
            ? water.Reservoirs[reservoir].Downstream
            : water.Names.Find(check, "source", pump.Source);
        if (source == reservoir) check.Warn("Its source is the reservoir that it fills.");
        int[] course = ListCourse(reservoir, source);
        OutputCurve curve = (pump.Efficiency, pump.MwPerFlow) switch
        {
            ( >= LeastEfficiency and <= 1 and double efficiency, null) => new HeadCurve(
                water.HeadOf(reservoir) + new Polynomial(course.Skip(1).Sum(FindGreatestHead)),
                [-1 / efficiency, 0, 0, 0, 0, 0]),
            (not null, null) =>
                throw check.Fault("The efficiency is not from 0.01 to 1.", "Give a share, such as 0.85."),
            (null, double power) => new QuadraticCurve([0, 0, -check.NonNegative("mw_per_flow", power), 0, 0, 0]),
            _ => throw check.Fault("The pump needs an efficiency or a mw_per_flow.", "Fill in exactly one."),
        };
        int bus = pump.Bus is null ? water.BusOf(reservoir) : grid.BusOf(check, pump.Bus);
        var machine = new Machine(name, reservoir, bus, curve, 0, check.NonNegative("q_max", pump.QMax))
        {
            IsPump = true,
            Source = source,
        };
        double spent = -YieldOf(machine), regained = course.Sum(FindGreatestYield);
        if (machine.MaxFlow > 0 && regained > spent)
        {
            check.Warn(Invariant(
                $"It takes {spent:G3} MW per m³/s that give {regained:G3} on the way back, which makes energy."));
        }

        return machine;
    }

    /// <summary>
    /// The reservoirs that pumped water leaves on its way back to the source. It may never get there.
    /// </summary>
    private int[] ListCourse(int reservoir, int source)
    {
        var course = new List<int>();
        for (int at = reservoir; at != source; at = water.Reservoirs[at].Downstream)
        {
            if (at < 0) return [];
            course.Add(at);
        }

        return [.. course];
    }

    /// <summary>A reservoir that gives no head has at least the one that its turbines' output proves.</summary>
    private double FindGreatestHead(int reservoir)
    {
        if (!water.HasHead(reservoir)) return FindGreatestYield(reservoir) / HeadCurve.MegawattsPerFlowAndHead;
        var (least, most) = water.Reservoirs[reservoir].Volume;
        var head = water.HeadOf(reservoir);
        return Enumerable.Range(0, HeadSamples + 1).Max(k => head.At(least + ((most - least) * k / HeadSamples)));
    }

    private double FindGreatestYield(int reservoir) =>
        turbines.Where(turbine => turbine.Reservoir == reservoir).Select(YieldOf).Append(0).Max();

    /// <summary>The MW that each m³/s adds, at the start volume and the best efficiency.</summary>
    private double YieldOf(Machine machine)
    {
        double volume = water.Reservoirs[machine.Reservoir].StartVolume;
        var output = machine.Curve.At(new OperatingPoint(volume, volume, 0)).Output;
        double knee = output.BestChordEnd(0, machine.MaxFlow);
        return knee > 0 ? (output.At(knee) - output.At(0)) / knee : output.SlopeAt(0);
    }
}
