using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>The grid of each interval, as the nodes at which plants meet the load.</summary>
internal abstract class GridNetwork(CaseData hydroCase, Draft draft)
{
    protected CaseData Case => hydroCase;

    protected Draft Draft => draft;

    public abstract int NodeOf(int bus, int interval);

    /// <summary>Brings power to a bus that no single arc carries.</summary>
    public void Inject(int bus, int interval, Affine power)
    {
        if (power.Is(0)) return;
        int node = NodeOf(bus, interval);
        if (power.IsConstant)
        {
            draft.AddSupply(node, power.Constant);
            return;
        }

        var (least, most) = draft.RangeOf(power);
        draft.AddRow(power - Affine.Of(draft.AddArc(Draft.Sink, node, least, most)), 0, 0);
    }

    /// <summary>Writes an interval's limit of a weighted sum of the lines' flows as one of arcs.</summary>
    public abstract Affine Express((int Line, double Weight)[] sum, int interval);

    /// <summary>The lines' flows, and the buses' prices, unserved loads and surpluses.</summary>
    public abstract GridState Read(Solution solution, GridAdditions additions);

    /// <summary>The arcs, by line and interval, whose bounds are the lines' limits. Without them, rows are.</summary>
    public virtual int[][] LineArcs => [];

    /// <summary>Lets a node go short or keep a surplus, at a penalty.</summary>
    protected void AddSlacks(Leeway leeway, int node, string subject, int bus, int interval)
    {
        var shortage = hydroCase.Buses[bus].Load[interval] > 0 ? Breach.Shortage : Breach.ShortageWithoutLoad;
        draft.AddSlack(leeway, Draft.Sink, node, shortage, subject, interval, bus);
        draft.AddSlack(leeway, node, Draft.Sink, Breach.Surplus, subject, interval, bus);
    }
}

/// <summary>A result's flows and prices.</summary>
internal sealed record Solution(double[] Flows, double[] NodePrices, double[] RowPrices, SolveResult Result)
{
    public static Solution Of(SolveResult result, ReadOnlyMemory<double> flows) =>
        new(flows.ToArray(), result.NodePrices.ToArray(), result.RowPrices.ToArray(), result);

    /// <summary>The cost of taking one more unit from a node.</summary>
    public double PriceOf(int node) => NodePrices[Draft.Sink] - NodePrices[node];
}

/// <summary>
/// By line or bus, and interval. A price is that of a MW throughout the interval, with nothing shed for it.
/// </summary>
internal sealed record GridState(double[][] LineFlows, double[][] Prices, double[][] Unserved, double[][] Surplus);
