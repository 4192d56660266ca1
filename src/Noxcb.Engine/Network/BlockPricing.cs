using System.Runtime.Intrinsics;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Network;

/// <summary>
/// Prices one block of arcs for each pivot, or more until an arc is eligible. The best arc of each vector lane joins a
/// short candidate list, whose best enters and whose runners-up compete again at the next pivot.
/// </summary>
internal sealed class BlockPricing(ResidualArcs arcs, double[] prices)
{
    private const long PlaceMask = (1 << 16) - 1;

    /// <summary>
    /// In square roots of the arcs. Pricing is a vector loop, so a better pivot is worth a longer block.
    /// </summary>
    private const double BlockFactor = 2;

    /// <summary>Four save a sixth of the pivots on most networks; more cost what they save.</summary>
    private const int Kept = 4;

    private readonly int blockSize =
        Lanes.Padded(Math.Clamp((int)(BlockFactor * Math.Sqrt(arcs.Count)), 16, (int)PlaceMask - 8));

    private readonly int[] candidates = new int[Kept + Lanes.Width];
    private readonly double[] reducedCosts = new double[Kept + Lanes.Width];
    private int count;
    private int start;

    /// <summary>An arc whose reduced cost is below minus the tolerance, or −1.</summary>
    public int ChooseEntering(double tolerance)
    {
        int length = arcs.Tails.Length, earlier = Math.Min(count, Kept);
        count = 0;
        for (int k = 0; k < earlier; k++) Offer(candidates[k], tolerance);
        for (int scanned = 0; scanned < length;)
        {
            int first = start, end = Math.Min(first + blockSize, length);
            var best = LeastReducedCosts(first, end);
            start = end == length ? 0 : end;
            scanned += end - first;
            for (int lane = 0; lane < Lanes.Width; lane++)
            {
                if (best[lane] < -tolerance) Offer(first + (int)(best.AsInt64()[lane] & PlaceMask), tolerance);
            }

            if (count > 0) return TakeBest();
        }

        return -1;
    }

    /// <summary>Puts an eligible arc in its place among the candidates, which run from the best to the worst.</summary>
    private void Offer(int arc, double tolerance)
    {
        double reducedCost = arcs.Costs[arc] - (prices[arcs.Tails[arc]] - prices[arcs.Heads[arc]]);
        if (reducedCost >= -tolerance) return;
        int place = count++;
        for (; place > 0 && reducedCosts[place - 1] > reducedCost; place--)
        {
            candidates[place] = candidates[place - 1];
            reducedCosts[place] = reducedCosts[place - 1];
        }

        candidates[place] = arc;
        reducedCosts[place] = reducedCost;
    }

    private int TakeBest()
    {
        int best = candidates[0];
        Array.Copy(candidates, 1, candidates, 0, --count);
        return best;
    }

    /// <summary>Each reduced cost carries its place in the block in its last bits, so one minimum finds both.</summary>
    private Vector256<double> LeastReducedCosts(int first, int end)
    {
        var tails = arcs.Tails;
        var heads = arcs.Heads;
        var costs = arcs.Costs;
        var nodePrices = prices;
        var places = Vector256<long>.Indices;
        var step = Vector256.Create((long)Lanes.Width);
        var mask = Vector256.Create(~PlaceMask);
        var best = Vector256.Create(1.0);
        for (int arc = first; arc < end; arc += Lanes.Width, places += step)
        {
            var reduced = costs.Load(arc) - (nodePrices.Gather(tails, arc) - nodePrices.Gather(heads, arc));
            best = Vector256.MinNative(best, ((reduced.AsInt64() & mask) | places).AsDouble());
        }

        return best;
    }
}
