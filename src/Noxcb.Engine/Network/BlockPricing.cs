using System.Runtime.Intrinsics;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Network;

/// <summary>
/// Takes the arcs a block at a time, and chooses the best of the first block that holds an eligible one.
/// </summary>
internal sealed class BlockPricing(ResidualArcs arcs, double[] prices)
{
    private const long PlaceMask = (1 << 16) - 1;

    /// <summary>
    /// In square roots of the arcs. Pricing is a vector loop, so a better pivot is worth a longer block.
    /// </summary>
    private const double BlockFactor = 2;

    private readonly int blockSize =
        Lanes.Padded(Math.Clamp((int)(BlockFactor * Math.Sqrt(arcs.Count)), 16, (int)PlaceMask - 8));

    private int start;

    /// <summary>An arc whose reduced cost is below minus the tolerance, or −1.</summary>
    public int ChooseEntering(double tolerance)
    {
        int length = arcs.Tails.Length;
        for (int scanned = 0; scanned < length;)
        {
            int first = start, end = Math.Min(first + blockSize, length);
            double best = LeastReducedCost(first, end);
            start = end == length ? 0 : end;
            scanned += end - first;
            if (best < -tolerance) return first + (int)(BitConverter.DoubleToInt64Bits(best) & PlaceMask);
        }

        return -1;
    }

    /// <summary>Each reduced cost carries its place in the block in its last bits, so one minimum finds both.</summary>
    private double LeastReducedCost(int first, int end)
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

        return double.MinNative(double.MinNative(best[0], best[1]), double.MinNative(best[2], best[3]));
    }
}
