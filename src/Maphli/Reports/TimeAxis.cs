using System.Net;
using Maphli.Cases;
using static System.FormattableString;

namespace Maphli.Reports;

/// <summary>The horizontal axis that every figure shares, marked with the case's own labels.</summary>
internal static class TimeAxis
{
    /// <summary>In the units of a drawing.</summary>
    public const int Width = 900, Left = 120, Right = 880, Height = 24;

    private const int LetterWidth = 7, LongestLabel = 20;

    /// <summary>
    /// Marks come this many intervals apart: parts of a day, in hours or in half hours, and then days.
    /// </summary>
    private static readonly int[] Strides = [1, 2, 3, 4, 6, 12, 24, 48, 96, 168];

    /// <summary>Where an interval begins, or where the last one ends.</summary>
    public static double PlaceOf(CaseData hydroCase, int interval) =>
        Math.Round(Left + ((Right - Left) * hydroCase.Times[interval] / hydroCase.Times[^1]), 1);

    public static string Draw(CaseData hydroCase, int top)
    {
        string[] labels = [.. hydroCase.Intervals.Select(interval => Shorten(interval.Label, LongestLabel))];
        double room = LetterWidth * (labels.Max(label => label.Length) + 2);
        int stride = Strides.FirstOrDefault(step => step * (Right - Left) >= room * labels.Length, Strides[^1]);
        var marks = new List<string>();
        double free = 0;
        for (int t = 0; t < labels.Length; t += stride)
        {
            double x = PlaceOf(hydroCase, t);
            if (x < free || x + room > Width + (2 * LetterWidth)) continue;
            marks.Add(Invariant($"<path d=\"M{x} {top}v18\" stroke=\"#999\"/><text x=\"{x + 3}\" y=\"{top + 16}\">")
                + $"{WebUtility.HtmlEncode(labels[t])}</text>");
            free = x + room - 1;
        }

        return $"<g class=\"labels\">{string.Concat(marks)}</g>";
    }

    /// <summary>Names that are alike tend to differ at their ends, so the middle goes.</summary>
    public static string Shorten(string text, int longest) =>
        text.Length <= longest ? text : $"{text[..((longest - 1) / 2)]}…{text[^(longest / 2)..]}";
}
