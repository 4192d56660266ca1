using System.Net;
using Maphli.Scheduling;
using Noxcb.Engine;
using static System.FormattableString;

namespace Maphli.Reports;

/// <summary>Writes report.html, which has no scripts and loads nothing.</summary>
internal static class ReportPage
{
    private const int MostNames = 20;

    private const string Style = """
        body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; }
        body { max-width: 920px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
        th { text-align: left; font-weight: normal; color: #555; padding-right: 2em; }
        figure { margin: 0 0 1.5em; break-inside: avoid; }
        figcaption { font-weight: 600; }
        figure p { margin: 0; }
        figure span { display: inline-block; margin-right: 1.2em; }
        figure i { display: inline-block; width: 16px; height: 10px; margin-right: 5px; }
        svg { width: 100%; height: auto; }
        .warning { border-left: 4px solid #d55e00; background: #fdf1e8; padding: .3em 1em; }
        """;

    public static void Write(ScheduleData schedule, Stream stream)
    {
        using var page = new StreamWriter(stream, leaveOpen: true);
        string name = WebUtility.HtmlEncode(schedule.Case.Name);
        page.Write($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Schedule of {name}</title><style>{Style}</style></head><body><h1>Schedule of {name}</h1><table>
            """);
        foreach (var (label, value) in Facts(schedule))
        {
            page.Write($"<tr><th>{label}</th><td>{WebUtility.HtmlEncode(value)}</td></tr>\n");
        }

        page.Write("</table>\n");
        if (schedule.Reasons.Count > 0) WriteReasons(schedule, page);
        foreach (string warning in schedule.Case.Warnings.Concat(schedule.Warnings))
        {
            page.Write($"<p class=\"warning\">{WebUtility.HtmlEncode(warning)}</p>\n");
        }

        var sections = schedule.Replay is { } replay ? new ScheduleCharts(schedule.Case, replay).Sections() : [];
        foreach (var (heading, charts) in sections)
        {
            // The prices of a schedule that breaks a requirement are only those of the penalty.
            if (heading == "Prices" && !schedule.Holds) continue;
            string figures = string.Concat(charts.Select(chart => chart.ToHtml()));
            if (figures.Length > 0) page.Write($"<h2>{heading}</h2>\n{figures}");
        }

        page.Write("</body></html>\n");
    }

    private static void WriteReasons(ScheduleData schedule, StreamWriter page)
    {
        string shown = schedule.Replay is null ? "" : " The charts show the nearest one found.";
        string opening = schedule.Holds
            ? "This schedule meets every requirement, but a cheaper one may exist."
            : $"No schedule was found that meets every requirement.{shown}";
        page.Write($"<div class=\"warning\"><p>{opening}</p><ul>\n");
        foreach (string reason in schedule.Reasons) page.Write($"<li>{WebUtility.HtmlEncode(reason)}</li>\n");
        page.Write("</ul></div>\n");
    }

    private static string List(IEnumerable<string> names) => names.ToArray() switch
    {
        [] => "none",
        { Length: <= MostNames } few => string.Join(", ", few),
        var many => Invariant($"{string.Join(", ", many[..MostNames])} and {many.Length - MostNames} more"),
    };

    private static IEnumerable<(string Label, string Value)> Facts(ScheduleData schedule)
    {
        var intervals = schedule.Case.Intervals;
        yield return ("Status", schedule.Status.Word());
        double hours = intervals.Sum(span => span.Hours);
        yield return (
            "Intervals",
            Invariant($"{intervals.Length}, from {intervals[0].Label} to {intervals[^1].Label}; {hours:G6} hours"));
        if (schedule.Replay is not { } replay) yield break;
        yield return ("Cost", Invariant($"{replay.Cost:N2}"));
        if (double.IsFinite(schedule.Bound)) yield return ("Bound", Invariant($"{schedule.Bound:N2}"));
        if (schedule.SkippedOutages is { } skipped)
        {
            yield return ("Outages that bind", List(
                schedule.BindingOutages.Select(binding => binding.Outage).Distinct()));
            yield return ("Outages that split the grid", List(skipped.Select(line => schedule.Case.Lines[line].Name)));
        }

        yield return (
            "Linearisations",
            Invariant($"{schedule.Linearisations}; the last errs by at most {replay.Mismatch:0.0e0} of the load"));
    }
}
