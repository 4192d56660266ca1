using Maphli.Cases;
using Maphli.Physics;

namespace Maphli.Scheduling;

/// <summary>
/// The most that each kind of plant can hold of a reserve in one interval of a schedule, (9.2) and (9.3).
/// </summary>
internal sealed class ReserveCover(CaseData hydroCase, Replay replay, ReserveData reserve, int interval)
{
    public double Thermal => Admitted(PlantKind.Thermal, hydroCase.Units.Length).Sum(OfUnit);

    public double Hydro => HydroFor(reserve.NeedsWater ? reserve.Sustain : 0, countsSpill: false);

    /// <summary>That of the renewables and the stores.</summary>
    public double Other => Admitted(PlantKind.Renewable, hydroCase.Renewables.Length).Sum(OfRenewable)
        + Admitted(PlantKind.Store, hydroCase.Stores.Length).Sum(OfStore);

    /// <summary>The hydro reserve that each reservoir's water can keep up for some hours.</summary>
    public double HydroFor(double hours, bool countsSpill) => hydroCase.Turbines.Sum(plant =>
    {
        double held = OfReservoir(plant);
        if (hours == 0) return held;
        double stored =
            replay.Dispatch.Volumes[plant.Key][interval] - hydroCase.Reservoirs[plant.Key].At(interval).Volume.Min;
        double flow = (stored / (hours * Water.VolumePerFlowHour))
            + (countsSpill ? replay.Dispatch.Spills[plant.Key][interval] : 0);
        return Math.Min(held, WaterBacking.YieldOf(hydroCase, plant.Key, interval) * flow);
    });

    private IEnumerable<int> Admitted(PlantKind kind, int count) =>
        Enumerable.Range(0, count).Where(index => reserve.Admits(kind, index));

    private double OfUnit(int index)
    {
        var unit = hydroCase.Units[index];
        if (unit.States[interval] == State.Off) return 0;
        double hours = hydroCase.HoursOfRampInto(interval);
        return unit.HeldReserve(
            reserve, reserve.IsWithinRamps, unit.IsOn, replay.Dispatch.Thermal[index], interval, hours);
    }

    private double OfReservoir(IGrouping<int, int> plant)
    {
        int[] admitted = [.. plant.Where(k => reserve.Admits(PlantKind.Turbine, k))];
        double output = admitted.Sum(k => replay.Outputs[k][interval]);
        if (!reserve.IsUp) return output;
        var (reservoir, dispatch) = (hydroCase.Reservoirs[plant.Key], replay.Dispatch);
        if (reservoir.Planes.Length == 0 || admitted.Length == 0)
        {
            return admitted.Sum(k => replay.Capacities[k][interval]) - output;
        }

        double discharge = plant.Sum(
            k => admitted.Contains(k) ? hydroCase.Machines[k].At(interval).MaxFlow : dispatch.Flows[k][interval]);
        double most = reservoir.OutputOnPlanes(
            discharge, dispatch.Volumes[plant.Key][interval], dispatch.Spills[plant.Key][interval]);
        return Math.Min(
            admitted.Sum(k => hydroCase.Machines[k].At(interval).MaxOutput) - output,
            most - plant.Sum(k => replay.Outputs[k][interval]));
    }

    private double OfRenewable(int index)
    {
        var plant = hydroCase.Renewables[index].At(interval);
        double output = replay.Dispatch.Renewables[index][interval], most = plant.Available[interval];
        return reserve.IsUp ? most - output : output - Math.Min(plant.Min, most);
    }

    private double OfStore(int index)
    {
        var (store, dispatch) = (hydroCase.Stores[index].At(interval), replay.Dispatch);
        double output = dispatch.Discharges[index][interval] - dispatch.Charges[index][interval];
        double energy = dispatch.Energies[index][interval];
        double hours = reserve.Sustain > 0 ? reserve.Sustain : hydroCase.Intervals[interval].Hours;
        return reserve.IsUp
            ? Math.Min(store.Power - output, store.Efficiency.Out * energy / hours)
            : Math.Min(store.Power + output, (store.Capacity - energy) / (store.Efficiency.In * hours));
    }
}
