using Maphli.Cases;
using static System.FormattableString;

namespace Maphli.Building;

/// <summary>
/// Checks a definition and resolves its names. The rules of a valid case stand here and in the assemblers of its parts,
/// for cases from files and from code alike.
/// </summary>
internal static class CaseAssembler
{
    /// <summary>Flows are multiplied and divided by an interval's hours, which must leave them well scaled.</summary>
    private const double LeastHours = 1e-6, MostHours = 1e6;

    public static CaseData Assemble(CaseDefinition definition, Func<CaseFault, Exception> refuse)
    {
        var whole = new ItemCheck(null, "The case", definition.LargestNumber, refuse);
        if (definition.Intervals.Count == 0) throw whole.Fault("It has no intervals.", "Add at least one.");
        if (definition.IsHydroOnly && definition.Thermal.Count + definition.Lines.Count > 0)
        {
            throw whole.Fault("It has thermal units or lines but no load.", "Add the load of at least one bus.");
        }

        if (definition is { IsHydroOnly: true } and not { Renewables.Count: 0, Storage.Count: 0, Links.Count: 0 })
        {
            throw whole.Fault("It has renewables, storage or links but no load.", "Add the load of at least one bus.");
        }

        IntervalData[] intervals =
            [.. definition.Intervals.Select((interval, index) => Assemble(interval, index, definition, whole))];
        var assembly = new Assembly(definition, intervals, whole);
        var grid = new GridAssembler(assembly);
        var water = new WaterAssembler(assembly, grid);
        var system = new SystemAssembler(assembly, grid);
        var plants = new CaseData
        {
            Name = definition.Name,
            Intervals = intervals,
            Buses = grid.Buses,
            Lines = grid.Lines,
            Links = grid.Links,
            Reservoirs = water.Reservoirs,
            Machines = water.Machines,
            Units = new ThermalAssembler(assembly, grid).AssembleUnits(),
            Renewables = system.AssembleRenewables(),
            Stores = system.AssembleStores(),
            Cuts = system.AssembleCuts(),
        };
        var requirements = new RequirementAssembler(assembly, grid, plants);
        assembly.Variations.RefuseUnused();
        return plants with
        {
            Groups = requirements.Groups,
            Reserves = requirements.Reserves,
            EmissionCaps = requirements.EmissionCaps,
            Warnings = [.. definition.Warnings, .. whole.Warnings],
        };
    }

    private static IntervalData Assemble(Interval interval, int index, CaseDefinition definition, ItemCheck whole)
    {
        string label = interval?.Label ?? Invariant($"{index + 1}");
        var check = whole.Of("Interval", label, interval);
        if (interval.Hours is not (> LeastHours and < MostHours))
        {
            throw check.Fault("The hours are not from 1e-6 to 1e6.", "Give the interval's length.");
        }

        if (definition.IsHydroOnly && interval.LossPrice != 0)
        {
            throw check.Fault("The loss_price counts only in a case with load.", "Leave it out, or add the load.");
        }

        if (definition.IsHydroOnly && Math.Min(interval.ShedPrice, interval.SurplusPrice) < double.PositiveInfinity)
        {
            throw check.Fault("The shed_price and surplus_price count only in a case with load.", "Leave them out.");
        }

        if (!definition.IsHydroOnly && interval.Price != 0)
        {
            throw check.Fault("The price counts only in a case without load.", "Leave out one of the two.");
        }

        return new IntervalData(label)
        {
            Hours = interval.Hours,
            LossPrice = check.NonNegative("loss_price", interval.LossPrice),
            Price = check.Number("price", interval.Price),
            HydroMax = check.Capacity("hydro_max", interval.HydroMax),
            ShedPrice = check.Capacity("shed_price", interval.ShedPrice),
            SurplusPrice = check.Capacity("surplus_price", interval.SurplusPrice),
        };
    }
}
