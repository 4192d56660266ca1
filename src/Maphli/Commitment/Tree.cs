using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Commitment;

/// <summary>
/// Branch and bound on a relaxation's states. It takes the node of least bound and dives from there, since a child is
/// only a few dual pivots from its parent. It can be left and taken up again.
/// </summary>
internal sealed class Tree
{
    /// <summary>A state this near to 0 or 1 is whole.</summary>
    public const double Whole = 1e-6;

    /// <summary>
    /// A child is a surprise if it adds this share of the way to the cutoff or, in a first dive, of the bound.
    /// </summary>
    private const double SurpriseOfRoom = 0.25, SurpriseOfBound = 2e-4;

    private readonly Relaxation relaxation;
    private readonly SearchState search;
    private readonly PriorityQueue<Node, double> open = new();

    /// <summary>The least bound of what has been set aside.</summary>
    private double floor = double.PositiveInfinity;

    /// <summary>
    /// The least value of whole states that hold, if no branching can bring it up to their cost. The bound cannot pass
    /// it, so it is all that the tree need beat.
    /// </summary>
    private double leastUnderrated = double.PositiveInfinity;

    public Tree(Relaxation relaxation, SearchState search, double bound)
    {
        this.relaxation = relaxation;
        this.search = search;
        open.Enqueue(new Node(null, bound), bound);
    }

    /// <summary>Whether it must account for every schedule, and not only find good ones.</summary>
    public bool Proves { get; init; }

    /// <summary>Whether it turns units on until it has found a schedule, which is the surest way to one.</summary>
    public bool RoundsUp { get; init; }

    /// <summary>Whether it has come upon states that hold.</summary>
    public bool HasFound { get; private set; }

    public bool IsExhausted => open.Count == 0;

    /// <summary>No schedule within its relaxation costs less.</summary>
    public double Bound => Math.Min(floor, open.TryPeek(out _, out double least) ? least : double.PositiveInfinity);

    public double Work => relaxation.Work;

    public int Nodes { get; private set; }

    private bool IsRoundingUp => !search.Incumbent.Exists || (RoundsUp && !HasFound);

    private double Cutoff => Proves ? search.CutoffForProof(CostToBeat) : search.CutoffForGain(CostToBeat);

    private double CostToBeat => Math.Min(search.Incumbent.Cost, leastUnderrated);

    /// <summary>
    /// Dives from the best open node until it can go no deeper. A child that fails, or that costs far more than was
    /// expected, is left for its sibling.
    /// </summary>
    public void Dive()
    {
        var node = open.Dequeue();
        for (var estimate = Visit(ref node); estimate is not null && Branch(node, estimate) is var (first, second);)
        {
            double parent = node.Bound;
            estimate = Visit(ref first);
            node = first;
            if (estimate is not null && first.Bound - parent <= Surprise(parent))
            {
                open.Enqueue(second, second.Bound);
                continue;
            }

            var other = Visit(ref second);
            if (other is null) continue;
            if (estimate is not null && first.Bound <= second.Bound)
            {
                open.Enqueue(second, second.Bound);
                continue;
            }

            if (estimate is not null) open.Enqueue(first, first.Bound);
            (node, estimate) = (second, other);
        }
    }

    private double Surprise(double bound) =>
        IsRoundingUp ? SurpriseOfBound * Math.Abs(bound) : SurpriseOfRoom * (Cutoff - bound);

    /// <summary>Solves a node and raises its bound. Returns null if nothing better can lie below it.</summary>
    private Estimate? Visit(ref Node node)
    {
        if (node.Bound >= Cutoff) return SetAside(node.Bound);
        MoveTo(node.Fixings);
        var estimate = relaxation.Solve(Cutoff);
        Nodes++;
        search.CountNode();
        if (estimate.Status == SolveStatus.Infeasible) return null;
        if (estimate.Status is not (SolveStatus.Optimal or SolveStatus.Cutoff)) return SetAside(node.Bound);

        double bound = Math.Max(node.Bound, estimate.Value);
        if (node is { Change: > Whole, Fixings: { } last })
        {
            search.PseudoCosts.Record(relaxation.Places[last.Place], last.State, (bound - node.Bound) / node.Change);
        }

        if (bound >= Cutoff || estimate.Status == SolveStatus.Cutoff) return SetAside(bound);
        node = new Node(FixByReducedCosts(node.Fixings, estimate), bound);
        return estimate;
    }

