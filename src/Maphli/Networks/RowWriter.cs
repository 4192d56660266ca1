using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>
/// Writes side rows whose terms are arcs, or machines' quantities: their tangents, or else the true curves. Each
/// linearisation writes the same rows on the same arcs in the same order, over those of the last.
/// </summary>
internal sealed class RowWriter(CaseData hydroCase, WaterNetwork water, ModelBuilder builder)
{
    private readonly OrderedDictionary<int, double> terms = [];
    private readonly List<int> rows = [];
    private int written;
    private double constant;

    /// <summary>Null while the true curves are written.</summary>
    private Tangent[][]? tangents;

    public CurveRows Curves { get; } = new(hydroCase, water);

    private int Row
    {
        get
        {
            if (written == rows.Count) rows.Add(builder.AddRow(0, 0));
            return rows[written];
        }
    }

    /// <summary>Goes back to the first row, to write these tangents from there on.</summary>
    public void Rewind(Tangent[][] next)
    {
        tangents = next;
        written = 0;
    }

    /// <summary>An arc of −1, which is a slack that the network does not have, adds nothing.</summary>
    public RowWriter Add(int arc, double coefficient)
    {
        if (arc >= 0) terms[arc] = terms.GetValueOrDefault(arc) + coefficient;
        return this;
    }

    public RowWriter Add(int machine, int interval, Quantity quantity)
    {
        if (tangents?[machine][interval] is { } tangent)
        {
            return Add(machine, interval, quantity == Quantity.Output ? tangent.Output : tangent.Capacity);
        }

        Curves.Add(Row, machine, interval, quantity);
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
