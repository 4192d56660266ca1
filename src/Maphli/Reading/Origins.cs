using Maphli.Building;
using Maphli.Tables;
using Noxcb.Engine;

namespace Maphli.Reading;

/// <summary>The line that each item was read from, so that a fault found later can name it.</summary>
internal sealed class Origins(string casePath)
{
    private readonly Dictionary<object, (string File, long Line)> places = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(string File, long Line, string? Column), InputException> deferred = [];

    public T Add<T>(T item, string file, long line)
        where T : class
    {
        places.Add(item, (file, line));
        return item;
    }

    public T[] ReadAll<T>(IEnumerable<CsvTableRow> rows, Func<CsvTableRow, T> read)
        where T : class => [.. rows.Select(row => Add(read(row), row.Path, row.Line))];

    /// <summary>
    /// Reads a cell that the case may not use. One that cannot be read gives NaN, and its error waits until the
    /// case's checks ask for the value.
    /// </summary>
    public double? NumberIfUsed(CsvTableRow row, string column) => Defer(row, column, row.OptionalNumber, double.NaN);

    /// <summary>As <see cref="NumberIfUsed"/>, with null for a cell that cannot be read.</summary>
    public string? TextIfUsed(CsvTableRow row, string column) => Defer(row, column, row.OptionalText, null);

    public InputException Locate(CaseFault fault)
    {
        if (fault.Item is null || !places.TryGetValue(fault.Item, out var place))
        {
            return new InputException(casePath, 0, $"{fault.Subject}: {fault.Cause}", fault.Fix);
        }

        return deferred.GetValueOrDefault((place.File, place.Line, fault.Column))
            ?? new InputException(place.File, place.Line, fault.Cause, fault.Fix);
    }

    private T Defer<T>(CsvTableRow row, string column, Func<string, T> read, T unreadable)
    {
        try
        {
            return read(column);
        }
        catch (InputException error)
        {
            deferred[(row.Path, row.Line, column)] = error;
            return unreadable;
        }
    }
}
