using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Tests.Solving;

/// <summary>
/// Small seeded models. A planted one is built round a chosen point and prices that meet the optimality conditions,
/// so its optimum is known without any solver.
/// </summary>
internal sealed class RandomModel
{
    private static readonly double[] Gains = [1, 1, 1, 0.5, 0.75, 2, 0, -1, 1.0 / 64, 16];

    private readonly Random random;
    private readonly bool whole;
    private readonly double flowUnit;
    private readonly double costUnit;
    private readonly bool badlyScaled;
    private readonly List<Arc> arcs = [];
    private readonly List<Row> rows = [];
    private readonly double[] supplies;

    public RandomModel(int seed, bool badlyScaled = false, int size = 8, bool hasGains = false, double arcsPerNode = 4)
    {
        random = new Random(seed);
        this.badlyScaled = badlyScaled;
        whole = random.Next(3) > 0;
        flowUnit = badlyScaled ? Math.Pow(10, random.Next(-3, 6)) : 1;
        costUnit = badlyScaled ? Math.Pow(10, random.Next(-4, 7)) : 1;
        supplies = new double[random.Next(1, size + 1)];
        int parts = random.Next(4) == 0 ? random.Next(1, 4) : 1;
        for (int count = random.Next((int)(arcsPerNode * size)); count > 0; count--)
        {
            AddArc(parts, hasGains ? Gains[random.Next(Gains.Length)] : 1);
        }

        for (int count = random.Next(4) == 0 ? 0 : random.Next(size); count > 0; count--) AddRow();
    }

    public bool Maximizes { get; set; }

    /// <summary>
    /// Chooses the costs that make the planted point optimal, and returns the model with its optimum.
    /// </summary>
    public (Model Model, double Optimum) Planted(double curvedShare = 0, bool quartic = false)
    {
        var nodePrices = Array.ConvertAll(supplies, _ => Number(-5, 5) * costUnit);
        var gradient = arcs.Select(
            arc =>
                nodePrices[arc.Tail] - (arc.Gain * nodePrices[arc.Head])
                    + Multiplier(arc.Flow, arc.Lower, arc.Upper)).ToArray();
        foreach (var row in rows)
        {
            double price = Multiplier(row.Activity, row.Lower, row.Upper) / row.Scale;
            foreach (var (arc, coefficient) in row.Terms) gradient[arc] += price * coefficient;
        }

        var squares = ConvexSquares(curvedShare);
        double optimum = 0, sense = Maximizes ? -1 : 1;
        foreach (var (first, second, coefficient) in squares)
        {
            gradient[first] -= coefficient * arcs[second].Flow;
            gradient[second] -= coefficient * arcs[first].Flow;
            optimum += coefficient * arcs[first].Flow * arcs[second].Flow;
        }

        var weights = arcs.Select(
            _ => quartic && random.Next(2) == 0 ? Number(0, 3) * costUnit / Math.Pow(flowUnit, 3) / 50 : 0).ToArray();
        for (int arc = 0; arc < arcs.Count; arc++)
        {
            gradient[arc] -= 4 * weights[arc] * Math.Pow(arcs[arc].Flow, 3);
            optimum += (gradient[arc] * arcs[arc].Flow) + (weights[arc] * Math.Pow(arcs[arc].Flow, 4));
        }

        var builder = Builder(Array.ConvertAll(gradient, cost => sense * cost));
        foreach (var (first, second, coefficient) in squares)
        {
            builder.AddQuadraticCost(first, second, sense * coefficient);
        }

        if (quartic)
        {
            builder.AddObjective(
                Separable.Quartic(
                Array.ConvertAll(weights, weight => sense * weight), withHessian: random.Next(2) == 0));
        }

        return (builder.Build(), sense * optimum);
    }

    /// <summary>Adds a row that asks for more than a positive combination of other constraints allows.</summary>
    public Model Infeasible()
    {
        var terms = new List<(int, double)>();
        double limit = 0;
        foreach (var row in rows.Where(row => double.IsFinite(row.Upper) && random.Next(2) == 0))
        {
            terms.AddRange(row.Terms.Select(term => (term.Arc, term.Coefficient / row.Scale)));
            limit += row.Upper / row.Scale;
        }

        int node = random.Next(supplies.Length);
        for (int arc = 0; arc < arcs.Count; arc++)
        {
            terms.Add((arc, (arcs[arc].Tail == node ? 1 : 0) - (arcs[arc].Head == node ? arcs[arc].Gain : 0)));
        }

        rows.Add(new Row(terms, 0, limit + supplies[node] + flowUnit, double.PositiveInfinity, 1));
        return Builder(RandomCosts()).Build();
    }

