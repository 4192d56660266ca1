using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>
/// Writes side rows whose terms are arcs, or planes over a machine's flow and water. Each linearisation
/// writes the same rows on the same arcs in the same order, over those of the last.
/// </summary>
internal sealed class RowWriter(CaseData hydroCase, WaterNetwork water, ModelBuilder builder)
{
    private readonly OrderedDictionary<int, double> terms = [];
    private readonly List<int> rows = [];
    private int written;
    private double constant;

    /// <summary>The row that is being written.</summary>
    public int Row
    {
        get
        {
            if (written == rows.Count) rows.Add(builder.AddRow(0, 0));
            return rows[written];
        }
    }

    public void Rewind() => written = 0;

    /// <summary>An arc of −1, which is a slack that the network does not have, adds nothing.</summary>
    public RowWriter Add(int arc, double coefficient)
    {
        if (arc >= 0) terms[arc] = terms.GetValueOrDefault(arc) + coefficient;
        return this;
    }

    public RowWriter Add(Affine sum)
    {
        constant += sum.Constant;
        foreach (var (arc, coefficient) in sum.Terms) Add(arc, coefficient);
        return this;
    }

    public RowWriter Add(int machine, int interval, Plane plane)
    {
        int reservoir = hydroCase.Machines[machine].Reservoir;
        var (byStart, byEnd, byRelease) = plane.ByWater;
        double hours = hydroCase.Intervals[interval].Hours;
        constant += plane.Constant + ((byStart + byEnd) * hydroCase.Reservoirs[reservoir].StartVolume);
        if (interval > 0) Add(water.Storage[reservoir][interval - 1], byStart * Water.VolumePerFlowHour);
        Add(water.Storage[reservoir][interval], byEnd * Water.VolumePerFlowHour);
        foreach (int arc in water.TailraceArcs(reservoir, interval)) Add(arc, byRelease / hours);
        return Add(water.Machines[machine][interval], plane.ByFlow / hours);
    }

    /// <summary>Keeps the sum of the terms so far within these bounds, and returns the row.</summary>
    public int End(double lower, double upper)
    {
        int row = Row;
        written++;
        builder.SetRowBounds(row, lower - constant, upper - constant);
        foreach (var (arc, coefficient) in terms) builder.SetTerm(row, arc, coefficient);
        terms.Clear();
        constant = 0;
        return row;
    }
}
