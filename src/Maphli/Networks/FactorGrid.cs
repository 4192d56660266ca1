using Maphli.Cases;
using Maphli.Physics;

namespace Maphli.Networks;

/// <summary>
/// A grid as one node per island, which has its whole load. A bus with plants has a node too, and an arc from there
/// carries their output. The lines have no arcs: their flows follow from the distribution factors.
/// </summary>
internal sealed class FactorGrid : GridNetwork
{
    /// <summary>A smaller distribution factor is the rounding of a zero.</summary>
    private const double LeastFactor = 1e-10;

    private readonly GridStudy study;
    private readonly DistributionFactors factors;
    private readonly Dictionary<int, int[]> islands = [];

    /// <summary>Each interval's buses that have plants.</summary>
    private readonly OrderedDictionary<int, (int Node, int Arc)>[] sites;

    public FactorGrid(CaseData hydroCase, GridStudy study, Draft draft)
        : base(hydroCase, draft)
    {
        this.study = study;
        factors = study.Factors;
        sites = [.. hydroCase.Intervals.Select(_ => new OrderedDictionary<int, (int, int)>())];
        var members = Enumerable.Range(0, hydroCase.Buses.Length).ToLookup(bus => factors.Islands[bus]);
        foreach (var island in members)
        {
            string name = hydroCase.Buses[island.First()].Name;
            string subject = members.Count == 1 ? "the load" : "the island of bus " + name;
            islands[island.Key] = [.. Enumerable.Range(0, sites.Length).Select(t => AddIsland(island, subject, t))];
        }
    }

    public override int NodeOf(int bus, int interval)
    {
        if (sites[interval].TryGetValue(bus, out var site)) return site.Node;
        int node = Draft.AddNode();
        int arc = Draft.AddArc(node, IslandOf(bus, interval), double.NegativeInfinity, double.PositiveInfinity);
        sites[interval].Add(bus, (node, arc));
        return node;
    }

    public int IslandOf(int bus, int interval) => islands[factors.Islands[bus]][interval];

    public override Affine Express((int Line, double Weight)[] sum, int interval) => new(
        sum.Sum(term => term.Weight * study.FlowsOfLoad[interval][term.Line]),
        [.. ListTerms(sum, sites[interval].Select(site => (site.Key, site.Value.Arc, 1)))]);

    /// <summary>
    /// What some arcs, each of which adds to a bus's injection or takes from it, add to a sum of flows.
    /// </summary>
    public IEnumerable<(int Arc, double Coefficient)> ListTerms(
        (int Line, double Weight)[] sum, IEnumerable<(int Bus, int Arc, int Sign)> injections)
    {
        var rows = Array.ConvertAll(sum, term => (term.Weight, Factors: study.SensitivitiesOf(term.Line)));
        foreach (var (bus, arc, sign) in injections)
        {
            double factor = 0;
            foreach (var row in rows) factor += row.Weight * row.Factors[bus];
            if (Math.Abs(factor) > LeastFactor) yield return (arc, sign * factor);
        }
    }

    /// <summary>More load at a bus moves each limit's row by the bus's factor, which adds that row's price.</summary>
    public override GridState Read(Solution solution, GridAdditions additions)
    {
        int buses = Case.Buses.Length, count = sites.Length;
        var state = new GridState(
            Series.Zeros(Case.Lines.Length, count), Series.Zeros(buses, count), Series.Zeros(buses, count),
            Series.Zeros(buses, count));
        for (int t = 0; t < count; t++)
        {
            double[] injections = Array.ConvertAll(Case.Buses, bus => -bus.Load[t]);
            foreach (var (bus, site) in sites[t]) injections[bus] += solution.Flows[site.Arc];
            foreach (var (imbalance, arc) in additions.Imbalances[t])
            {
                injections[imbalance.Bus] += imbalance.Sign * solution.Flows[arc];
                (imbalance.IsSurplus ? state.Surplus : state.Unserved)[imbalance.Bus][t] = solution.Flows[arc];
            }

            foreach (var (line, flow) in factors.FlowsOf(injections).Index()) state.LineFlows[line][t] = flow;
            double[] congestion = factors.SensitivitiesOf(
                from added in additions.Limits[t]
                from term in added.Limit.Sum
                select (term.Line, term.Weight * solution.RowPrices[added.Row]));
            for (int bus = 0; bus < buses; bus++)
            {
                state.Prices[bus][t] = solution.PriceOf(IslandOf(bus, t)) + congestion[bus];
            }
        }

        return state;
    }

    private int AddIsland(IEnumerable<int> buses, string subject, int interval)
    {
        double load = buses.Sum(bus => Case.Buses[bus].Load[interval]);
        int node = Draft.AddNode(-load);
        AddSlacks(study.LeewayOfLimits, node, subject, buses.MaxBy(bus => Case.Buses[bus].Load[interval]), interval);
        return node;
    }
}
