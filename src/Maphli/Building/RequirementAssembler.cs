using Maphli.Cases;
using Noxcb.Engine.Text;

namespace Maphli.Building;

/// <summary>Checks the groups, the reserves and the emission caps, which all refer to plants.</summary>
internal sealed class RequirementAssembler
{
    private readonly Assembly assembly;
    private readonly GridAssembler grid;
    private readonly CaseData plants;
    private readonly ItemCheck whole;

    /// <param name="assembly">The case.</param>
    /// <param name="grid">Its grid.</param>
    /// <param name="plants">The case with its plants assembled.</param>
    public RequirementAssembler(Assembly assembly, GridAssembler grid, CaseData plants)
    {
        this.assembly = assembly;
        this.grid = grid;
        this.plants = plants;
        whole = assembly.Whole;
        var definition = assembly.Definition;
        Groups = [.. definition.Groups.Select(group => Assemble(group.Key, group.Value))];
        Reserves = [.. definition.Reserves.Select(reserve => Assemble(reserve.Key, reserve.Value))];
        EmissionCaps = [.. definition.Emissions.Select(cap => Assemble(cap.Key, cap.Value))];
    }

    public GroupData[] Groups { get; }

    public ReserveData[] Reserves { get; }

    public EmissionCapData[] EmissionCaps { get; }

    /// <summary>Each plant under its name, and each turbine under its reservoir's too.</summary>
    private ILookup<string, (PlantKind Kind, int Index)> PlantsByName => field ??=
        plants.Units.Select((unit, k) => (unit.Name, Plant: (PlantKind.Thermal, k)))
            .Concat(plants.Renewables.Select((plant, k) => (plant.Name, Plant: (PlantKind.Renewable, k))))
            .Concat(plants.Stores.Select((store, k) => (store.Name, Plant: (PlantKind.Store, k))))
            .Concat(from plant in plants.Turbines
                    from k in plant
                    from name in new[] { plants.Machines[k].Name, plants.Reservoirs[plant.Key].Name }
                    select (Name: name, Plant: (PlantKind.Turbine, k)))
            .ToLookup(entry => entry.Name, entry => entry.Plant, NameComparer.Instance);

    private GroupData Assemble(string name, Group group)
    {
        var check = whole.Of("Group", name, group);
        if (check.Required("list of buses", group.Buses).Count > 0 && !grid.HasGrid)
        {
            throw check.Fault("The group names a bus, and the case has no grid.", "Name its plants instead.");
        }

        int[] buses = [.. group.Buses.Select(bus => grid.BusOf(check.OfPart(bus), bus)).Distinct()];
        HashSet<(PlantKind, int)> members =
        [
            .. check.Required("list of plants", group.Plants).SelectMany(
                plant => FindPlants(check.OfPart(plant), plant)),
            .. from unit in plants.Units.Index()
               where buses.Contains(unit.Item.Bus)
               select (PlantKind.Thermal, unit.Index),
            .. from k in plants.Turbines.SelectMany(plant => plant)
               where buses.Contains(plants.Machines[k].Bus)
               select (PlantKind.Turbine, k),
        ];
        if (members.Count == 0) check.Warn("It has no plants.");
        if (plants.Turbines.FirstOrDefault(plant => SharesCost(plant.Key) && IsSplit(plant)) is { } split)
        {
            throw check.Fault(
                $"The group has only some turbines of {Excerpt.Quote(plants.Reservoirs[split.Key].Name)}, whose loss_2 "
                + "or reserve_bonus is for all of them together.", "Name the reservoir instead.");
        }

        var data = new GroupData(name, members, buses)
        {
            Min = check.LowerBound("p_min", group.PMin),
            Max = check.UpperBound("p_max", group.PMax),
            Price = check.Capacity("price", group.Price),
        };
        Validate(data, check);
        return assembly.Variations.Apply(
            "groups", name, data, Validate, ("p_min", (item, value) => item with { Min = value }),
            ("p_max", (item, value) => item with { Max = value }));

        bool SharesCost(int reservoir) => plants.Reservoirs[reservoir] is not { Loss.Square: 0, Bonus.Most: 0 };

        bool IsSplit(IEnumerable<int> turbines) =>
            turbines.DistinctBy(k => members.Contains((PlantKind.Turbine, k))).Count() > 1;

        static void Validate(GroupData group, ItemCheck check) =>
            check.RequireOrder("p_min", group.Min, "p_max", group.Max);
    }

