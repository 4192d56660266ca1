using Noxcb.Engine.Problems;
using static Noxcb.Engine.Presolve.ShrinkingNetwork;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// What the <see cref="Contractor"/> has done, with the data that each step is about to change, and the way through
/// each step for a point. A removed arc's bounds, cost and column never change again, so they are read where they are.
/// </summary>
internal sealed class ContractionSteps(ShrinkingNetwork network)
{
    private readonly List<IStep> steps = [];

    /// <summary>The ends that each contracted node had beside its pivot, one node after another.</summary>
    private readonly List<int> otherEnds = [];

    private interface IStep
    {
        /// <summary>Takes a start through the step, in place.</summary>
        void Apply(Checkpoint point);

        /// <summary>Takes an outcome back through the step, in place.</summary>
        void Undo(Outcome outcome);
    }

    public int Count => steps.Count;

    public void Fix(int arc, VariableState bound) =>
        steps.Add(new Fixing(arc, bound, bound == VariableState.AtLower ? network.Lower[arc] : network.Upper[arc]));

    public void Merge(int arc, int kept) => steps.Add(new Merger(
        arc, kept, (network.Lower[arc], network.Upper[arc]), (network.Lower[kept], network.Upper[kept])));

    public void Contract(int pivot, ReadOnlySpan<int> ends) => steps.Add(NewContraction(pivot, ends));

    public void JoinInSeries(int pivot, int partner, bool givesLower, bool givesUpper)
    {
        var contraction = NewContraction(pivot, [partner]);
        steps.Add(new Series(this, contraction, Describe(partner), givesLower, givesUpper));
    }

    /// <param name="point">Under the first numbers, as the outcome is in <see cref="Undo"/>.</param>
    public void Apply(Checkpoint point)
    {
        foreach (var step in steps) step.Apply(point);
    }

    public void Undo(Outcome outcome)
    {
        for (int k = steps.Count - 1; k >= 0; k--) steps[k].Undo(outcome);
    }

    private Contraction NewContraction(int pivot, ReadOnlySpan<int> ends)
    {
        int first = otherEnds.Count;
        foreach (int end in ends)
        {
            if (end != pivot) otherEnds.Add(end);
        }

        return new Contraction(this, Describe(pivot), network.Supplies[network.NodeAt(pivot)], first, otherEnds.Count);
    }

    private End Describe(int end) => new(
        end, network.NodeAt(end), network.NodeAt(Opposite(end)), network.Costs[ArcOf(end)],
        network.ColumnOf[ArcOf(end)]);

    /// <summary>
    /// The price of the end's node at which its arc has no reduced cost. A Farkas proof has no costs.
    /// </summary>
    private double PriceFrom(End end, Outcome outcome)
    {
        double cost = outcome.Ending == Ending.Infeasible ? 0 : end.Cost;
        double charge = network.Columns.Dot(end.Column, outcome.RowPrices);
        return outcome.NodePrices[end.Across] + (end.Sign * (cost - charge));
    }

    /// <summary>An arc as it was at a step, seen from one of its ends.</summary>
    private readonly record struct End(int Number, int Node, int Across, double Cost, int Column)
    {
        public int Arc => ArcOf(Number);

        public double Sign => SignOf(Number);
    }

    private sealed class Fixing(int arc, VariableState bound, double flow) : IStep
    {
        public void Apply(Checkpoint point)
        {
        }

        public void Undo(Outcome outcome)
        {
            outcome.Point.Flows[arc] = flow;
            outcome.Point.ArcStates[arc] = bound;
        }
    }

    /// <summary>The kept arc fills first. Whichever of the two is then between its bounds takes the state.</summary>
    private sealed class Merger(
        int arc, int kept, (double Lower, double Upper) bounds, (double Lower, double Upper) keptBounds) : IStep
    {
        public void Apply(Checkpoint point)
        {
            var states = point.ArcStates;
            point.Flows[kept] += point.Flows[arc];
            if (states[kept] == states[arc] || states[kept] == VariableState.Basic) return;
            states[kept] = states[arc] == VariableState.Basic ? VariableState.Basic : VariableState.Superbasic;
        }

        public void Undo(Outcome outcome)
        {
            var (flows, states) = (outcome.Point.Flows, outcome.Point.ArcStates);
            double total = flows[kept];
            bool overflows = states[kept] == VariableState.AtUpper || total - bounds.Lower > keptBounds.Upper;
            flows[kept] = overflows ? keptBounds.Upper : total - bounds.Lower;
            flows[arc] = overflows ? total - keptBounds.Upper : bounds.Lower;
            states[arc] = overflows ? states[kept] : VariableState.AtLower;
            if (overflows) states[kept] = VariableState.AtUpper;

            // The kept arc had a finite upper bound, so any ray runs along the other.
            if (outcome.Ray.Length > 0) (outcome.Ray[arc], outcome.Ray[kept]) = (outcome.Ray[kept], 0);
        }
    }

    /// <summary>The free arc comes back basic, with the flow that balances its node.</summary>
    private sealed class Contraction(ContractionSteps owner, End pivot, double supply, int first, int last) : IStep
    {
        public End Pivot => pivot;

        public void Apply(Checkpoint point)
        {
            var roots = point.NodeStates;
            if (roots[pivot.Node] == VariableState.Basic) roots[pivot.Across] = VariableState.Basic;
        }

        public void Undo(Outcome outcome)
        {
            Balance(outcome.Point.Flows, supply);
            if (outcome.Ray.Length > 0) Balance(outcome.Ray, 0);
            outcome.Point.ArcStates[pivot.Arc] = VariableState.Basic;
            outcome.NodePrices[pivot.Node] = owner.PriceFrom(pivot, outcome);
        }

        private void Balance(double[] flows, double rest)
        {
            for (int k = first; k < last; k++) rest -= SignOf(owner.otherEnds[k]) * flows[ArcOf(owner.otherEnds[k])];
            flows[pivot.Arc] = (pivot.Sign * rest) + 0;
        }
    }

    /// <summary>If the kept arc rests on a bound that came from the other, they change places in the basis.</summary>
    private sealed class Series(
        ContractionSteps owner, Contraction contraction, End partner, bool givesLower, bool givesUpper) : IStep
    {
        private End Pivot => contraction.Pivot;

        private bool RunSameWay => Pivot.Sign != partner.Sign;

        public void Apply(Checkpoint point)
        {
            contraction.Apply(point);
            var states = point.ArcStates;
            if (states[partner.Arc] == VariableState.Basic) states[partner.Arc] = Translate(states[Pivot.Arc]);
        }

        public void Undo(Outcome outcome)
        {
            contraction.Undo(outcome);
            var states = outcome.Point.ArcStates;
            double price = owner.PriceFrom(partner, outcome);
            double reducedCost = partner.Sign * (price - outcome.NodePrices[partner.Node]);
            var bound = outcome.Ending != Ending.Infeasible ? states[partner.Arc]
                : reducedCost >= 0 ? VariableState.AtLower
                : VariableState.AtUpper;
            if (!(bound == VariableState.AtLower ? givesLower : bound == VariableState.AtUpper && givesUpper)) return;

            states[Pivot.Arc] = Translate(bound);
            states[partner.Arc] = VariableState.Basic;
            outcome.NodePrices[partner.Node] = price;
        }

        private VariableState Translate(VariableState state) => RunSameWay ? state : state.Mirrored();
    }
}
