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
internal sealed class Chart
{
    /// <summary>OxyPlot drops a point within two pixels of the last, which would slant a low step.</summary>
    private const double KeepEveryPoint = 0;

    private static readonly string[] Palette =
        ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8c6d31", "#6a51a3"];

    private readonly PlotModel plot = new()
    {
        PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
        DefaultFont = "sans-serif",
        PlotMargins = new OxyThickness(100, 8, 14, 44),
    };
    private readonly StringBuilder legend = new();
    private readonly string title;
    private readonly double[] times;
    private double[] stackTop;
    private int colours;

    public Chart(CaseData hydroCase, string title, string unit)
    {
        this.title = title;
        times = new double[hydroCase.Intervals.Length + 1];
        stackTop = new double[hydroCase.Intervals.Length];
        for (int k = 0; k < stackTop.Length; k++) times[k + 1] = times[k] + hydroCase.Intervals[k].Hours;
        plot.Culture = CultureInfo.InvariantCulture;
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = "hours",
                Minimum = 0,
                Maximum = times[^1],
                MajorStep = HoursPerTick(times[^1]),
                MinorTickSize = 0,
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
        Draw(NextColour(name), LineStyle.Solid, times.Zip(values, (time, value) => new DataPoint(time, value)));

    public Chart Limit(string name, IEnumerable<double> values)
    {
        AddLegend(name, "border-top:2px dashed #000;height:4px");
        return Draw(OxyColors.Black, LineStyle.Dash, Steps(values));
    }

    public string ToHtml()
    {
        string svg = SvgExporter.ExportToString(plot, 900, 260, isDocument: false);
        svg = "<svg viewBox=\"0 0 900 260\" role=\"img\"" + svg[(svg.IndexOf("<svg", StringComparison.Ordinal) + 4)..];
        return $"<figure><figcaption>{WebUtility.HtmlEncode(title)}</figcaption>{svg}<p>{legend}</p></figure>\n";
    }

    /// <summary>Quarter days for up to three days, and days for about two weeks. NaN lets OxyPlot choose.</summary>
    private static double HoursPerTick(double horizon) => horizon switch
    {
        >= 12 and <= 72 => 6,
        > 72 and <= 400 => 24,
        _ => double.NaN,
    };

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
        values.SelectMany((value, k) => new DataPoint[] { new(times[k], value), new(times[k + 1], value) });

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