    private IEnumerable<(PlantKind, int)> FindPlants(ItemCheck check, string name)
    {
        var found = PlantsByName[check.Required("plant", name)];
        return found.DistinctBy(plant => plant.Kind).Count() switch
        {
            1 => found,
            0 => throw check.Fault(
                $"The plant is {Excerpt.Quote(name)}, which is no plant of this case.",
                $"{Spelling.Suggest(name, PlantsByName.Select(plant => plant.Key))}Correct the name, or add it."),
            _ => throw check.Fault($"Two kinds of plant are named {Excerpt.Quote(name)}.", "Rename one."),
        };
    }

    private ReserveData Assemble(string name, Reserve reserve)
    {
        var check = whole.Of("Reserve", name, reserve);
        if (!Enum.IsDefined(reserve.Direction)) throw check.Fault("The direction is unknown.", "Give up or down.");
        bool isUp = reserve.Direction == ReserveDirection.Up;
        if (reserve.WithinRamps && !isUp)
        {
            throw check.Fault("Only an upward reserve can be within_ramps.", "Leave that cell empty.");
        }

        var groups = new Names("group", assembly.Definition.Groups.Keys);
        var data = new ReserveData(
            name, isUp, check.NonNegative("minutes", reserve.Minutes), check.NonNegative("mw", reserve.Mw),
            check.NonNegative("load_share", reserve.LoadShare))
        {
            Group = reserve.Group is null ? null : Groups[groups.Find(check, "group", reserve.Group)],
            Sustain = check.NonNegative("sustain", reserve.Sustain),
            IsWithinRamps = reserve.WithinRamps,
        };
        return assembly.Variations.Apply(
            "reserves", name, data, (variant, during) => during.NonNegative("mw", variant.Megawatts),
            ("mw", (item, value) => item with { Megawatts = value }));
    }

    private EmissionCapData Assemble(string name, EmissionCap cap)
    {
        var check = whole.Of("Emission cap", name, cap);
        int first = cap.First is null ? 0 : FindInterval(check, "first", cap.First);
        int last = cap.Last is null ? assembly.Intervals.Length - 1 : FindInterval(check, "last", cap.Last);
        if (first > last) throw check.Fault("The first interval comes after the last.", "Exchange them.");
        var rates = new Polynomial[plants.Units.Length];
        var names = new Names("thermal unit", assembly.Definition.Thermal.Keys);
        var rated = new HashSet<int>();
        foreach (var (unit, rate) in check.Required("list of rates", cap.Rates))
        {
            Rate(check, unit, new Polynomial(0, check.Number($"rate of {Excerpt.Quote(unit)}", rate)));
        }

        foreach (var (unit, curve) in check.Required("list of curves", cap.Curves))
        {
            var own = check.OfPart(check.Required("curve", curve));
            Rate(own, unit, new Polynomial(
                own.Number("rate_0", curve.Rate0), own.Number("rate_1", curve.Rate1),
                own.NonNegative("rate_2", curve.Rate2)));
        }

        return new EmissionCapData(name, check.Number("limit", cap.Limit), first, last, rates);

        void Rate(ItemCheck place, string unit, Polynomial rate)
        {
            int index = names.Find(place, "unit", unit);
            if (!rated.Add(index)) throw place.Fault($"{Excerpt.Quote(unit)} has two rates.", "Keep one.");
            rates[index] = rate;
        }
    }

    private int FindInterval(ItemCheck check, string column, string label)
    {
        Predicate<IntervalData> isMeant = at => at.Label.Equals(label, StringComparison.OrdinalIgnoreCase);
        int index = Array.FindIndex(assembly.Intervals, isMeant);
        if (index != Array.FindLastIndex(assembly.Intervals, isMeant))
        {
            check.Warn($"Its {column}, {Excerpt.Quote(label)}, names several intervals, and the earliest is taken.");
        }

        if (index >= 0) return index;
        throw check.Fault(
            $"The {column} is {Excerpt.Quote(label)}, which is no interval.", "Give an interval's label.");
    }
}
