using System.Globalization;
using System.Net;
using System.Text;
using Maphli.Cases;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Maphli.Reports;

/// <summary>
/// One figure over the hours of the horizon. Names go in an HTML legend and never into the drawing, where OxyPlot would
/// read some of their characters as markup.
/// </summary>
internal sealed class Chart : IFigure
{
    private const int Height = 250;

    /// <summary>OxyPlot drops a point within two pixels of the last, which would slant a low step.</summary>
    private const double KeepEveryPoint = 0;

    private static readonly string[] Palette =
        ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8c6d31", "#6a51a3", "#b2df8a", "#777777"];

    private readonly PlotModel plot = new()
    {
        PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
        DefaultFont = "sans-serif",
        PlotMargins = new OxyThickness(TimeAxis.Left, 8, TimeAxis.Width - TimeAxis.Right, TimeAxis.Height),
        Padding = new OxyThickness(0),
    };
    private readonly StringBuilder legend = new();
    private readonly CaseData hydroCase;
    private readonly string title;
    private double[] stackTop;
    private int colours;

    public Chart(CaseData hydroCase, string title, string unit)
    {
        this.title = title;
        this.hydroCase = hydroCase;
        stackTop = new double[hydroCase.Intervals.Length];
        plot.Culture = CultureInfo.InvariantCulture;
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Minimum = 0,
                Maximum = hydroCase.Times[^1],
                IsAxisVisible = false,
            });
        plot.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Left,
            Title = unit,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#e6e6e6"),
            MinorTickSize = 0,
            MinimumRange = 1e-2,
            AxisTitleDistance = 22,
            StringFormat = "#,0.####",
            IntervalLength = 40,
            MaximumPadding = 0.05,
        });
    }

    /// <summary>The most series that can be told apart by colour.</summary>
    public static int MostSeries => Palette.Length;

    public Chart Stack(string name, IEnumerable<double> values)
    {
        var area = new AreaSeries
        {
            Fill = OxyColor.FromAColor(190, NextColour(name)),
            Color = OxyColors.Transparent,
            MinimumSegmentLength = KeepEveryPoint,
            Color2 = OxyColors.Transparent,
        };
        area.Points2.AddRange(Steps(stackTop));
        stackTop = [.. stackTop.Zip(values, (below, value) => below + value)];
        area.Points.AddRange(Steps(stackTop));
        plot.Series.Add(area);
        return this;
    }

    /// <summary>A value that holds throughout each interval.</summary>
    public Chart Level(string name, IEnumerable<double> values) =>
        Draw(NextColour(name), LineStyle.Solid, Steps(values));

    /// <summary>A value at the start, and then at the end of each interval.</summary>
    public Chart Course(string name, IEnumerable<double> values) =>
        Draw(NextColour(name), LineStyle.Solid, hydroCase.Times.Zip(
            values, (time, value) => new DataPoint(time, value)));

    public Chart Limit(string name, IEnumerable<double> values)
    {
        AddLegend(name, "border-top:2px dashed #000;height:4px");
        return Draw(OxyColors.Black, LineStyle.Dash, Steps(values));
    }

    public string ToHtml()
    {
        string svg = SvgExporter.ExportToString(plot, TimeAxis.Width, Height, isDocument: false);
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        string drawing = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)];
        return $"<figure><figcaption>{WebUtility.HtmlEncode(title)}</figcaption>"
            + FormattableString.Invariant($"<svg viewBox=\"0 0 {TimeAxis.Width} {Height}\" role=\"img\">{drawing}")
            + $"{TimeAxis.Draw(hydroCase, Height - TimeAxis.Height)}</svg><p>{legend}</p></figure>\n";
    }

    private Chart Draw(OxyColor colour, LineStyle style, IEnumerable<DataPoint> points)
    {
        var line = new LineSeries
        {
            Color = colour,
            LineStyle = style,
            StrokeThickness = 1.6,
            MinimumSegmentLength = KeepEveryPoint,
        };
        line.Points.AddRange(points);
        plot.Series.Add(line);
        return this;
    }

    private IEnumerable<DataPoint> Steps(IEnumerable<double> values) =>
        values.SelectMany(
            (value, k) => new DataPoint[] { new(hydroCase.Times[k], value), new(hydroCase.Times[k + 1], value) });

    private OxyColor NextColour(string name)
    {
        string colour = Palette[colours++ % Palette.Length];
        AddLegend(name, "background:" + colour);
        return OxyColor.Parse(colour);
    }

    private void AddLegend(string name, string style) =>
        legend.Append(
            CultureInfo.InvariantCulture, $"<span><i style=\"{style}\"></i>{WebUtility.HtmlEncode(name)}</span>");
}
