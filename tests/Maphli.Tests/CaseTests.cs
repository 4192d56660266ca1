using Noxcb.Engine;
using Noxcb.Tests;

namespace Maphli.Tests;

/// <summary>Schedules cases that are written as "table: row | row" strings.</summary>
public abstract class CaseTests : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected HydroCase Read(params string[] tables)
    {
        foreach (string[] table in tables.Select(table => table.Split(": ", 2)))
        {
            Folder.Write(table[0] + ".csv", table[1].Replace(" | ", "\n"));
        }

        return HydroCase.Read(Folder.Root);
    }

    protected Schedule Costs(double expected, params string[] tables)
    {
        var schedule = Scheduler.Solve(Read(tables));
        Assert.Equal(SolveStatus.Optimal, schedule.Status);
        Assert.Equal(expected, schedule.Cost, 1e-6 * Math.Max(1, Math.Abs(expected)));
        return schedule;
    }
}
