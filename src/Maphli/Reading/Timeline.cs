using System.Globalization;
using Maphli.Tables;
using Noxcb.Engine;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Maphli.Reading;

/// <summary>The intervals, which one table lists and every other table of intervals must match.</summary>
internal sealed class Timeline
{
    public const string Column = "interval";

    private readonly CsvTable source;
    private readonly string[] labels;
    private readonly Dictionary<CsvTable, IReadOnlyList<CsvTableRow>> aligned = [];

    public Timeline(CsvTable source)
    {
        this.source = source;
        labels = LabelsOf(source);
        if (labels.Length == 0)
        {
            throw new InputException(source.Path, 0, "The table has no rows.", "Add a row for each interval.");
        }

        int last = labels.Length - 1;
        bool isOdd = !labels[last].Any(char.IsDigit) && labels[..last].All(label => label.Any(char.IsDigit));
        if (last > 0 && (isOdd || NamedRows.IsTotal(labels[last])))
        {
            throw source.Rows[last]
                .Error($"{Excerpt.Quote(labels[last])} is not like the other intervals.", "Remove any row of totals.");
        }

        int[] numbers = Array.ConvertAll(
            labels, label => int.TryParse(label, CultureInfo.InvariantCulture, out int number) ? number : 0);
        int stray = Enumerable.Range(0, numbers.Length).FirstOrDefault(k => numbers[k] != k + 1, -1);
        if (stray >= 0 && numbers.Order().SequenceEqual(Enumerable.Range(1, numbers.Length)))
        {
            throw source.Rows[stray].Error($"Interval {labels[stray]} is out of order.", "Sort the rows by interval.");
        }

        if (IntervalLabels.HaveDates(labels) && IntervalLabels.StepsOf(labels) is [_, ..] steps && steps.Max() < 0)
        {
            throw source.Rows[1].Error("The times run backwards.", "Sort the rows with the earliest first.");
        }

        int repeat = Enumerable.Range(1, last).FirstOrDefault(k => labels[k] == labels[k - 1]);
        if (repeat == 0) return;
        source.Warn(
            source.Rows[repeat].Line,
            $"Interval {Excerpt.Quote(labels[repeat])} comes again. Each row counts as an interval of its own.");
    }

    public int Count => labels.Length;

    /// <summary>
    /// A table's rows in the order of the intervals: by label, or by place if it has labels of another kind.
    /// </summary>
    public IReadOnlyList<CsvTableRow> Align(CsvTable table) =>
        aligned.TryGetValue(table, out var rows) ? rows : aligned[table] = Match(table);

    private IReadOnlyList<CsvTableRow> Match(CsvTable table)
    {
        string[] own = LabelsOf(table);
        string other = Path.GetFileName(source.Path);
        if (own.Length != Count)
        {
            throw new InputException(
                table.Path, own.Length > Count ? table.Rows[Count].Line : 0,
                $"The table has {own.Length} intervals, and {other} has {Count}.",
                "Give each table one row per interval.");
        }

        var comparer = StringComparer.OrdinalIgnoreCase;
        if (own.SequenceEqual(labels, comparer)) return table.Rows;
        if (!own.Intersect(labels, comparer).Any())
        {
            if (!NameOtherIntervals(own)) return table.Rows;
            table.Warn(
                table.Rows[0].Line,
                $"The table begins at {Excerpt.Quote(own[0])}, and {other} at {Excerpt.Quote(labels[0])}. Their rows "
                + "are matched in order.");
            return table.Rows;
        }

        var rows = table.Rows.ToLookup(row => row.Text(Column), comparer);
        if (labels.Distinct(comparer).Count() == Count && labels.All(rows.Contains))
        {
            return [.. labels.Select(label => rows[label].First())];
        }

        int stray = Enumerable.Range(0, Count).First(k => !comparer.Equals(own[k], labels[k]));
        throw table.Rows[stray].Error(
            $"The interval is {Excerpt.Quote(own[stray])}, where {other} has {Excerpt.Quote(labels[stray])}.",
            "Use the same labels in both.");
    }

    public double[] Series(CsvTable table, string column) => [.. Align(table).Select(row => row.Number(column))];

    public List<Interval> ReadIntervals(CsvTable? table, bool needsPrices, Origins origins)
    {
        if (table?.Has("hours") != true) RequireHourlySteps();
        if (table is null) return [.. labels.Select(label => new Interval { Label = label })];
        table.Allow(
            [Column, "hours", needsPrices ? "price" : "loss_price", "hydro_max", "shed_price", "surplus_price"]);
        return [.. Align(table).Zip(labels, (row, label) => origins.Add(Read(row, label), table.Path, row.Line))];

        Interval Read(CsvTableRow row, string label) => new()
        {
            Label = label,
            Hours = table.Has("hours") ? row.Number("hours") : 1,
            LossPrice = table.Has("loss_price") ? row.Number("loss_price") : 0,
            Price = needsPrices ? row.Number("price") : 0,
            HydroMax = row.Limit("hydro_max"),
            ShedPrice = row.Limit("shed_price"),
            SurplusPrice = row.Limit("surplus_price"),
        };
    }

    private static string[] LabelsOf(CsvTable table) => [.. table.Rows.Select(row => row.Required(Column))];

    /// <summary>Labels of the same kind as the horizon's, such as the times of another day.</summary>
    private bool NameOtherIntervals(string[] own)
    {
        if (own.Concat(labels).All(label => label.All(char.IsAsciiDigit))) return true;
        return IntervalLabels.HaveDates(own) == IntervalLabels.HaveDates(labels)
            && (IntervalLabels.TimesOf(own), IntervalLabels.TimesOf(labels)) is ([_, ..] theirs, [_, ..] ours)
            && !theirs.SequenceEqual(ours);
    }

    /// <summary>Evenly spaced times that are not an hour apart show that the default is wrong.</summary>
    private void RequireHourlySteps()
    {
        double[] steps = [.. IntervalLabels.StepsOf(labels).Order()];
        if (steps.Length == 0 || steps[steps.Length / 2] is <= 0 or (> 0.999 and < 1.001)) return;
        string cause = Invariant(
            $"The times are {steps[steps.Length / 2]:G4} hours apart, and no table gives the intervals' lengths.");
        var row = source.Rows[Math.Min(1, Count - 1)];

        // Dates alone may stand for one typical hour of each day.
        if (labels[0].Contains(':')) throw row.Error(cause, "Add the column hours to intervals.csv.");
        source.Warn(row.Line, $"{cause} Each counts as one hour.");
    }
}
