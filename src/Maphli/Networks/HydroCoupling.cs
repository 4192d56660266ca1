using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>
/// Ties the water to the power. Each plant's output is an arc, which a side row equates with its machines' curves
/// (9.14). The reserves (9.27) and the machines' least outputs are side rows on the same curves.
/// </summary>
internal sealed class HydroCoupling
{
    private readonly CaseData hydroCase;
    private readonly Ledger ledger;
    private readonly Draft draft;
    private readonly int[][] reserveSlacks;
    private readonly int[][] floorSlacks;
    private readonly int[][] spares;

    /// <summary>
    /// By reserve: the plants that hold it, by reservoir if it needs water, and then with an arc per interval.
    /// </summary>
    private readonly (int[] Plants, int[]? Arcs)[][] holders;

    public HydroCoupling(CaseData hydroCase, WaterNetwork water, GridNetwork grid, Ledger ledger, Draft draft)
    {
        this.hydroCase = hydroCase;
        this.ledger = ledger;
        this.draft = draft;
        var machines = hydroCase.Machines;
        var reserves = hydroCase.Reserves;
        var count = hydroCase.Intervals.Length;
        Plants = ListPlants();
        Outputs = Series.Of(Plants.Length, count, (k, t) => hydroCase.IsHydroOnly
            ? AddSale(Plants[k].First, t)
            : draft.AddArc(
                Draft.Sink, grid.NodeOf(Plants[k].First.Bus, t), double.NegativeInfinity, double.PositiveInfinity));
        spares = Series.Of(Plants.Length, count, (k, t) => AddSpare(Plants[k].First, t));
        reserveSlacks = Series.Of(reserves.Length, count, (k, t) => AddSlack(Breach.Reserve, reserves[k].Name, t));
        floorSlacks = Series.Of(
            machines.Length, count, (k, t) => HasFloor(k, t) ? AddSlack(Breach.MinOutput, machines[k].Name, t) : -1);
        holders = Array.ConvertAll(reserves, reserve => ListHolders(reserve, water));
        foreach (int k in TurbinePlants)
        {
            for (int t = 0; t < count; t++)
            {
                ledger.AddOutput(PlantKind.Turbine, Plants[k].Machines[0], t, Affine.Of(Outputs[k][t]));
            }
        }
    }

    /// <summary>The turbines, or the pumps, of one bus that no row tells apart. Those on planes are in none.</summary>
    public Plant[] Plants { get; }

    public int[][] Outputs { get; }

    private IEnumerable<int> TurbinePlants => Enumerable.Range(0, Plants.Length).Where(k => !Plants[k].First.IsPump);

    /// <param name="row">The writer.</param>
    /// <param name="addQuantity">Adds a quantity of a machine in an interval to the row that is being written.</param>
    public CouplingRows WriteRows(RowWriter row, Action<int, int, Quantity> addQuantity)
    {
        var machines = hydroCase.Machines;
        var count = hydroCase.Intervals.Length;
        var plantRows = Series.Of(Plants.Length, count, (plant, t) =>
        {
            if (spares[plant][t] >= 0) AddHeadroom(plant, t).Add(spares[plant][t], -1).End(0, 0);
            foreach (int machine in Plants[plant].Machines) addQuantity(machine, t, Quantity.Output);
            return row.Add(Outputs[plant][t], -1).End(0, 0);
        });
        var floorRows = Series.Of(machines.Length, count, (machine, t) =>
        {
            if (!HasFloor(machine, t)) return -1;
            addQuantity(machine, t, Quantity.Output);
            return row.Add(floorSlacks[machine][t], 1).End(machines[machine].At(t).MinOutput, double.PositiveInfinity);
        });
        return new CouplingRows(plantRows, floorRows, Series.Of(hydroCase.Reserves.Length, count, WriteReserve));

        RowWriter AddHeadroom(int plant, int t)
        {
            row.Add(Outputs[plant][t], -1);
            foreach (int machine in Plants[plant].Machines) addQuantity(machine, t, Quantity.Capacity);
            return row;
        }

        int WriteReserve(int index, int t)
        {
            var reserve = hydroCase.Reserves[index];
            foreach (var (plants, arcs) in holders[index].Where(holder => holder.Arcs is not null))
            {
                foreach (int plant in plants) AddHeadroom(plant, t);
                row.Add(arcs![t], -1).End(0, double.PositiveInfinity);
            }

            row.Add(ledger.HeldOf(index, t));
            foreach (int plant in holders[index].Where(holder => holder.Arcs is null).SelectMany(
                holder => holder.Plants))
            {
                if (reserve.IsUp) AddHeadroom(plant, t);
                else row.Add(Outputs[plant][t], 1);
            }

            return row.Add(reserveSlacks[index][t], 1).End(
                hydroCase.RequirementOf(reserve, t), double.PositiveInfinity);
        }
    }

