using Maphli.Building;
using Noxcb.Engine;

namespace Maphli.Reading;

/// <summary>The line that each item was read from, so that a fault found later can name it.</summary>
internal sealed class Origins(string casePath)
{
    private readonly Dictionary<object, (string File, long Line)> places = new(ReferenceEqualityComparer.Instance);

    public T Add<T>(T item, string file, long line)
        where T : class
    {
        places.Add(item, (file, line));
        return item;
    }

    public InputException Locate(CaseFault fault) => fault.Item is { } item && places.TryGetValue(item, out var place)
        ? new InputException(place.File, place.Line, fault.Cause, fault.Fix)
        : new InputException(casePath, 0, $"{fault.Subject}: {fault.Cause}", fault.Fix);
}
