using System.Diagnostics;
using Maphli.Building;
using Maphli.Cases;
using Maphli.Reading;
using Maphli.Tables;
using Noxcb.Engine;

namespace Maphli;

/// <summary>
/// Reservoirs, thermal units and a grid, with their loads and inflows over a horizon. It never changes.
/// </summary>
public sealed class HydroCase
{
    private readonly CaseDefinition definition;

    internal HydroCase(CaseDefinition definition, CaseData data)
    {
        this.definition = definition;
        Data = data;
    }

    /// <summary>What the case allows but its author may not have meant.</summary>
    public IReadOnlyList<string> Warnings => Data.Warnings.AsReadOnly();

    /// <summary>The error of each turbine's curve that was fitted to measured points.</summary>
    public IReadOnlyDictionary<string, CurveFit> CurveFits => Data.CurveFits;

    internal bool ChoosesCommitment => definition.ChoosesCommitment;

    internal CaseData Data { get; }

    /// <summary>The time that reading took, which a schedule's JSON reports.</summary>
    internal double ReadSeconds { get; private init; }

    /// <summary>
    /// Reads a folder of CSV tables, an .xlsx workbook with a sheet for each, a .json file of PGLib-UC, or a MATPOWER
    /// file as a case of one hour.
    /// </summary>
    /// <exception cref="InputException">A file cannot be read, or the case is not valid.</exception>
    public static HydroCase Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var clock = Stopwatch.StartNew();
        var (definition, data) =
            Directory.Exists(path) || Workbook.HasExtension(path)
                ? CaseReader.Read(CaseFolder.Open(path, Schedule.TableNames))
                : CaseReader.ReadFile(path);
        return new HydroCase(definition, data) { ReadSeconds = clock.Elapsed.TotalSeconds };
    }

    /// <summary>The files that <see cref="Read"/> would read: those of a folder's case, or else the path.</summary>
    public static IReadOnlyList<string> FilesOf(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Directory.Exists(path) ? [.. CaseFolder.InputsIn(path)] : [path];
    }

    /// <summary>A new builder with all of this case's data, to inspect or to edit.</summary>
    public HydroCaseBuilder ToBuilder() => new(definition.Copy());
}
