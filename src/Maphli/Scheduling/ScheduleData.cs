using Maphli.Cases;
using Noxcb.Engine;
using NamedSeries =
    System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<double>>;

namespace Maphli.Scheduling;

/// <summary>How the rounds ended, and the last schedule that they found, if any.</summary>
internal sealed record ScheduleData(CaseData Case, SolveStatus Status, Replay? Replay)
{
    public IReadOnlyList<string> Reasons { get; init; } = [];

    public int Linearisations { get; init; }

    public double Seconds { get; init; }

    public double Cost => Replay?.Cost ?? double.NaN;

    public NamedSeries Volume => Name(Case.Reservoirs, item => item.Name, Replay?.Dispatch.Volumes);

    public NamedSeries Spill => Name(Case.Reservoirs, item => item.Name, Replay?.Dispatch.Spills);

    public NamedSeries Discharge => Name(Case.Machines, item => item.IsPump ? null : item.Name, Replay?.Dispatch.Flows);

    public NamedSeries Pumping => Name(Case.Machines, item => item.IsPump ? item.Name : null, Replay?.Dispatch.Flows);

    public NamedSeries Thermal => Name(Case.Units, item => item.Name, Replay?.Dispatch.Thermal);

    public NamedSeries LineFlow => Name(Case.Lines, item => item.Name, Replay?.Dispatch.LineFlows);

    public NamedSeries NodalPrice => Name(Case.Buses, item => item.Name, Replay?.Dispatch.BusPrices);

    public NamedSeries ReservePrice => Name(Case.Reserves, item => item.Name, Replay?.Dispatch.ReservePrices);

    public NamedSeries WaterValue => Name(Case.Reservoirs, item => item.Name, Replay?.Dispatch.WaterValues);

    private static OrderedDictionary<string, IReadOnlyList<double>> Name<T>(
        T[] items, Func<T, string?> nameOf, double[][]? values)
    {
        var table = new OrderedDictionary<string, IReadOnlyList<double>>();
        foreach (var (item, series) in items.Zip(values ?? []))
        {
            if (nameOf(item) is { } name) table.Add(name, series.AsReadOnly());
        }

        return table;
    }
}
