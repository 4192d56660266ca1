using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Network;

/// <summary>
/// The arcs as the network simplex prices them: each carries from 0 to its capacity, and one outside the tree is
/// turned to point where flow can still go. So a negative reduced cost alone makes an arc eligible.
/// </summary>
/// <remarks>
/// A model's arc is measured from its anchor. It has a forward copy for flow above the anchor and a backward copy for
/// flow below; most have just the first. Loops and fixed arcs have none.
/// </remarks>
internal sealed class ResidualArcs
{
    private readonly Model model;
    private readonly LinearCosts costs;
    private readonly int[] origins;
    private readonly bool[] turned;

    public ResidualArcs(Model model, LinearCosts costs)
    {
        this.model = model;
        this.costs = costs;
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            double anchor = Anchor(arc);
            if (model.Tails[arc] != model.Heads[arc])
            {
                Count += (model.Upper[arc] > anchor ? 1 : 0) + (model.Lower[arc] < anchor ? 1 : 0);
            }
        }

        // The padding is loops at the root that cost nothing, and so are never eligible.
        int length = Lanes.Padded(Count);
        Tails = new int[length];
        Heads = new int[length];
        Costs = new double[length];
        Capacities = new double[Count];
        origins = new int[Count];
        turned = new bool[Count];
        Fill();
    }

    public int Count { get; }

    public int[] Tails { get; }

    public int[] Heads { get; }

    public double[] Costs { get; }

    public double[] Capacities { get; }

    /// <summary>The model's arc that a copy belongs to.</summary>
    public int OriginOf(int copy) => origins[copy] < 0 ? ~origins[copy] : origins[copy];

    public bool IsBackward(int copy) => origins[copy] < 0;

    /// <summary>Whether a copy outside the tree is full.</summary>
    public bool IsTurned(int copy) => turned[copy];

    /// <summary>The lower bound, unless that is far away or the cost bends at zero.</summary>
    public double Anchor(int arc)
    {
        double lower = model.Lower[arc];
        return lower >= 0 || (lower > -Tolerances.FarBound && costs.BendOf(arc) == 0)
            ? lower
            : Math.Min(0, model.Upper[arc]);
    }

    public void Turn(int copy)
    {
        (Tails[copy], Heads[copy], Costs[copy]) = (Heads[copy], Tails[copy], -Costs[copy]);
        turned[copy] = !turned[copy];
    }

    public void RenumberNodes(int[] newNumbers)
    {
        var tails = Tails;
        var heads = Heads;
        for (int copy = 0; copy < tails.Length; copy++)
        {
            tails[copy] = newNumbers.At(tails[copy]);
            heads.At(copy) = newNumbers.At(heads.At(copy));
        }
    }

    /// <summary>Deals the arcs out with a stride, so that a block of them samples the whole network.</summary>
    private void Fill()
    {
        int stride = Math.Max(3, Count / Math.Max(1, model.NodeCount)), place = 0, round = 0;
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            int tail = model.Tails[arc] + 1, head = model.Heads[arc] + 1;
            if (tail == head) continue;
            double anchor = Anchor(arc), above = model.Upper[arc] - anchor, below = anchor - model.Lower[arc];
            if (above > 0) Place(arc, tail, head, above, costs.SlopeAbove(arc, anchor));
            if (below > 0) Place(~arc, head, tail, below, costs.BendOf(arc) - costs.Slopes[arc]);
        }

        void Place(int origin, int tail, int head, double capacity, double cost)
        {
            origins[place] = origin;
            Tails[place] = tail;
            Heads[place] = head;
            Capacities[place] = capacity;
            Costs[place] = cost;
            place += stride;
            if (place >= Count) place = ++round;
        }
    }
}
