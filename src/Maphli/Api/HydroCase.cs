using Maphli.Cases;
using Maphli.Reading;
using Noxcb.Engine;

namespace Maphli;

/// <summary>
/// Reservoirs, thermal units and a grid, with their loads and inflows over a horizon. It never changes.
/// </summary>
public sealed class HydroCase
{
    internal HydroCase(CaseData data) => Data = data;

    internal CaseData Data { get; }

    /// <summary>Reads a folder of CSV tables, or a MATPOWER file as a case of one hour.</summary>
    /// <exception cref="InputException">A file cannot be read, or the case is not valid.</exception>
    public static HydroCase Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(Directory.Exists(path) ? CaseReader.Read(CaseFolder.Open(path)) : CaseReader.ReadMatpower(path));
    }
}
