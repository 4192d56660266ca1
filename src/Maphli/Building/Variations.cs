using Maphli.Cases;

namespace Maphli.Building;

/// <summary>
/// Hands the series named <c>ITEM.column</c> or <c>table.ITEM.column</c> to their items. Where a series is NaN, the
/// item keeps its own value.
/// </summary>
internal sealed class Variations(CaseDefinition definition, IntervalData[] intervals, ItemCheck whole)
{
    private const string Choices =
        "Name an item and one of the columns that may vary, such as Gas.p_max. docs/power-systems.md lists them.";

    private readonly HashSet<string> taken = new(NameComparer.Instance);

    /// <summary>An item's series for one column, or null if it has none.</summary>
    public double[]? Take(string table, string name, string column)
    {
        if (definition.Series.Count == 0) return null;
        string full = $"{table}.{name}.{column}", title = definition.Series.ContainsKey(full)
            ? full
            : $"{name}.{column}";
        if (!definition.Series.TryGetValue(title, out double[]? series)) return null;
        var check = whole.Of("The series", title, series);
        check.Series(series, intervals.Length);
        if (taken.Add(title)) return series;
        throw check.Fault($"Two kinds of item fit the series {title}.", $"Put its table's name first, as in {full}.");
    }

    /// <summary>The item with a variant for each interval, if any of these columns has a series.</summary>
    /// <param name="table">The item's table.</param>
    /// <param name="name">Its name.</param>
    /// <param name="item">Its own values.</param>
    /// <param name="validate">Checks a variant.</param>
    /// <param name="columns">The columns that may vary, and how each is set.</param>
    public T Apply<T>(
        string table, string name, T item, Action<T, ItemCheck> validate,
        params (string Column, Func<T, double, T> Set)[] columns)
        where T : Varying<T>
    {
        var given = (from column in columns
                     let series = Take(table, name, column.Column)
                     where series is not null
                     select (column.Column, column.Set, Series: series)).ToList();
        if (given.Count == 0) return item;
        var variants = new T[intervals.Length];
        for (int t = 0; t < variants.Length; t++)
        {
            var check = whole.Of("The series of", name, given[0].Series).During(name, intervals[t].Label);
            variants[t] = item;
            foreach (var (column, set, series) in given.Where(column => !double.IsNaN(column.Series[t])))
            {
                variants[t] = set(variants[t], check.Number(column, series[t]));
            }

            validate(variants[t], check);
        }

        return (T)((Varying<T>)item with { Variants = variants });
    }

    public void RefuseUnused()
    {
        foreach (var (title, series) in definition.Series.Where(series => !taken.Contains(series.Key)))
        {
            throw whole.Of("The series", title, series)
                .Fault($"No item has a column that varies as {Noxcb.Engine.Text.Excerpt.Quote(title)}.", Choices);
        }
    }
}
