namespace Noxcb.Engine.Tests.Solving;

/// <summary>
/// Seeded changes to a model. Most keep a known point feasible, so that a sequence meets every status.
/// </summary>
internal sealed class RandomChanges(int seed, bool changesMatrix, bool isCurved)
{
    private readonly Random random = new(seed);

    public Action<ModelBuilder> Next(Model model, ReadOnlyMemory<double> flows)
    {
        int arc = random.Next(Math.Max(1, model.ArcCount)), row = random.Next(Math.Max(1, model.RowCount));
        int node = random.Next(model.NodeCount), other = random.Next(model.NodeCount);
        double number = random.Next(-3, 7), flow = arc < flows.Length ? flows.Span[arc] : 0;
        bool hasArcs = model.ArcCount > 0, hasRows = hasArcs && model.RowCount > 0;
        var (lower, upper) = BoundsNear(flow);
        switch (random.Next(changesMatrix ? 12 : 7))
        {
            case 0 or 1 when hasArcs: return builder => builder.SetBounds(arc, lower, upper);
            case 2 or 3 when hasArcs: return builder => builder.SetCost(arc, number);
            case 4 when hasRows:
                (lower, upper) = BoundsNear(ActivityOf(model.Rows[row].Terms, flows));
                return builder => builder.SetRowBounds(row, lower, upper);
            case 5 when node != other && hasArcs && model.Tails[arc] != model.Heads[arc]:
                var (tail, head) = (model.Tails[arc], model.Heads[arc]);
                return builder =>
                {
                    builder.SetSupply(tail, model.Supplies[tail] + 1);
                    builder.SetSupply(head, model.Supplies[head] - model.GainOf(arc));
                };
            case 6 when hasArcs && isCurved:
                return builder => builder.AddQuadraticCost(arc, arc, (model.Maximizes ? -0.5 : 0.5) * Math.Abs(number));
            case 7 when hasArcs: return AddRow(model, flows);
            case 8:
                (lower, upper) = BoundsNear(0);
                return builder =>
                {
                    int added = builder.AddArc(node, other, lower, upper, number);
                    if (hasRows) builder.AddTerm(row, added, number);
                };
            case 9 when hasRows: return builder => builder.SetTerm(row, arc, number);
            case 10: return builder => builder.AddArc(node, builder.AddNode(), -1, 1, number);
            case 11 when hasArcs && model.HasGains: return builder => builder.SetGain(arc, number / 2);
            default: return _ => { };
        }
    }

    private static double ActivityOf(IEnumerable<(int Arc, double Coefficient)> terms, ReadOnlyMemory<double> flows) =>
        terms.Sum(term => term.Arc < flows.Length ? term.Coefficient * flows.Span[term.Arc] : 0);

    private Action<ModelBuilder> AddRow(Model model, ReadOnlyMemory<double> flows)
    {
        var terms = Enumerable.Range(0, 3)
            .Select(_ => (random.Next(model.ArcCount), (double)random.Next(-3, 4))).ToList();
        var (lower, upper) = BoundsNear(ActivityOf(terms, flows));
        return builder =>
        {
            int row = builder.AddRow(lower, upper);
            foreach (var (arc, coefficient) in terms) builder.AddTerm(row, arc, coefficient);
        };
    }

    private (double Lower, double Upper) BoundsNear(double value)
    {
        double middle = Math.Round(Math.Clamp(value, -100, 100)) + random.Next(-1, 2);
        return (middle - Distance(), middle + Distance());

        double Distance() => random.Next(6) == 0 ? double.PositiveInfinity : random.Next(6);
    }
}
