using NamedSeries =
    System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<double>>;

namespace Maphli.Scheduling;

/// <summary>How an earlier schedule ran the water, by name, so that it can start a case that has been edited.</summary>
internal sealed record Operation(int Intervals, NamedSeries Volume, NamedSeries Discharge, NamedSeries Pumping);
