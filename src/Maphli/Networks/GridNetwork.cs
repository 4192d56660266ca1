using Maphli.Cases;
using Maphli.Physics;

namespace Maphli.Networks;

/// <summary>
/// The DC grid of each interval: a node per bus, an arc per line, and the voltage law as side rows (9.2).
/// </summary>
internal sealed class GridNetwork
{
    private readonly CaseData hydroCase;
    private readonly Draft draft;

    public GridNetwork(CaseData hydroCase, DcModel model, Draft draft)
    {
        this.hydroCase = hydroCase;
        this.draft = draft;
        int count = hydroCase.Intervals.Length;
        var hydroBuses = hydroCase.Machines.Select(machine => machine.Bus).ToHashSet();
        Buses = Series.Of(hydroCase.Buses.Length, count, (bus, t) => AddBus(bus, t, hydroBuses.Contains(bus)));
        Lines = Series.Of(hydroCase.Lines.Length, count, (line, t) => AddLine(hydroCase.Lines[line], t, model));
        var laws = Array.ConvertAll(hydroCase.Lines, line => line.AngleLaw(model));
        var cycles = CycleBasis.Find(
            Buses.Length, hydroCase.Lines, line => double.IsFinite(line.AngleLaw(model).Slope));
        for (int interval = 0; interval < count; interval++)
        {
            foreach (var cycle in cycles)
            {
                double shift = cycle.Sum(step => step.Sign * laws[step.Line].Offset);
                int row = draft.AddRow(-shift, -shift);
                foreach (var (line, sign) in cycle) draft.AddTerm(row, Lines[line][interval], sign * laws[line].Slope);
            }
        }
    }

    public int[][] Buses { get; }

    public int[][] Lines { get; }

    private int AddBus(int index, int interval, bool hasHydro)
    {
        var bus = hydroCase.Buses[index];
        int node = draft.AddNode(-bus.Load[interval]);
        var leeway = hasHydro ? Leeway.Linearised : Leeway.Everything;
        string subject = hydroCase.Buses.Length == 1 ? "the load" : "bus " + bus.Name;
        var shortage = bus.Load[interval] > 0 ? Breach.Shortage : Breach.ShortageWithoutLoad;
        draft.AddSlack(leeway, Draft.Sink, node, shortage, subject, interval);
        draft.AddSlack(leeway, node, Draft.Sink, Breach.Surplus, subject, interval);
        return node;
    }

    private int AddLine(LineData line, int interval, DcModel model)
    {
        var (least, most) = line.FlowRange(model);
        int arc = draft.AddArc(Buses[line.From][interval], Buses[line.To][interval], least, most);
        var span = hydroCase.Intervals[interval];
        draft.AddProduct(arc, arc, span.Hours * span.LossPrice * line.LossFactor);
        return arc;
    }
}
