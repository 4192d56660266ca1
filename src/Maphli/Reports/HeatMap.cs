using System.Net;
using System.Text;
using Maphli.Cases;
using OxyPlot;
using static System.FormattableString;

namespace Maphli.Reports;

/// <summary>A row of shades for each item over the horizon. Neighbours of one shade are drawn as one.</summary>
internal sealed class HeatMap(CaseData hydroCase, string title, (string Name, double[] Values)[] rows) : IFigure
{
    private const int RowHeight = 14, Shades = 12, LongestName = 16;

    private static readonly string[] KeyColours = ["#f4f6e8", "#7fcdbb", "#1d91c0", "#0c2c84"];

    private static readonly OxyPalette Palette = OxyPalette.Interpolate(Shades, [.. KeyColours.Select(OxyColor.Parse)]);

    /// <summary>The values of the lightest and the darkest shade, with their names in the legend.</summary>
    public required (double Value, string Label) Low { get; init; }

    public required (double Value, string Label) High { get; init; }

    public string ToHtml()
    {
        if (rows.Length == 0) return "";
        int bottom = rows.Length * RowHeight;
        var svg = new StringBuilder(
            Invariant($"<svg viewBox=\"0 0 {TimeAxis.Width} {bottom + TimeAxis.Height}\" role=\"img\" class=\"map\">"));
        foreach (var (index, (name, values)) in rows.Index()) DrawRow(svg, index * RowHeight, name, values);
        string legend = Swatch(0, Low.Label) + Swatch(Shades - 1, High.Label);
        return $"<figure><figcaption>{WebUtility.HtmlEncode(title)}</figcaption>{svg}{TimeAxis.Draw(hydroCase, bottom)}"
            + $"</svg><p>{legend}</p></figure>\n";
    }

    private static string Swatch(int shade, string label) =>
        $"<span><i style=\"background:{ColourOf(shade)}\"></i>{label}</span>";

    private static string ColourOf(int shade) => Invariant($"#{Palette.Colors[shade].ToUint() & 0xFFFFFF:x6}");

    private void DrawRow(StringBuilder svg, int top, string name, double[] values)
    {
        svg.Append("<g><title>").Append(WebUtility.HtmlEncode(name)).Append("</title>")
            .Append(Invariant($"<text x=\"{TimeAxis.Left - 5}\" y=\"{top + RowHeight - 3}\" class=\"name\">"))
            .Append(WebUtility.HtmlEncode(TimeAxis.Shorten(name, LongestName))).Append("</text>");
        int[] shades = Array.ConvertAll(values, ShadeOf);
        for (int first = 0, end = 1; first < shades.Length; end++)
        {
            if (end < shades.Length && shades[end] == shades[first]) continue;
            double from = TimeAxis.PlaceOf(hydroCase, first), to = TimeAxis.PlaceOf(hydroCase, end);
            svg.Append(Invariant(
                $"<path d=\"M{from} {top}H{to}v{RowHeight - 1}H{from}\" fill=\"{ColourOf(shades[first])}\"/>"));
            first = end;
        }

        svg.Append("</g>");
    }

    private int ShadeOf(double value) => High.Value > Low.Value
        ? (int)Math.Round((Shades - 1) * Math.Clamp((value - Low.Value) / (High.Value - Low.Value), 0, 1))
        : 0;
}