    /// <summary>A solved node's children, the more promising first, or null if it needs none.</summary>
    private (Node First, Node Second)? Branch(Node node, Estimate estimate)
    {
        double bound = node.Bound;
        bool roundsUp = IsRoundingUp;
        int place = roundsUp ? ChooseNearestToOn(estimate.States) : ChooseFractional(estimate.States);
        if (place < 0)
        {
            MoveTo(node.Fixings);
            place = TakeWhole(estimate, ref bound);
        }

        if (place < 0)
        {
            SetAside(bound);
            return null;
        }

        double value = estimate.States[place];
        var on = new Node(new Fixing(node.Fixings, place, State.On), bound, 1 - value);
        var off = new Node(new Fixing(node.Fixings, place, State.Off), bound, value);
        return roundsUp || value >= 0.5 ? (on, off) : (off, on);
    }

    /// <summary>One more unit on seldom makes a schedule infeasible, so this is the way to a first one.</summary>
    private static int ChooseNearestToOn(double[] states) =>
        Enumerable.Range(0, states.Length).Where(place => states[place] is >= Whole and <= 1 - Whole)
            .OrderByDescending(place => states[place]).FirstOrDefault(-1);

    /// <summary>
    /// Offers states that are all whole. The relaxation may have underrated them, and then others below this node could
    /// still be better: the result is a state to branch on, or −1.
    /// </summary>
    private int TakeWhole(Estimate estimate, ref double bound)
    {
        double cost = search.Incumbent.Offer(
            Series.Map(relaxation.Spread(estimate.States), value => value > 0.5 ? State.On : State.Off));
        HasFound |= double.IsFinite(cost);
        if (!search.HasExactDispatch && double.IsFinite(cost)) leastUnderrated = Math.Min(leastUnderrated, bound);
        if (!Proves || !search.HasExactDispatch || double.IsNaN(cost) || bound >= Cutoff) return -1;
        int place = Enumerable.Range(0, estimate.States.Length).FirstOrDefault(k => relaxation[k] == State.Open, -1);
        if (place < 0) bound = cost;
        return place;
    }

    /// <summary>The product rule of Achterberg (2007). Returns −1 if every state is whole.</summary>
    private int ChooseFractional(double[] states)
    {
        int best = -1;
        double most = -1;
        for (int place = 0; place < states.Length; place++)
        {
            if (states[place] is < Whole or > 1 - Whole) continue;
            double score = Gain(place, State.On) * Gain(place, State.Off);
            if (score > most) (best, most) = (place, score);
        }

        return best;

        double Gain(int place, State state) =>
            Math.Max(Whole, search.PseudoCosts.Predict(relaxation.Places[place], state, states[place]));
    }

    /// <summary>A state whose reduced cost alone would pass the cutoff stays as it is below this node.</summary>
    private Fixing? FixByReducedCosts(Fixing? fixings, Estimate estimate)
    {
        double cutoff = Cutoff;
        for (int place = 0; place < estimate.States.Length; place++)
        {
            double value = estimate.States[place], cost = estimate.ReducedCosts[place];
            double flipped = estimate.Value + (value < Whole ? cost : value > 1 - Whole ? -cost : 0);
            if (flipped < cutoff || relaxation[place] != State.Open) continue;
            SetAside(flipped);
            relaxation[place] = value < Whole ? State.Off : State.On;
            fixings = new Fixing(fixings, place, relaxation[place]);
        }

        return fixings;
    }

    private Estimate? SetAside(double bound)
    {
        floor = Math.Min(floor, bound);
        return null;
    }

    private void MoveTo(Fixing? fixings)
    {
        var wanted = Array.ConvertAll(relaxation.Places, _ => State.Open);
        for (var fixing = fixings; fixing is not null; fixing = fixing.Earlier) wanted[fixing.Place] = fixing.State;
        for (int place = 0; place < wanted.Length; place++) relaxation[place] = wanted[place];
    }

    /// <summary>A link in the list of a node's fixed states, which it shares with its relatives.</summary>
    private sealed record Fixing(Fixing? Earlier, int Place, State State);

    /// <summary>Its fixed states, its parent's bound, and how far the last fixing moves its state.</summary>
    private sealed record Node(Fixing? Fixings, double Bound, double Change = 0);
}
