using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>
/// Ties the water to the power. Each plant's output is an arc, which a side row equates with its machines' curves
/// (9.14). The reserves (9.27) and the machines' least outputs are side rows on the same curves.
/// </summary>
internal sealed class HydroCoupling
{
    private readonly CaseData hydroCase;
    private readonly ThermalNetwork thermal;
    private readonly Draft draft;
    private readonly int[][] reserveSlacks;
    private readonly int[][] floorSlacks;
    private readonly int[][] spares;

    public HydroCoupling(CaseData hydroCase, GridNetwork grid, ThermalNetwork thermal, Draft draft)
    {
        this.hydroCase = hydroCase;
        this.thermal = thermal;
        this.draft = draft;
        var machines = hydroCase.Machines;
        var reserves = hydroCase.Reserves;
        var count = hydroCase.Intervals.Length;
        Plants =
        [
            .. Enumerable.Range(0, machines.Length)
                .GroupBy(k => (hydroCase.IsHydroOnly ? machines[k].Reservoir : machines[k].Bus, machines[k].IsPump))
                .Select(group => new Plant([.. group], machines[group.First()])),
        ];
        Outputs = Series.Of(Plants.Length, count, (k, t) => hydroCase.IsHydroOnly
            ? AddSale(Plants[k].First, t)
            : draft.AddArc(
                Draft.Sink, grid.Buses[Plants[k].First.Bus][t], double.NegativeInfinity, double.PositiveInfinity));
        spares = Series.Of(Plants.Length, count, (k, t) => AddSpare(Plants[k].First, t));
        reserveSlacks = Series.Of(reserves.Length, count, (k, t) => AddSlack(Breach.Reserve, reserves[k].Name, t));
        floorSlacks = Series.Of(machines.Length, count, (k, t) =>
            double.IsFinite(machines[k].MinOutput) ? AddSlack(Breach.MinOutput, machines[k].Name, t) : -1);
        for (int interval = 0; interval < count; interval++) AddHydroMax(interval);
    }

    /// <summary>The turbines, or the pumps, of one bus; in the hydro-only model, of one reservoir.</summary>
    public Plant[] Plants { get; }

    public int[][] Outputs { get; }

    private IEnumerable<int> TurbinePlants => Enumerable.Range(0, Plants.Length).Where(k => !Plants[k].First.IsPump);

    public CouplingRows WriteRows(RowWriter row)
    {
        var machines = hydroCase.Machines;
        var count = hydroCase.Intervals.Length;
        var plantRows = Series.Of(Plants.Length, count, (plant, t) =>
        {
            if (spares[plant][t] >= 0)
            {
                foreach (int machine in Plants[plant].Machines) row.Add(machine, t, Quantity.Capacity);
                row.Add(Outputs[plant][t], -1).Add(spares[plant][t], -1).End(0, 0);
            }

            foreach (int machine in Plants[plant].Machines) row.Add(machine, t, Quantity.Output);
            return row.Add(Outputs[plant][t], -1).End(0, 0);
        });
        var floorRows = Series.Of(machines.Length, count, (machine, t) => double.IsFinite(machines[machine].MinOutput)
            ? row.Add(machine, t, Quantity.Output).Add(floorSlacks[machine][t], 1)
                .End(machines[machine].MinOutput, double.PositiveInfinity)
            : -1);
        var reserveRows = Series.Of(
            hydroCase.Reserves.Length, count, (reserve, t) => AddReserve(row, reserve, t));
        return new CouplingRows(plantRows, floorRows, reserveRows);
    }

    private int AddReserve(RowWriter row, int index, int interval)
    {
        var reserve = hydroCase.Reserves[index];
        foreach (int arc in thermal.ReserveArcs[index][interval]) row.Add(arc, 1);
        foreach (int plant in TurbinePlants)
        {
            row.Add(Outputs[plant][interval], reserve.IsUp ? -1 : 1);
            if (!reserve.IsUp) continue;
            foreach (int machine in Plants[plant].Machines) row.Add(machine, interval, Quantity.Capacity);
        }

        return row.Add(reserveSlacks[index][interval], 1)
            .End(hydroCase.RequirementOf(reserve, interval), double.PositiveInfinity);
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

    private void AddHydroMax(int interval)
    {
        if (double.IsInfinity(hydroCase.Intervals[interval].HydroMax)) return;
        int row = draft.AddRow(double.NegativeInfinity, hydroCase.Intervals[interval].HydroMax);
        foreach (int plant in TurbinePlants) draft.AddTerm(row, Outputs[plant][interval], 1);
        draft.AddTerm(row, AddSlack(Breach.HydroMax, "", interval), -1);
    }

    public sealed record Plant(int[] Machines, Machine First);
}

/// <summary>The side rows of one linearisation, by plant, machine (or −1) and reserve.</summary>
internal sealed record CouplingRows(int[][] Plants, int[][] Floors, int[][] Reserves);