    /// <summary>Limits all turbines together, with those on planes.</summary>
    public void AddHydroMax(Affine[][] outputsOnPlanes)
    {
        foreach (var (t, interval) in hydroCase.Intervals.Index().Where(
            interval => double.IsFinite(interval.Item.HydroMax)))
        {
            var outputs = TurbinePlants.Select(plant => Affine.Of(Outputs[plant][t])).Concat(
                outputsOnPlanes.Select(series => series[t]));
            int row = draft.AddRow(Affine.Sum(outputs), double.NegativeInfinity, interval.HydroMax);
            draft.NamedRows.Add(("hydro_max", t, row));
            draft.AddTerm(row, AddSlack(Breach.HydroMax, "", t), -1);
        }
    }

    private bool HasFloor(int machine, int interval) =>
        !hydroCase.Machines[machine].IsOnPlanes && double.IsFinite(hydroCase.Machines[machine].At(interval).MinOutput);

    private Plant[] ListPlants()
    {
        bool byReservoir = hydroCase.IsHydroOnly || Array.Exists(hydroCase.Reserves, reserve => reserve.NeedsWater);
        return
        [
            .. from machine in hydroCase.Machines.Index()
               where !machine.Item.IsOnPlanes
               let groups = string.Concat(
                   hydroCase.Groups.Select(set => set.Plants.Contains((PlantKind.Turbine, machine.Index))))
               let reservoir = byReservoir ? machine.Item.Reservoir : 0
               group machine.Index by (machine.Item.Bus, reservoir, machine.Item.IsPump, groups) into plant
               select new Plant([.. plant], hydroCase.Machines[plant.First()]),
        ];
    }

    private (int[] Plants, int[]? Arcs)[] ListHolders(ReserveData reserve, WaterNetwork water)
    {
        int[] admitted =
            [.. TurbinePlants.Where(plant => reserve.Admits(PlantKind.Turbine, Plants[plant].Machines[0]))];
        if (!reserve.NeedsWater) return [(admitted, null)];
        return
        [
            .. from plants in admitted.GroupBy(plant => Plants[plant].First.Reservoir)
               select (plants.ToArray(), hydroCase.Intervals.Select((_, t) => AddBacked(plants.Key, t)).ToArray()),
        ];

        // A tangent's headroom can be negative, so this arc has no lower bound.
        int AddBacked(int reservoir, int t)
        {
            int arc = draft.AddArc(Draft.Sink, Draft.Sink, double.NegativeInfinity, double.PositiveInfinity);
            water.RequireBacking(reserve, reservoir, t, Affine.Of(arc));
            ledger.AddReserve(reserve, t, Affine.Of(arc));
            return arc;
        }
    }

    private int AddSlack(Breach breach, string subject, int interval) =>
        draft.AddSlack(Leeway.Linearised, Draft.Sink, Draft.Sink, breach, subject, interval);

    /// <summary>(8.12b) and (8.12c).</summary>
    private int AddSale(Machine machine, int interval)
    {
        var span = hydroCase.Intervals[interval];
        var (linear, square) = machine.IsPump ? default : hydroCase.Reservoirs[machine.Reservoir].Loss;
        int arc = draft.AddArc(
            Draft.Sink, Draft.Sink, double.NegativeInfinity, double.PositiveInfinity,
            span.Hours * (linear - span.Price));
        draft.AddProduct(arc, arc, span.Hours * square);
        return arc;
    }

    /// <summary>The spare capacity that earns the bonus (8.12d), or −1.</summary>
    private int AddSpare(Machine machine, int interval)
    {
        var (most, decay) = hydroCase.Reservoirs[machine.Reservoir].Bonus;
        if (most == 0 || machine.IsPump) return -1;
        int arc = draft.AddArc(Draft.Sink, Draft.Sink, double.NegativeInfinity, double.PositiveInfinity);
        double worth = most * hydroCase.Intervals[interval].Hours;
        draft.Functions.Add(arc, spare => LostBonus(worth, decay, spare));
        return arc;
    }

    /// <summary>
    /// worth · exp(−decay · spare). A tangent can pass the capacity, and there the exponential goes on as a parabola,
    /// which cannot overflow.
    /// </summary>
    private static (double Value, double Slope, double Curvature) LostBonus(double worth, double decay, double spare)
    {
        double size = worth * Math.Exp(-decay * Math.Max(0, spare));
        double over = decay * Math.Min(0, spare);
        return (size * (1 - over + (over * over / 2)), decay * size * (over - 1), decay * decay * size);
    }

    public sealed record Plant(int[] Machines, Machine First);
}

/// <summary>The side rows of one linearisation, by plant, machine (or −1) and reserve.</summary>
internal sealed record CouplingRows(int[][] Plants, int[][] Floors, int[][] Reserves);
