namespace Maphli.Cases;

/// <summary>Tables with one value per item and interval.</summary>
internal static class Series
{
    public static T[][] Of<T>(int items, int intervals, Func<int, int, T> valueAt)
    {
        var table = new T[items][];
        for (int item = 0; item < items; item++)
        {
            table[item] = new T[intervals];
            for (int interval = 0; interval < intervals; interval++) table[item][interval] = valueAt(item, interval);
        }

        return table;
    }

    public static double[][] Zeros(int items, int intervals) =>
        [.. Enumerable.Range(0, items).Select(_ => new double[intervals])];

    public static TResult[][] Map<T, TResult>(T[][] table, Converter<T, TResult> convert) =>
        Array.ConvertAll(table, series => Array.ConvertAll(series, convert));
}
