using Maphli;
using Maphli.Reading;
using Maphli.Reports;
using Noxcb.Engine;

namespace Noxcb.Cli.Hydro;

/// <summary>The files that <c>noxcb hydro</c> writes.</summary>
internal sealed class HydroOutputs(string casePath, string? folder, string? jsonPath, Terminal terminal)
{
    private readonly string folder = folder
        ?? (
            Directory.Exists(casePath)
                ? Path.Join(casePath, "results")
                : Path.ChangeExtension(casePath, null) + "-results");

    public bool TakesStandardOutput => jsonPath == "-";

    public string ReportPath => Path.Join(folder, "report.html");

    public void Prepare()
    {
        string[] inputs = Directory.Exists(casePath) ? [.. CaseFolder.Open(casePath).Inputs] : [casePath];
        string[] outputs = [ReportPath, .. ScheduleTables.All.Select(table => Path.Join(folder, table.FileName))];
        if (jsonPath is not null && !TakesStandardOutput) OutputFile.Prepare(jsonPath, [.. inputs, .. outputs]);
        foreach (string path in outputs) OutputFile.Prepare(path, inputs);
    }

    /// <summary>Only a schedule that holds goes in the tables, so that none can be mistaken for one.</summary>
    public void Write(Schedule schedule, double readSeconds)
    {
        if (schedule.Data is { Status: SolveStatus.Optimal, Replay: { } replay })
        {
            foreach (var table in ScheduleTables.All)
            {
                OutputFile.Write(
                    Path.Join(folder, table.FileName),
                    stream => ScheduleTables.Write(table, schedule.Data.Case, replay, stream));
            }
        }

        OutputFile.Write(ReportPath, stream => ReportPage.Write(schedule.Data, stream));
        OutputFile.WriteJson(jsonPath, terminal, stream => ScheduleJson.Write(schedule.Data, readSeconds, stream));
    }
}
