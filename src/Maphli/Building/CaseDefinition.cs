using System.Collections.Frozen;
using Maphli.Cases;

namespace Maphli.Building;

/// <summary>A case as its tables or a caller state it: unchecked, with items that refer to others by name.</summary>
internal sealed class CaseDefinition
{
    public string Name { get; set; } = "case";

    /// <summary>The checks refuse a number of greater magnitude.</summary>
    public double LargestNumber { get; set; } = CaseData.LargestNumber;

    public List<Interval> Intervals { get; init; } = [];

    public OrderedDictionary<string, Reservoir> Reservoirs { get; init; } = ByName<Reservoir>();

    public OrderedDictionary<string, Turbine> Turbines { get; init; } = ByName<Turbine>();

    public OrderedDictionary<string, Pump> Pumps { get; init; } = ByName<Pump>();

    public OrderedDictionary<string, ThermalUnit> Thermal { get; init; } = ByName<ThermalUnit>();

    public OrderedDictionary<string, Reserve> Reserves { get; init; } = ByName<Reserve>();

    public OrderedDictionary<string, EmissionCap> Emissions { get; init; } = ByName<EmissionCap>();

    public List<string> Buses { get; init; } = [];

    public OrderedDictionary<string, Line> Lines { get; init; } = ByName<Line>();

    public OrderedDictionary<string, double[]> Load { get; init; } = ByName<double[]>();

    public OrderedDictionary<string, double[]> Inflow { get; init; } = ByName<double[]>();

    public OrderedDictionary<string, bool[]> Commitment { get; init; } = ByName<bool[]>();

    public OrderedDictionary<string, Renewable> Renewables { get; init; } = ByName<Renewable>();

    public OrderedDictionary<string, double[]> Availability { get; init; } = ByName<double[]>();

    public OrderedDictionary<string, Store> Storage { get; init; } = ByName<Store>();

    public OrderedDictionary<string, Link> Links { get; init; } = ByName<Link>();

    public OrderedDictionary<string, Cut> Cuts { get; init; } = ByName<Cut>();

    public OrderedDictionary<string, Group> Groups { get; init; } = ByName<Group>();

    public OrderedDictionary<string, double[]> Series { get; init; } = ByName<double[]>();

    /// <summary>Whether its states are chosen unless the options say otherwise.</summary>
    public bool ChoosesCommitment { get; init; }

    /// <summary>What a reader found doubtful, or could not use.</summary>
    public List<string> Warnings { get; init; } = [];

    public bool IsHydroOnly => Load.Count == 0;

    /// <summary>
    /// The buses that are listed, then those that lines and links name. A case without a grid has none.
    /// </summary>
    public Names NameBuses() => new("bus", ListBusesOfGrid());

    /// <summary>A bus's name for each time that anything gives it.</summary>
    public IEnumerable<string> ListMentionsOfBuses() => ListBusesOfGrid().Concat(Load.Keys)
        .Concat(Thermal.Values.Select(unit => unit?.Bus)).Concat(Reservoirs.Values.Select(lake => lake?.Bus))
        .Concat(Turbines.Values.Select(turbine => turbine?.Bus)).Concat(Pumps.Values.Select(pump => pump?.Bus))
        .Concat(Renewables.Values.Select(plant => plant?.Bus)).Concat(Storage.Values.Select(store => store?.Bus))
        .OfType<string>();

    /// <summary>A copy that shares nothing changeable. The definition must have passed its checks.</summary>
    public CaseDefinition Copy() => new()
    {
        Name = Name,
        LargestNumber = LargestNumber,
        Intervals = [.. Intervals],
        Reservoirs = Copy(Reservoirs, reservoir => reservoir with
        {
            EarlierReleases = [.. reservoir.EarlierReleases],
            Planes = [.. reservoir.Planes],
        }),
        Turbines = Copy(Turbines, turbine => turbine with { Points = [.. turbine.Points] }),
        Pumps = Copy(Pumps, pump => pump),
        Thermal = Copy(Thermal, unit => unit with
        {
            HigherCosts = [.. unit.HigherCosts],
            CostKinks = [.. unit.CostKinks],
            StartCostSteps = [.. unit.StartCostSteps],
        }),
        Reserves = Copy(Reserves, reserve => reserve),
        Emissions = Copy(Emissions, cap => cap with
        {
            Rates = cap.Rates.ToFrozenDictionary(NameComparer.Instance),
            Curves = cap.Curves.ToFrozenDictionary(NameComparer.Instance),
        }),
        Buses = [.. Buses],
        Lines = Copy(Lines, line => line),
        Load = Copy(Load, series => [.. series]),
        Inflow = Copy(Inflow, series => [.. series]),
        Commitment = Copy(Commitment, series => [.. series]),
        Renewables = Copy(Renewables, plant => plant),
        Availability = Copy(Availability, series => [.. series]),
        Storage = Copy(Storage, store => store),
        Links = Copy(Links, link => link),
        Cuts = Copy(Cuts, cut => cut with { Slopes = cut.Slopes.ToFrozenDictionary(NameComparer.Instance) }),
        Groups = Copy(Groups, group => group with { Plants = [.. group.Plants], Buses = [.. group.Buses] }),
        Series = Copy(Series, series => [.. series]),
        ChoosesCommitment = ChoosesCommitment,
        Warnings = [.. Warnings],
    };

    private IEnumerable<string> ListBusesOfGrid() => Buses
        .Concat(Lines.Values.SelectMany(line => new[] { line.From, line.To }))
        .Concat(Links.Values.SelectMany(link => new[] { link.From, link.To }));

    private static OrderedDictionary<string, T> ByName<T>() => new(NameComparer.Instance);

    private static OrderedDictionary<string, T> Copy<T>(IReadOnlyDictionary<string, T> items, Func<T, T> copy) =>
        new(items.Select(item => KeyValuePair.Create(item.Key, copy(item.Value))), NameComparer.Instance);
}
