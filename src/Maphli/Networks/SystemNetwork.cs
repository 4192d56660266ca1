using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>The renewables, the stores and the links. Losses are side rows, so the network has no gains.</summary>
internal sealed class SystemNetwork
{
    private readonly CaseData hydroCase;
    private readonly GridNetwork grid;
    private readonly Ledger ledger;
    private readonly Draft draft;

    public SystemNetwork(CaseData hydroCase, GridNetwork grid, Ledger ledger, Draft draft)
    {
        this.hydroCase = hydroCase;
        this.grid = grid;
        this.ledger = ledger;
        this.draft = draft;
        int count = hydroCase.Intervals.Length;
        Renewables = Series.Of(hydroCase.Renewables.Length, count, AddRenewable);
        Stores = [.. Enumerable.Range(0, hydroCase.Stores.Length).Select(AddStore)];
        Links = Series.Of(hydroCase.Links.Length, count, (k, t) => AddLink(hydroCase.Links[k].At(t), t));
    }

    public Affine[][] Renewables { get; }

    public (Affine Charge, Affine Discharge, Affine Energy)[][] Stores { get; }

    public Affine[][] Links { get; }

    private Affine AddRenewable(int index, int interval)
    {
        var plant = hydroCase.Renewables[index].At(interval);
        double most = plant.Available[interval], least = Math.Min(plant.Min, most);
        if (most == 0) return 0;
        double cost = plant.Cost * hydroCase.Intervals[interval].Hours;
        var output = Affine.Of(draft.AddArc(Draft.Sink, grid.NodeOf(plant.Bus, interval), least, most, cost));
        ledger.AddOutput(PlantKind.Renewable, index, interval, output);
        foreach (var reserve in hydroCase.Reserves.Where(reserve => reserve.Admits(PlantKind.Renewable, index)))
        {
            ledger.AddReserve(reserve, interval, reserve.IsUp ? most - output : output - least);
        }

        return output;
    }

    private (Affine, Affine, Affine)[] AddStore(int index)
    {
        var series = new (Affine, Affine, Affine)[hydroCase.Intervals.Length];
        Affine before = hydroCase.Stores[index].StartEnergy;
        for (int t = 0; t < series.Length; t++)
        {
            var store = hydroCase.Stores[index].At(t);
            int bus = grid.NodeOf(store.Bus, t);
            double hours = hydroCase.Intervals[t].Hours, least = t + 1 == series.Length ? store.LeastEndEnergy : 0;
            var charge = Affine.Of(draft.AddArc(bus, Draft.Sink, 0, store.Power));
            var discharge = Affine.Of(draft.AddArc(Draft.Sink, bus, 0, store.Power));
            var energy = Affine.Of(draft.AddArc(Draft.Sink, Draft.Sink, least, store.Capacity));
            var gain = hours * ((store.Efficiency.In * charge) - (1 / store.Efficiency.Out * discharge));
            int row = draft.AddRow(before + gain - energy, 0, 0);
            if (least > 0) draft.Relax(row, 1, Breach.Energy, store.Name, t);
            ledger.AddOutput(PlantKind.Store, index, t, discharge - charge);
            foreach (var reserve in hydroCase.Reserves.Where(reserve => reserve.Admits(PlantKind.Store, index)))
            {
                ledger.AddReserve(reserve, t, AddReserve(store, reserve, hours, discharge - charge, energy));
            }

            series[t] = (charge, discharge, energy);
            before = energy;
        }

        return series;
    }

    /// <summary>
    /// A store's reserve is always backed by its energy or its room: by default, for the whole interval.
    /// </summary>
    private Affine AddReserve(StoreData store, ReserveData reserve, double hours, Affine output, Affine energy)
    {
        var held = Affine.Of(draft.AddArc(Draft.Sink, Draft.Sink, 0, 2 * store.Power));
        draft.Require(held + ((reserve.IsUp ? 1 : -1) * output) - store.Power);
        var backing = reserve.IsUp
            ? store.Efficiency.Out * energy
            : 1 / store.Efficiency.In * (store.Capacity - energy);
        draft.Require(((reserve.Sustain > 0 ? reserve.Sustain : hours) * held) - backing);
        return held;
    }

    private Affine AddLink(LinkData link, int interval)
    {
        int from = grid.NodeOf(link.From, interval), to = grid.NodeOf(link.To, interval);
        double least = link.Min ?? -link.Max, share = link.Loss.Share;
        draft.AddSupply(to, -link.Loss.Constant);
        if (share == 0 || link.HasSignedLoss || least >= 0) return AddFlow(link.To, from, to, least, link.Max);
        var forward = AddFlow(link.To, from, to, 0, Math.Max(0, link.Max));
        return forward - AddFlow(link.From, to, from, Math.Max(0, -link.Max), -least);

        Affine AddFlow(int receivingBus, int tail, int head, double lower, double upper)
        {
            var flow = Affine.Of(draft.AddArc(tail, head, lower, upper));
            grid.Inject(receivingBus, interval, -share * flow);
            return flow;
        }
    }
}