    /// <summary>Adds a profitable cycle without capacities, outside every row.</summary>
    public Model Unbounded(double curvedShare = 0)
    {
        var squares = ConvexSquares(curvedShare);
        var builder = Builder(RandomCosts());
        foreach (var (first, second, coefficient) in squares) builder.AddQuadraticCost(first, second, coefficient);
        int[] cycle = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(supplies.Length))];
        for (int k = 0; k < cycle.Length; k++)
        {
            builder.AddArc(
                cycle[k], cycle[(k + 1) % cycle.Length], 0, double.PositiveInfinity, (k == 0 ? -3 : 1) * costUnit);
        }

        return builder.Build();
    }

    /// <summary>Random costs, any curvature and disturbed supplies: the answer may be of any kind.</summary>
    public Model Wild(double curvedShare = 0)
    {
        double moved = Number(0, 3) * flowUnit;
        supplies[random.Next(supplies.Length)] += moved;
        supplies[random.Next(supplies.Length)] -= moved;
        var builder = Builder(RandomCosts());
        foreach (var (first, second, coefficient) in ConvexSquares(curvedShare))
        {
            bool isBoxed = double.IsFinite(
                arcs[first].Upper - arcs[first].Lower + arcs[second].Upper - arcs[second].Lower);
            builder.AddQuadraticCost(first, second, isBoxed && random.Next(3) == 0 ? -coefficient : coefficient);
        }

        return builder.Build();
    }

    /// <summary>Each node becomes a side row, scaled and perhaps reflected.</summary>
    public static Model AsRows(Model model)
    {
        var (builder, incidence) = (new ModelBuilder(), model.ToIncidence());
        builder.AddNode();
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            builder.AddArc(0, 0, model.Lower[arc], model.Upper[arc], model.Costs[arc]);
        }

        for (int row = 0; row < model.RowCount; row++)
        {
            Copy(model.SideRows, row, 1, model.RowLower[row], model.RowUpper[row]);
        }

        for (int node = 0; node < model.NodeCount; node++)
        {
            Copy(incidence, node, (node % 4) - 1.5, model.Supplies[node], model.Supplies[node]);
        }

        return new Model(builder.Build()) { QuadraticTerms = model.QuadraticTerms, Maximizes = model.Maximizes };

        void Copy(SparseMatrix matrix, int line, double factor, double lower, double upper)
        {
            int row = builder.AddRow(factor * lower, factor * upper);
            for (int k = matrix.Starts[line]; k < matrix.Starts[line + 1]; k++)
            {
                builder.AddTerm(row, matrix.Indices[k], factor * matrix.Values[k]);
            }
        }
    }

    private double[] RandomCosts() => [.. arcs.Select(_ => Number(-2, 6) * costUnit)];

    private double Number(int least, int most) =>
        whole ? random.Next(least, most + 1) : least + (random.NextDouble() * (most - least));

    /// <summary>A multiplier of the sign that a bound allows; often zero, which makes the optimum degenerate.</summary>
    private double Multiplier(double value, double lower, double upper) =>
        random.Next(4) == 0 ? 0 : Number(value == upper ? -4 : 0, value == lower ? 4 : 0) * costUnit;

    private (double Lower, double Upper) BoundsAround(double value, double unit)
    {
        return (value - Distance(), value + Distance());

        double Distance() => random.Next(5) switch
        {
            0 or 1 => 0,
            2 => double.PositiveInfinity,
            _ => Number(1, 6) * unit,
        };
    }

    /// <summary>Sums of squares of one flow, or of the difference of two.</summary>
    private List<(int First, int Second, double Coefficient)> ConvexSquares(double share)
    {
        var squares = new List<(int, int, double)>();
        for (int arc = 0; arc < arcs.Count; arc++)
        {
            if (random.NextDouble() >= share) continue;
            double weight = Number(1, 3) * costUnit / flowUnit;
            int other = random.Next(arcs.Count);
            squares.Add((arc, arc, weight));
            if (random.Next(4) == 0) squares.AddRange([(arc, other, -2 * weight), (other, other, weight)]);
        }

        return squares;
    }

    private void AddArc(int parts, double gain)
    {
        int tail = random.Next(supplies.Length), head = random.Next(supplies.Length);
        if (tail % parts != head % parts) return;
        double flow = random.Next(3) == 0 ? 0 : Number(-2, 6) * flowUnit;
        var (lower, upper) = BoundsAround(flow, flowUnit);
        arcs.Add(new Arc(tail, head, flow, lower, upper, gain));
        if (tail == head) supplies[tail] += (1 - gain) * flow;
        else (supplies[tail], supplies[head]) = (supplies[tail] + flow, supplies[head] - (gain * flow));
    }

    private void AddRow()
    {
        double scale = badlyScaled
            ? Math.Pow(10, random.Next(-3, 7))
            : 1, density = random.NextDouble() * 6 / (arcs.Count + 1);
        var terms = rows.Count > 0 && random.Next(8) == 0
            ? rows[^1].Terms.ConvertAll(term => (term.Arc, Coefficient: term.Coefficient / rows[^1].Scale * scale))
            : [.. Enumerable.Range(0, arcs.Count).Where(_ => random.NextDouble() < density).Select(arc => (Arc: arc,
                Coefficient: Number(-3, 3) * scale))];
        double activity = terms.Sum(term => term.Coefficient * arcs[term.Arc].Flow);
        var (lower, upper) = BoundsAround(activity, scale * flowUnit);
        rows.Add(new Row(terms, activity, lower, upper, scale));
    }

    private ModelBuilder Builder(double[] costs)
    {
        var builder = new ModelBuilder();
        foreach (double supply in supplies) builder.AddNode(supply);
        for (int arc = 0; arc < arcs.Count; arc++)
        {
            builder.AddArc(arcs[arc].Tail, arcs[arc].Head, arcs[arc].Lower, arcs[arc].Upper, costs[arc]);
            builder.SetGain(arc, arcs[arc].Gain);
        }

        foreach (var row in rows)
        {
            int index = builder.AddRow(row.Lower, row.Upper);
            foreach (var (arc, coefficient) in row.Terms) builder.AddTerm(index, arc, coefficient);
        }

        if (Maximizes) builder.Maximize();
        return builder;
    }

    private sealed record Arc(int Tail, int Head, double Flow, double Lower, double Upper, double Gain);

    private sealed record Row(
        List<(int Arc, double Coefficient)> Terms, double Activity, double Lower, double Upper, double Scale);
}
