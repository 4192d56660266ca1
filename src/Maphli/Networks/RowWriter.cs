using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>Writes side rows whose terms are arcs, or planes over a machine's flow and volumes.</summary>
internal sealed class RowWriter(CaseData hydroCase, WaterNetwork water, ModelBuilder builder)
{
    private readonly List<(int Arc, double Coefficient)> terms = [];
    private double constant;

    /// <summary>An arc of −1, which is a slack that the network does not have, adds nothing.</summary>
    public RowWriter Add(int arc, double coefficient)
    {
        if (arc >= 0 && coefficient != 0) terms.Add((arc, coefficient));
        return this;
    }

    public RowWriter Add(int machine, int interval, Plane plane)
    {
        int reservoir = hydroCase.Machines[machine].Reservoir;
        constant += plane.Constant + ((plane.ByStart + plane.ByEnd) * hydroCase.Reservoirs[reservoir].StartVolume);
        if (interval > 0) Add(water.Storage[reservoir][interval - 1], plane.ByStart * Water.VolumePerFlowHour);
        Add(water.Storage[reservoir][interval], plane.ByEnd * Water.VolumePerFlowHour);
        return Add(water.Machines[machine][interval], plane.ByFlow / hydroCase.Intervals[interval].Hours);
    }

    /// <summary>Keeps the sum of the terms so far within these bounds, and returns the row.</summary>
    public int End(double lower, double upper)
    {
        int row = builder.AddRow(lower - constant, upper - constant);
        foreach (var (arc, coefficient) in terms) builder.AddTerm(row, arc, coefficient);
        terms.Clear();
        constant = 0;
        return row;
    }
}
