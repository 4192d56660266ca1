using System.Globalization;
using System.Runtime.InteropServices;

namespace Noxcb.Cli;

/// <summary>
/// Asks Linux to back a large managed heap with pages of 2 MB, which are mapped faster and miss the address cache less.
/// </summary>
/// <remarks>
/// Advice alone is not enough. The collector reserves its addresses at once but opens them 64 KB at a time, and the
/// kernel gives a huge page only where all 2 MB are open. So the first part of the reservation is opened here. That
/// takes no memory until it is used, and the collector still finds it zero. Any failure leaves ordinary pages.
/// </remarks>
internal sealed class HugePages
{
    /// <summary>
    /// A virtual machine gives its free huge pages back to its host, and fetching them again can double a short solve.
    /// Its free ordinary pages mostly stay, and are enough for a heap of this size.
    /// </summary>
    private const long LeastHeap = 40 << 20;

    /// <summary>Where ordinary pages are larger than this, a huge one may take 512 MB.</summary>
    private const int SmallPage = 4 << 10;

    /// <summary>Past this, most of a heap is large arrays, which the collector opens whole.</summary>
    private const long OpenedLength = 256 << 20;

    private const int ReadAndWrite = 3, UseHugePages = 14, IncludeInDumps = 17;

    private readonly AddressRange heap;

    private HugePages(AddressRange heap) => this.heap = heap;

    /// <summary>Memory that the collector hands back loses the advice, so it is renewed after collections.</summary>
    ~HugePages()
    {
        Advise();
        GC.ReRegisterForFinalize(this);
    }

    public static void Request()
    {
        if (OperatingSystem.IsLinux() && Environment.SystemPageSize == SmallPage) _ = new HeapWatcher();
    }

    /// <summary>
    /// The heap from an address in it to the end of its reservation. That is an unbroken run of unnamed mappings, of
    /// which the last is vast and closed. Null if the map shows anything else.
    /// </summary>
    internal static AddressRange? FindHeap(IEnumerable<string> map, long address)
    {
        AddressRange? run = null;
        foreach (string line in map)
        {
            string[] fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            string[] ends = fields[0].Split('-');
            var mapping = new AddressRange(ParseAddress(ends[0]), ParseAddress(ends[1]));
            if (mapping.End <= address) continue;
            bool isUnnamed = fields.Length == 5;
            if (!isUnnamed || mapping.Start > (run?.End ?? address)) return null;
            run = mapping with { Start = run?.Start ?? mapping.Start };
            if (fields[1] == "---p" && mapping.Length > OpenedLength) return run;
        }

        return null;
    }

    private static void Start()
    {
        try
        {
            if (FindHeap(File.ReadLines("/proc/self/maps"), AddressInHeap()) is { } heap) new HugePages(heap).Advise();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or TypeLoadException)
        {
            // Without /proc or the C library, the solve is only slower.
        }
    }

    private static long ParseAddress(string digits) =>
        long.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    /// <summary>Pinned objects have the heap's first region.</summary>
    private static long AddressInHeap() =>
        Marshal.UnsafeAddrOfPinnedArrayElement(GC.AllocateArray<byte>(1, pinned: true), 0);

    [DllImport("libc", EntryPoint = "mprotect")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Protect(nint start, nint length, int protection);

    [DllImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint start, nint length, int advice);

    private void Advise()
    {
        if (Advise((nint)heap.Start, (nint)heap.Length, UseHugePages) != 0) return;
        _ = Protect((nint)heap.Start, (nint)OpenedLength, ReadAndWrite);

        // The collector does this to each part that it opens, which would cut the mapping into pieces again.
        _ = Advise((nint)heap.Start, (nint)OpenedLength, IncludeInDumps);
    }

    internal readonly record struct AddressRange(long Start, long End)
    {
        public long Length => End - Start;
    }

    /// <summary>Each is garbage at once, so the next collection has it look at the heap.</summary>
    private sealed class HeapWatcher
    {
        ~HeapWatcher()
        {
            if (GC.GetTotalMemory(forceFullCollection: false) >= LeastHeap) Start();
            else _ = new HeapWatcher();
        }
    }
}
