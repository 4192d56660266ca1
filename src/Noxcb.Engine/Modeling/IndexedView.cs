using System.Collections;

namespace Noxcb.Engine;

/// <summary>A list whose items are made on request, so that a large model is never copied.</summary>
internal sealed class IndexedView<T>(int count, Func<int, T> itemAt) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index]
    {
        get
        {
            Require.Index(index, count);
            return itemAt(index);
        }
    }

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, count).Select(itemAt).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
