using Maphli.Cases;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Maphli.Scheduling;

/// <summary>What a schedule's model allows, but a real system would not.</summary>
internal static class ScheduleWarnings
{
    /// <summary>In MW. Less is within the schedule's accuracy.</summary>
    private const double LeastPower = 1e-3;

    /// <summary>A reserve needs water for its own minutes, and for at least this many.</summary>
    private const double LeastMinutes = 1;

    public static IEnumerable<string> List(CaseData hydroCase, Replay replay)
    {
        var intervals = Enumerable.Range(0, hydroCase.Intervals.Length);
        foreach (var reserve in hydroCase.Reserves.Where(reserve => reserve is { IsUp: true, NeedsWater: false }))
        {
            var dry = intervals.Where(t => RestsOnEmptyReservoirs(hydroCase, replay, reserve, t));
            if (Describe(hydroCase, dry) is not { } when) continue;
            yield return $"Reserve {Excerpt.Quote(reserve.Name)} counts on an empty reservoir {when}. "
                + "Its sustain in reserves.csv would ask for water behind it.";
        }

        foreach (var (k, store) in hydroCase.Stores.Index().Where(store => store.Item.Efficiency != (1, 1)))
        {
            var both = intervals.Where(
                t => Math.Min(replay.Dispatch.Charges[k][t], replay.Dispatch.Discharges[k][t]) > LeastPower);
            if (Describe(hydroCase, both) is not { } when) continue;
            yield return $"Store {Excerpt.Quote(store.Name)} charges and discharges at once {when}.";
        }
    }

    private static bool RestsOnEmptyReservoirs(CaseData hydroCase, Replay replay, ReserveData reserve, int interval)
    {
        var cover = new ReserveCover(hydroCase, replay, reserve, interval);
        double backed = cover.HydroFor(Math.Max(LeastMinutes, reserve.Minutes) / 60, countsSpill: true);
        return backed < cover.Hydro - LeastPower
            && backed + cover.Thermal + cover.Other < hydroCase.RequirementOf(reserve, interval) - LeastPower;
    }

    private static string? Describe(CaseData hydroCase, IEnumerable<int> intervals) => intervals.ToArray() switch
    {
        [] => null,
        [var only] => $"in interval {hydroCase.Intervals[only].Label}",
        var several => Invariant($"in interval {hydroCase.Intervals[several[0]].Label} and {several.Length - 1} more"),
    };
}
