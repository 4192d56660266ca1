using Maphli.Cases;
using Maphli.Scheduling;
using Noxcb.Engine;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Maphli.Reports;

/// <summary>The tables that open the report, as rows of text.</summary>
internal static class ScheduleSummary
{
    private const int MostLimits = 12;

    /// <summary>A reserve binds if one more MW of it would cost more than this for an hour.</summary>
    private const double LeastPrice = 1e-6;

    public static IEnumerable<string[]> Outcome(ScheduleData schedule)
    {
        var hydroCase = schedule.Case;
        yield return ["Status", schedule.Status.Word()];
        if (schedule.Replay is not { Dispatch: var dispatch } replay) yield break;
        yield return ["Cost", Money(replay.Cost)];
        if (double.IsFinite(schedule.Bound))
        {
            double gap = CommitmentReport.GapOf(replay.Cost, schedule.Bound);
            yield return ["Proven lower bound", Money(schedule.Bound)];
            if (double.IsFinite(gap)) yield return ["Gap", Invariant($"{100 * gap:0.###} %")];
        }

        if (!hydroCase.IsHydroOnly)
        {
            yield return ["Load", Energy(hydroCase.Buses.Select(bus => bus.Load))];
            yield return ["Unserved", Energy(dispatch.Unserved)];
        }

        if (Total(dispatch.Surplus) > ScheduleData.LeastImbalance) yield return ["Surplus", Energy(dispatch.Surplus)];
        if (hydroCase.Renewables.Length > 0)
        {
            double available = Total(hydroCase.Renewables.Select(plant => plant.Available));
            string curtailed = Figures.Show(Math.Round(available - Total(dispatch.Renewables), 3));
            yield return ["Curtailed", $"{curtailed} of {Figures.Show(available)} MWh"];
        }

        if (hydroCase.Reservoirs.Length == 0) yield break;
        yield return ["Spilt", $"{Figures.Show(Total(dispatch.Spills) * Water.VolumePerFlowHour)} Hm³"];

        double Total(IEnumerable<double[]> series) =>
            series.Sum(values => values.Zip(hydroCase.Intervals, (value, span) => value * span.Hours).Sum());

        string Energy(IEnumerable<double[]> powers) => $"{Figures.Show(Math.Round(Total(powers), 3))} MWh";
    }

    public static IEnumerable<string[]> Costs(Replay replay) =>
        from part in replay.Costs
        where Math.Round(part.Cost, 2) != 0
        select new[] { NameOfCost(part.Kind), Money(part.Cost) };

    /// <summary>Each limit's highest price, when that is, and in how many intervals it has a price.</summary>
    public static IEnumerable<string[]> BindingLimits(CaseData hydroCase, Replay replay)
    {
        var reserves =
            from pair in hydroCase.Reserves.Zip(replay.Dispatch.ReservePrices)
            from price in pair.Second.Index()
            where price.Item > LeastPrice
            select (Name: $"reserve {pair.First.Name}", Interval: price.Index, Price: price.Item);
        var limits = replay.Dispatch.BindingLimits.Value.Concat(reserves).GroupBy(limit => limit.Name)
            .Select(times => (Peak: times.MaxBy(limit => limit.Price), Count: times.Count()))
            .OrderByDescending(limit => limit.Peak.Price).ToList();
        foreach (var ((name, interval, price), count) in limits.Take(MostLimits))
        {
            yield return interval < 0
                ? [name, Figures.Show(price), "", ""]
                : [name, Figures.Show(price), hydroCase.Intervals[interval].Label, Invariant($"{count}")];
        }

        if (limits.Count > MostLimits) yield return [Invariant($"and {limits.Count - MostLimits} more"), "", "", ""];
    }

    public static IEnumerable<string[]> Method(ScheduleData schedule)
    {
        yield return ["Linearisations", Invariant($"{schedule.Linearisations}")];
        if (schedule.Replay is { } replay && schedule.Case.HasCurves)
        {
            yield return ["Largest error of the last one", $"{Figures.Show(100 * replay.Mismatch)} % of the load"];
        }

        if (schedule.SkippedOutages is not [_, ..] skipped) yield break;
        var names = skipped.Select(line => schedule.Case.Lines[line].Name);
        yield return ["Outages that split the grid", Excerpt.List(names)];
    }

    private static string Money(double amount) => Invariant($"{amount:N2}");

    private static string NameOfCost(string kind) => kind switch
    {
        "thermal" => "Running thermal units",
        "starts" => "Starting them",
        "renewable" => "Renewables",
        "unserved" => "Unserved load",
        "groups" => "Groups outside their limits",
        "water" => "Stored water used",
        "future" => "Future cost",
        _ => char.ToUpperInvariant(kind[0]) + kind[1..],
    };
}
