using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;
using static Noxcb.Engine.Presolve.ShrinkingNetwork;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// The reductions that need a linear cost, in the forms that keep a network a network (after Andersen and Andersen).
/// </summary>
/// <remarks>
/// An arc whose bounds follow from the balances at its ends is an implied free column, and is contracted. A node with
/// two arcs is a doubleton equation: one arc takes the bounds of both, and the other is then free. Of two parallel arcs
/// one may be dominated, and is fixed, or a duplicate, and is merged.
/// </remarks>
internal sealed class Contractor
{
    /// <summary>Under this many arcs, a search that finds nothing would be a notable part of the solve.</summary>
    private const int LargeModel = 50_000;

    private const double LeastNarrowShare = 0.05;

    private const int MostPasses = 12;

    /// <summary>Another pass is made if the last removed more than this share of the nodes and arcs.</summary>
    private const double LeastProgress = 0.003;

    /// <summary>A contraction removes two entries of the network, and may add this many to the side rows.</summary>
    private const int MostFill = 20;

    /// <summary>A cost this many times a small one would round away the costs that it is added to.</summary>
    private const double MostCostSpread = 1e7;

    /// <summary>Each arc is held against this many of its parallels at most.</summary>
    private const int MostRivals = 8;

    /// <summary>A neighbour with more arcs is not asked for bounds, since each of them would ask it again.</summary>
    private const int MostDegreeAcross = 256;

    private const double WorkPerEnd = 20;

    private readonly ShrinkingNetwork network;
    private readonly ContractionSteps steps;
    private readonly double mostCost;
    private readonly double[] lower;
    private readonly double[] upper;

    private readonly int[] lastArcInto;
    private readonly int[] earlierParallels;
    private int[] endsHere = [];
    private int[] endsAcross = [];

    private Contractor(Model model)
    {
        network = new ShrinkingNetwork(model);
        steps = new ContractionSteps(network);
        mostCost = MostCostSpread * Tolerances.CostScale(model.Costs);
        lower = network.Lower;
        upper = network.Upper;
        lastArcInto = Buffers.Filled(model.NodeCount, -1);
        earlierParallels = new int[model.ArcCount];
    }

    /// <summary>
    /// Whether a model is of the right kind, and is large or has enough nodes with one way in or out.
    /// </summary>
    public static bool Suits(Model model)
    {
        if (!model.IsLinear || model.HasGains) return false;
        if (model.ArcCount >= LargeModel) return true;
        var outDegrees = new int[model.NodeCount];
        var inDegrees = new int[model.NodeCount];
        foreach (int tail in model.Tails) outDegrees[tail]++;
        foreach (int head in model.Heads) inDegrees[head]++;
        int narrowNodes = outDegrees.Where((degree, node) => degree <= 1 || inDegrees[node] <= 1).Count();
        return narrowNodes >= LeastNarrowShare * model.NodeCount;
    }

    /// <summary>The smaller model, or null if nothing can be removed.</summary>
    /// <param name="model">It has no gains, and minimises its arcs' costs.</param>
    /// <param name="brake">Stops the work between nodes.</param>
    public static ContractedModel? Reduce(Model model, Brake brake)
    {
        var contractor = new Contractor(model);
        for (int pass = 0; pass < MostPasses; pass++)
        {
            int before = contractor.steps.Count;
            contractor.MakePass(brake);
            if (contractor.steps.Count - before <= LeastProgress * (model.NodeCount + model.ArcCount)) break;
        }

        return contractor.steps.Count == 0 ? null : new ContractedModel(contractor.network, contractor.steps);
    }

    private void MakePass(Brake brake)
    {
        for (int node = 0; node < network.Supplies.Length; node++)
        {
            if (network.IsNodeRemoved[node]) continue;
            brake.Charge(WorkPerEnd * network.Degrees[node]);
            RemoveParallels(network.EndsAt(node, ref endsHere));
            TryContract(node);
        }

        for (int arc = 0; arc < lower.Length; arc++)
        {
            if (!network.IsArcRemoved[arc] && network.IsLoop(arc)) TryFixLoop(arc);
        }
    }

    private void TryContract(int node)
    {
        var ends = network.EndsAt(node, ref endsHere);
        if (ends.Length == 2 && TryJoinInSeries(ends[0], ends[1])) return;
        var balance = network.RangeOf(ends);
        int pivot = -1, leastFill = MostFill + 1;
        foreach (int end in ends)
        {
            int across = network.Degrees[network.NodeAt(Opposite(end))];
            int fill = network.SideEntriesOf(ArcOf(end)) * (Math.Min(ends.Length, across) - 2);
            if (fill < leastFill && MayBeAdded(end) && IsImpliedFree(end, balance)) (pivot, leastFill) = (end, fill);
        }

        if (pivot < 0) return;

        // A free arc can be solved for at either end, and the node with fewer arcs changes less.
        if (network.Degrees[network.NodeAt(Opposite(pivot))] < ends.Length) pivot = Opposite(pivot);
        ends = network.EndsAt(network.NodeAt(pivot), ref endsHere);
        steps.Contract(pivot, ends);
        network.Contract(pivot, ends);
    }

