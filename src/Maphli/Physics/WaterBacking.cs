using Maphli.Cases;

namespace Maphli.Physics;

/// <summary>What a reservoir's water is good for as reserve.</summary>
internal static class WaterBacking
{
    /// <summary>
    /// The MW that each m³/s gives at the least volume, through its poorest turbine at that one's greatest output.
    /// </summary>
    public static double YieldOf(CaseData hydroCase, int index, int interval)
    {
        var reservoir = hydroCase.Reservoirs[index].At(interval);
        var turbines = hydroCase.Turbines[index].Select(k => hydroCase.Machines[k].At(interval))
            .Where(turbine => turbine.MaxFlow > 0).ToList();
        double volume = reservoir.Volume.Min, flow = turbines.Sum(turbine => turbine.MaxFlow);
        if (turbines.Count == 0) return 0;
        return Math.Max(
            0, reservoir.Planes.Length > 0 ? reservoir.OutputOnPlanes(flow, volume, 0) / flow : turbines.Min(Yield));

        double Yield(Machine turbine)
        {
            var output = turbine.Curve.At(new OperatingPoint(volume, volume, 0)).Output;
            double peak = output.Peak(turbine.MaxFlow);
            return peak > 0 ? (output.At(peak) - output.At(0)) / peak : 0;
        }
    }
}
