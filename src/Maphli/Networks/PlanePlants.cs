using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>The turbines whose output is any that their reservoir's planes allow.</summary>
internal sealed class PlanePlants
{
    private readonly CaseData hydroCase;
    private readonly WaterNetwork water;
    private readonly Draft draft;

    public PlanePlants(CaseData hydroCase, WaterNetwork water, GridNetwork grid, Ledger ledger, Draft draft)
    {
        this.hydroCase = hydroCase;
        this.water = water;
        this.draft = draft;
        int count = hydroCase.Intervals.Length;
        Outputs = Series.Of(hydroCase.Machines.Length, count, (k, t) => AddOutput(k, t, grid, ledger));
        foreach (var plant in hydroCase.Turbines.Where(plant => hydroCase.Reservoirs[plant.Key].Planes.Length > 0))
        {
            for (int t = 0; t < count; t++)
            {
                var discharge = Affine.Sum(plant.Select(k => water.FlowOf(k, t)));
                AddPlanes(plant.Key, t, Affine.Sum(plant.Select(k => Outputs[k][t])), discharge);
                foreach (var reserve in hydroCase.Reserves)
                {
                    ledger.AddReserve(reserve, t, AddReserve(reserve, plant, t));
                }
            }
        }
    }

    /// <summary>By machine. One that has a curve gives nothing here.</summary>
    public Affine[][] Outputs { get; }

    private Affine AddOutput(int index, int interval, GridNetwork grid, Ledger ledger)
    {
        var machine = hydroCase.Machines[index].At(interval);
        if (!machine.IsOnPlanes) return 0;
        var output = Affine.Of(draft.AddArc(Draft.Sink, grid.NodeOf(machine.Bus, interval), 0, machine.MaxOutput));
        if (machine.MinOutput > 0)
        {
            draft.AddElasticRow(
                output, machine.MinOutput, double.PositiveInfinity, Breach.MinOutput, machine.Name, interval);
        }

        ledger.AddOutput(PlantKind.Turbine, index, interval, output);
        return output;
    }

    private void AddPlanes(int reservoir, int interval, Affine output, Affine discharge)
    {
        var data = hydroCase.Reservoirs[reservoir];
        foreach (var (constant, byFlow, byVolume, bySpill) in data.Planes)
        {
            var most = constant + (byFlow * discharge) + (byVolume * water.VolumeOf(reservoir, interval))
                + (bySpill * water.SpillOf(reservoir, interval));
            draft.AddElasticRow(output - most, double.NegativeInfinity, 0, Breach.Plane, data.Name, interval);
        }
    }

    /// <summary>Upwards it is what the planes allow with the admitted turbines wide open, within their p_max.</summary>
    private Affine AddReserve(ReserveData reserve, IGrouping<int, int> plant, int t)
    {
        int[] admitted = [.. plant.Where(k => reserve.Admits(PlantKind.Turbine, k))];
        var own = Affine.Sum(admitted.Select(k => Outputs[k][t]));
        if (!reserve.IsUp || admitted.Length == 0) return own;
        var held = Affine.Of(draft.AddArc(Draft.Sink, Draft.Sink, 0, double.PositiveInfinity));
        draft.Require(held + own - admitted.Sum(k => hydroCase.Machines[k].At(t).MaxOutput));
        var discharge = Affine.Sum(
            plant.Select(k => admitted.Contains(k) ? hydroCase.Machines[k].At(t).MaxFlow : water.FlowOf(k, t)));
        AddPlanes(plant.Key, t, held + Affine.Sum(plant.Select(k => Outputs[k][t])), discharge);
        water.RequireBacking(reserve, plant.Key, t, held);
        return held;
    }
}