    /// <summary>Each bound may follow from another constraint, as the capacities along a chain of stocks do.</summary>
    private bool IsImpliedFree(int end, in ActivityRange balance)
    {
        int arc = ArcOf(end), across = network.NodeAt(Opposite(end));
        var here = network.ImpliedAt(end, balance);
        if (here == Bounds.Both) return true;
        if (here == Bounds.None || double.IsInfinity(lower[arc]) || double.IsInfinity(upper[arc])) return false;
        var implied = here | network.ImpliedByRows(arc);
        if (implied != Bounds.Both && network.Degrees[across] <= MostDegreeAcross)
        {
            implied |= network.ImpliedAt(Opposite(end), network.RangeOf(network.EndsAt(across, ref endsAcross)));
        }

        return implied == Bounds.Both;
    }

    private bool MayBeAdded(int end) => Math.Abs(network.Costs[ArcOf(end)]) <= mostCost;

    /// <summary>Bounds that cross are left for the simplex, which proves that with a certificate.</summary>
    private bool TryJoinInSeries(int pivot, int partner)
    {
        if (!MayBeAdded(pivot)) (pivot, partner) = (partner, pivot);
        int arc = ArcOf(pivot), kept = ArcOf(partner);
        double supply = network.Supplies[network.NodeAt(pivot)];
        double atLower = SignOf(partner) * (supply - (SignOf(pivot) * lower[arc]));
        double atUpper = SignOf(partner) * (supply - (SignOf(pivot) * upper[arc]));
        double least = Math.Min(atLower, atUpper), most = Math.Max(atLower, atUpper);
        if (!MayBeAdded(pivot) || least > upper[kept] || most < lower[kept]) return false;

        steps.JoinInSeries(pivot, partner, givesLower: least > lower[kept], givesUpper: most < upper[kept]);
        network.SetBounds(kept, Math.Max(lower[kept], least), Math.Min(upper[kept], most));
        network.Contract(pivot, [pivot, partner]);
        return true;
    }

    /// <summary>Holds each arc that leaves a node against the earlier ones to the same head.</summary>
    private void RemoveParallels(ReadOnlySpan<int> ends)
    {
        foreach (int end in ends)
        {
            if (SignOf(end) < 0) continue;
            int arc = ArcOf(end), head = network.NodeAt(Opposite(end));
            int rival = earlierParallels[arc] = lastArcInto[head];
            for (int tried = 0; rival >= 0 && tried < MostRivals; tried++, rival = earlierParallels[rival])
            {
                if (network.IsArcRemoved[rival] || TryRemove(rival, inFavourOf: arc)) continue;
                if (TryRemove(arc, inFavourOf: rival)) break;
            }

            if (!network.IsArcRemoved[arc]) lastArcInto[head] = arc;
        }

        foreach (int end in ends) lastArcInto[network.NodeAt(Opposite(end))] = -1;
    }

    private bool TryRemove(int arc, int inFavourOf)
    {
        if (double.IsInfinity(lower[arc]) || network.Costs[inFavourOf] > network.Costs[arc]) return false;
        bool isDuplicate = network.Costs[inFavourOf] == network.Costs[arc] && double.IsFinite(lower[inFavourOf]);
        foreach (var (row, own, other) in network.Columns.Zip(network.ColumnOf[arc], network.ColumnOf[inFavourOf]))
        {
            if (!IsHarmless(row, other - own)) return false;
            isDuplicate &= other == own;
        }

        if (double.IsInfinity(upper[inFavourOf])) Fix(arc, VariableState.AtLower);
        else if (isDuplicate) Merge(arc, inFavourOf);
        return network.IsArcRemoved[arc];
    }

    private void Merge(int arc, int kept)
    {
        steps.Merge(arc, kept);
        network.SetBounds(kept, lower[kept] + lower[arc], upper[kept] + upper[arc]);
        network.Remove(arc, flow: 0);
    }

    /// <summary>A loop rests on a bound if neither its cost nor any row gains from its leaving that.</summary>
    private void TryFixLoop(int arc)
    {
        bool mayFall = network.Costs[arc] >= 0 && double.IsFinite(lower[arc]);
        bool mayRise = network.Costs[arc] <= 0 && double.IsFinite(upper[arc]);
        foreach (var (row, coefficient) in network.Columns.EntriesOf(network.ColumnOf[arc]))
        {
            mayFall &= IsHarmless(row, -coefficient);
            mayRise &= IsHarmless(row, coefficient);
        }

        if (mayFall || mayRise) Fix(arc, mayFall ? VariableState.AtLower : VariableState.AtUpper);
    }

    /// <summary>Whether a row has no bound on the side to which this change moves it.</summary>
    private bool IsHarmless(int row, double change) =>
        change == 0 || double.IsInfinity(change > 0 ? network.RowUpper[row] : network.RowLower[row]);

    private void Fix(int arc, VariableState bound)
    {
        steps.Fix(arc, bound);
        network.Remove(arc, bound == VariableState.AtLower ? lower[arc] : upper[arc]);
    }
}
