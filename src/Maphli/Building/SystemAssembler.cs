using Maphli.Cases;

namespace Maphli.Building;

/// <summary>Checks the renewables, the stores and the future cost's cuts.</summary>
internal sealed class SystemAssembler(Assembly assembly, GridAssembler grid)
{
    /// <summary>What a store gives is divided by its efficiency.</summary>
    private const double LeastEfficiency = 0.01;

    private readonly CaseDefinition definition = assembly.Definition;
    private readonly ItemCheck whole = assembly.Whole;

    public RenewableData[] AssembleRenewables()
    {
        var names = new Names("renewable", definition.Renewables.Keys);
        foreach (var (name, series) in definition.Availability)
        {
            names.Find(whole.Of("The availability of", name, series), "name", name);
        }

        return [.. definition.Renewables.Select(plant => Assemble(plant.Key, plant.Value))];
    }

    public StoreData[] AssembleStores() => [.. definition.Storage.Select(store => Assemble(store.Key, store.Value))];

    public CutData[] AssembleCuts()
    {
        var reservoirs = new Names("reservoir", definition.Reservoirs.Keys);
        return [.. definition.Cuts.Select(cut => Assemble(cut.Key, cut.Value, reservoirs))];
    }

    private RenewableData Assemble(string name, Renewable plant)
    {
        var check = whole.Of("Renewable", name, plant);
        if (!definition.Availability.TryGetValue(name, out double[]? series))
        {
            throw check.Fault("The plant has no availability.", "Give it a column in availability.csv.");
        }

        var ofSeries = whole.Of("The availability of", name, series);
        double[] available = ofSeries.NumberSeries(series, assembly.Intervals);
        foreach (var (megawatts, interval) in available.Zip(assembly.Intervals))
        {
            if (megawatts < 0) ofSeries.During(name, interval.Label).NonNegative("availability", megawatts);
        }

        var data = new RenewableData(
            name, grid.BusOf(check, plant.Bus), check.Number("cost", plant.Cost),
            check.NonNegative("p_min", plant.PMin),
            available)
        {
            Technology = plant.Technology,
        };
        return assembly.Variations.Apply(
            "renewables", name, data, (variant, during) => during.NonNegative("p_min", variant.Min),
            ("cost", (item, value) => item with { Cost = value }),
            ("p_min", (item, value) => item with { Min = value }));
    }

    private StoreData Assemble(string name, Store store)
    {
        var check = whole.Of("Store", name, store);
        double most = check.NonNegative("e_max", store.EMax);
        check.RequireOrder("e_start", check.NonNegative("e_start", store.EStart), "e_max", most);
        check.RequireOrder("e_end_min", check.NonNegative("e_end_min", store.EEndMin), "e_max", most);
        var data = new StoreData(name, grid.BusOf(check, store.Bus), most, check.NonNegative("p_max", store.PMax))
        {
            StartEnergy = store.EStart,
            LeastEndEnergy = store.EEndMin,
            Efficiency = (Share("efficiency_in", store.EfficiencyIn), Share("efficiency_out", store.EfficiencyOut)),
        };
        return assembly.Variations.Apply(
            "storage", name, data, (variant, during) => during.NonNegative("p_max", variant.Power),
            ("p_max", (item, value) => item with { Power = value }));

        double Share(string column, double value) => value is >= LeastEfficiency and <= 1
            ? value
            : throw check.Fault($"The {column} is not from 0.01 to 1.", "Give a share, such as 0.92.");
    }

    private CutData Assemble(string name, Cut cut, Names reservoirs)
    {
        var check = whole.Of("Cut", name, cut);
        var slopes = new double[reservoirs.All.Count];
        foreach (var (reservoir, slope) in check.Required("list of slopes", cut.Slopes))
        {
            slopes[reservoirs.Find(check, "reservoir", reservoir)] = check.Number($"slope of {reservoir}", slope);
        }

        return new CutData(name, check.Number("constant", cut.Constant), slopes);
    }
}
