using Maphli.Building;

namespace Maphli;

/// <summary>
/// A case as tables that can be edited. Items keep the order in which they were added, and refer to each other by name.
/// Names match in any letter case, with a space or a hyphen for an underscore.
/// </summary>
public sealed class HydroCaseBuilder
{
    private readonly CaseDefinition definition;

    /// <summary>Begins an empty case.</summary>
    public HydroCaseBuilder() => definition = new CaseDefinition();

    internal HydroCaseBuilder(CaseDefinition definition) => this.definition = definition;

    /// <summary>The name in the report's title.</summary>
    public string Name
    {
        get => definition.Name;
        set => definition.Name = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>The horizon. Every series has one value for each interval.</summary>
    public IList<Interval> Intervals => definition.Intervals;

    /// <summary>
    /// The load in MW, by bus. Without a grid the series are summed. With no series, hydro output is sold at the
    /// intervals' prices.
    /// </summary>
    public IDictionary<string, double[]> Load => definition.Load;

    /// <summary>The reservoirs, by name.</summary>
    public IDictionary<string, Reservoir> Reservoirs => definition.Reservoirs;

    /// <summary>The inflow in m³/s of each reservoir whose inflow varies.</summary>
    public IDictionary<string, double[]> Inflow => definition.Inflow;

    /// <summary>The turbines, by name.</summary>
    public IDictionary<string, Turbine> Turbines => definition.Turbines;

    /// <summary>The pumps, by name. None may have a turbine's name.</summary>
    public IDictionary<string, Pump> Pumps => definition.Pumps;

    /// <summary>The thermal units, by name.</summary>
    public IDictionary<string, ThermalUnit> Thermal => definition.Thermal;

    /// <summary>When each unit runs. One that is left out is always on, unless the states are chosen.</summary>
    public IDictionary<string, bool[]> Commitment => definition.Commitment;

    /// <summary>The reserves, by name.</summary>
    public IDictionary<string, Reserve> Reserves => definition.Reserves;

    /// <summary>The emission caps, by name.</summary>
    public IDictionary<string, EmissionCap> Emissions => definition.Emissions;

    /// <summary>The lines, by name.</summary>
    public IDictionary<string, Line> Lines => definition.Lines;

    /// <summary>The wind and solar plants, and any others that may be curtailed, by name.</summary>
    public IDictionary<string, Renewable> Renewables => definition.Renewables;

    /// <summary>The most that each renewable can give, in MW.</summary>
    public IDictionary<string, double[]> Availability => definition.Availability;

    /// <summary>The stores of energy, by name.</summary>
    public IDictionary<string, Store> Storage => definition.Storage;

    /// <summary>The DC links, by name.</summary>
    public IDictionary<string, Link> Links => definition.Links;

    /// <summary>The future cost's cuts, by name.</summary>
    public IDictionary<string, Cut> Cuts => definition.Cuts;

    /// <summary>The groups of plants, by name.</summary>
    public IDictionary<string, Group> Groups => definition.Groups;

    /// <summary>
    /// Limits and costs that vary, each under its item's name and its column, such as <c>Gas.p_max</c>. NaN keeps the
    /// item's own value. <c>Gas.state</c> is 1 for on, 0 for off, and NaN where the state may be chosen.
    /// </summary>
    public IDictionary<string, double[]> Series => definition.Series;

    /// <summary>The grid's first buses. Others that lines or links name follow, so this may be empty.</summary>
    public IList<string> Buses => definition.Buses;

    /// <summary>Checks the case and copies it, so that later edits do not reach it.</summary>
    /// <exception cref="InvalidOperationException">It is not valid. The message names the item and cause.</exception>
    public HydroCase Build()
    {
        var data = CaseAssembler.Assemble(
            definition, fault => new InvalidOperationException($"{fault.Subject}: {fault.Cause} {fault.Fix}"));
        return new HydroCase(definition.Copy(), data);
    }
}
