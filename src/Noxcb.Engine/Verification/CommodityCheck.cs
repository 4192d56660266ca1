using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Verification;

/// <summary>
/// The first-order conditions for commodities that are stored once, a commodity at a time. It is stricter than
/// <see cref="OptimumCheck"/>, and says only yes: whatever it does not pass goes to that, on a copy of the network for
/// each commodity.
/// </summary>
internal sealed class CommodityCheck(Model model, CommodityNetwork network)
{
    /// <summary>The share of its commodity's least demand by which a node or a total may be out of balance.</summary>
    private const double Imbalance = 1e-7;

    /// <summary>The share of a sum's terms that may be rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The duality gap, as a share of the objective.</summary>
    private const double MostGap = 1e-7;

    private readonly ModelSource.Link[] links = network.Links;
    private readonly double[] sums = new double[network.Links.Length];
    private readonly double[] balances = new double[network.NodeCount];
    private double gap;
    private double leastDemand = double.PositiveInfinity;

    /// <summary>Whether the flows are feasible, and the prices prove them optimal with this value.</summary>
    public bool Holds(
        ReadOnlySpan<double> flows, ReadOnlySpan<double> nodePrices, ReadOnlySpan<double> rowPrices, double claimed)
    {
        if (!Convexity.IsKnown(model)) return false;
        foreach (var (index, commodity) in network.Commodities.Index())
        {
            var own = flows.Slice((index + 1) * links.Length, links.Length);
            var prices = nodePrices.Slice(index * network.NodeCount, network.NodeCount);
            if (!Balances(commodity, own) || !TryAddGap(commodity, own, prices, rowPrices)) return false;
        }

        var slopes = new double[links.Length];
        double value = new LinkObjective(model, network).Evaluate(flows, slopes);
        for (int link = 0; link < links.Length; link++)
        {
            if (!TryAddGapOfTotal(link, flows[link], slopes[link], rowPrices[link])) return false;
        }

        return gap + Math.Abs(value - claimed) <= MostGap * Math.Abs(value);
    }

    private bool Balances(Commodity commodity, ReadOnlySpan<double> flows)
    {
        Array.Clear(balances);
        double least = double.PositiveInfinity, largest = 0;
        foreach (var (node, supply) in commodity.Supplies)
        {
            balances[node] = supply;
            largest = Math.Max(largest, Math.Abs(supply));
            if (supply != 0) least = Math.Min(least, Math.Abs(supply));
        }

        for (int link = 0; link < links.Length; link++)
        {
            if (flows[link] == 0) continue;
            if (!(flows[link] > 0) || network.IsClosed(links[link], commodity)) return false;
            balances[links[link].Tail] -= flows[link];
            balances[links[link].Head] += flows[link];
            sums[link] += flows[link];
        }

        leastDemand = Math.Min(leastDemand, least);
        double allowed = largest > 0 ? (Imbalance * least) + (Rounding * largest) : 0;
        return Dense.LargestMagnitude(balances) <= allowed;
    }

    /// <summary>A commodity's arcs have no upper bound, so none may have a negative reduced cost.</summary>
    private bool TryAddGap(
        Commodity commodity, ReadOnlySpan<double> flows, ReadOnlySpan<double> prices, ReadOnlySpan<double> rowPrices)
    {
        for (int index = 0; index < links.Length; index++)
        {
            var link = links[index];
            double reducedCost = link.Cost - rowPrices[index] - prices[link.Tail] + prices[link.Head];
            gap += Math.Abs(reducedCost) * flows[index];
            if (reducedCost >= 0 || network.IsClosed(link, commodity)) continue;
            if (!(-reducedCost <= Rounding * (Math.Abs(prices[link.Tail]) + Math.Abs(prices[link.Head])))) return false;
        }

        return true;
    }

    private bool TryAddGapOfTotal(int link, double total, double slope, double rowPrice)
    {
        double reducedCost = slope + rowPrice, residual = Math.Abs(total - sums[link]);
        double room = reducedCost > 0 ? total - links[link].Lower : links[link].Upper - total;
        if (Math.Abs(reducedCost) <= Rounding * Math.Abs(slope)) room = total;
        gap += (Math.Abs(reducedCost) * room) + (Math.Abs(rowPrice) * residual);
        return total >= links[link].Lower && total <= links[link].Upper
            && residual <= (total > 0 ? Imbalance * leastDemand : 0) + (Rounding * total);
    }
}
