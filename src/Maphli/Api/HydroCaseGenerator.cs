using Maphli.Generators;
using Maphli.Reading;

namespace Maphli;

/// <summary>Makes up a case of any size. The same settings give the same case on every platform.</summary>
public sealed record HydroCaseGenerator
{
    private const int TurbinesPerReservoir = 2;

    /// <summary>The number of hours, from 1 up.</summary>
    public int Intervals { get; init => field = AtLeast(1, value); } = 168;

    /// <summary>The number of reservoirs, from 0 up. Each has two turbines.</summary>
    public int Reservoirs { get; init => field = AtLeast(0, value); } = 30;

    /// <summary>The number of thermal units, from 1 up.</summary>
    public int Units { get; init => field = AtLeast(1, value); } = 50;

    /// <summary>The number of buses, from 1 up.</summary>
    public int Buses { get; init => field = AtLeast(1, value); } = 118;

    /// <summary>Another seed draws another case of the same size.</summary>
    public ulong Seed { get; init; }

    /// <summary>The text of each table of the case's folder, by its file's name.</summary>
    public IReadOnlyDictionary<string, string> GenerateTables()
    {
        var size = new CaseSize(Intervals, Reservoirs, TurbinesPerReservoir * Reservoirs, Units, Buses);
        return new CaseGenerator(size, Seed).Generate();
    }

    /// <summary>The case that those tables hold.</summary>
    public HydroCase Generate()
    {
        var (definition, data) = CaseReader.Read(CaseFolder.InMemory("generated", GenerateTables()));
        return new HydroCase(definition, data);
    }

    private static int AtLeast(int least, int value)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least);
        return value;
    }
}
