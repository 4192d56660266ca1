using System.Globalization;
using System.Text.RegularExpressions;

namespace Maphli.Reading;

/// <summary>Labels are only text. But where they read as times, they can show that a table is misread.</summary>
internal static partial class IntervalLabels
{
    private const double HoursPerDay = 24;
    private const DateTimeStyles Style = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowInnerWhite;

    private static readonly string[] DayFirstFormats =
    [
        .. from date in new[] { "d/M/yyyy", "d.M.yyyy", "d-M-yyyy", "d/M/yy", "d.M.yy" }
           from time in new[] { "", " H:mm", " H:mm:ss" }
           select date + time,
    ];

    /// <summary>The hours from each label to the next, or none if the labels are not all times.</summary>
    public static double[] StepsOf(string[] labels)
    {
        if (labels.All(Range().IsMatch))
        {
            return [.. labels.Select(label => Range().Match(label).Groups)
                .Select(ends => WithinDay(HoursOf(ends[2].Value) - HoursOf(ends[1].Value)))];
        }

        double[] steps = Differences(TimesOf(labels));
        return HaveDates(labels) ? steps : Array.ConvertAll(steps, WithinDay);
    }

    public static bool HaveDates(string[] labels) => labels.All(Date().IsMatch);

    /// <summary>Of month first and day first, it takes the reading that spans less time.</summary>
    public static DateTimeOffset[] TimesOf(string[] labels)
    {
        if (!labels.All(label => label.Contains(':') || Date().IsMatch(label))) return [];
        var culture = CultureInfo.InvariantCulture;
        DateTimeOffset[][] readings =
        [
            [.. labels.Select(label => DateTimeOffset.TryParse(label, culture, Style, out var time) ? time : default)],
            [
                .. labels.Select(label =>
                    DateTimeOffset.TryParseExact(label, DayFirstFormats, culture, Style, out var time)
                        ? time
                        : default),
            ],
        ];
        return readings.Where(times => !times.Contains(default)).MinBy(times => times.Max() - times.Min()) ?? [];
    }

    private static double[] Differences(DateTimeOffset[] times) =>
        [.. times.Zip(times.Skip(1), (before, after) => (after - before).TotalHours)];

    private static double WithinDay(double hours) => hours < 0 ? hours + HoursPerDay : hours;

    private static double HoursOf(string time) => int.Parse(time[..^3], CultureInfo.InvariantCulture)
        + (int.Parse(time[^2..], CultureInfo.InvariantCulture) / 60.0);

    [GeneratedRegex(@"^([0-9]{1,2}:[0-9]{2})\s*[-–]\s*([0-9]{1,2}:[0-9]{2})$")]
    private static partial Regex Range();

    [GeneratedRegex(@"^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4})")]
    private static partial Regex Date();
}
