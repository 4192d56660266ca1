using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>
/// The part of the augmented network that no linearisation changes. Every subnetwork shares one sink (thesis 9.3),
/// whose supply balances all the others.
/// </summary>
internal sealed class Draft(CaseData hydroCase, Leeway leeway)
{
    public const int Sink = 0;

    /// <summary>A sum that can pass 0 by no more than this does so only by rounding.</summary>
    private const double Rounding = 1e-11;

    private readonly List<double> supplies = [0];
    private readonly List<(int Tail, int Head, double Lower, double Upper, double Cost)> arcs = [];
    private readonly List<(double Lower, double Upper)> rows = [];
    private readonly List<(int Row, int Arc, double Coefficient)> terms = [];
    private readonly List<(int Row, int Arc, double Coefficient)> rowSquares = [];
    private readonly List<(int First, int Second, double Coefficient)> products = [];

    public Leeway Leeway => leeway;

    /// <summary>Whether it need only never cost more than its case, and must be convex.</summary>
    public bool IsRelaxation { get; init; }

    /// <summary>What the cost has beyond that of the arcs.</summary>
    public double ConstantCost { get; private set; }

    public int ArcCount => arcs.Count;

    public List<Slack> Slacks { get; } = [];

    /// <summary>The rows whose prices the report lists. One for the whole horizon has the interval −1.</summary>
    public List<(string Name, int Interval, int Row)> NamedRows { get; } = [];

    public ArcFunctions Functions { get; } = new();

    public int AddNode(double supply = 0)
    {
        supplies.Add(0);
        AddSupply(supplies.Count - 1, supply);
        return supplies.Count - 1;
    }

    public void AddSupply(int node, double supply) => supplies[node] += supply;

    public int AddArc(int tail, int head, double lower, double upper, double cost = 0)
    {
        arcs.Add((tail, head, lower, upper, cost));
        return arcs.Count - 1;
    }

    public double CostOf(int arc) => arcs[arc].Cost;

    public void AddCost(int arc, double cost) => arcs[arc] = arcs[arc] with { Cost = arcs[arc].Cost + cost };

    public void AddCost(Affine sum, double price)
    {
        ConstantCost += price * sum.Constant;
        foreach (var (arc, coefficient) in sum.Terms) AddCost(arc, price * coefficient);
    }

    /// <summary>The values that the arcs' bounds allow a sum.</summary>
    public (double Least, double Most) RangeOf(Affine sum)
    {
        double least = sum.Constant, most = sum.Constant;
        foreach (var (arc, coefficient) in sum.Terms)
        {
            least += coefficient * (coefficient > 0 ? arcs[arc].Lower : arcs[arc].Upper);
            most += coefficient * (coefficient > 0 ? arcs[arc].Upper : arcs[arc].Lower);
        }

        return (least, most);
    }

    public void AddProduct(int first, int second, double coefficient)
    {
        if (coefficient != 0) products.Add((first, second, coefficient));
    }

    public int AddRow(double lower, double upper)
    {
        rows.Add((lower, upper));
        return rows.Count - 1;
    }

    public int AddRow(Affine sum, double lower, double upper)
    {
        int row = AddRow(lower - sum.Constant, upper - sum.Constant);
        foreach (var (arc, coefficient) in sum.Gather()) AddTerm(row, arc, coefficient);
        return row;
    }

    /// <summary>Adds a row that may be missed if the leeway is everything.</summary>
    public int AddElasticRow(Affine sum, double lower, double upper, Breach breach, string subject, int interval)
    {
        int row = AddRow(sum, lower, upper);
        if (double.IsFinite(lower)) Relax(row, 1, breach, subject, interval);
        if (double.IsFinite(upper)) Relax(row, -1, breach, subject, interval);
        return row;
    }

    /// <summary>
    /// Keeps a sum at or below 0: by nothing if the bounds do, by a bound if it has one arc, or by a row.
    /// </summary>
    public void Require(Affine sum)
    {
        if (double.IsNegativeInfinity(sum.Constant)) return;
        sum = new Affine(sum.Constant, sum.Gather());
        var (least, most) = RangeOf(sum);
        if (most <= Rounding) return;
        if (sum.Terms is not [var (arc, coefficient)] || least > 0)
        {
            AddRow(sum, double.NegativeInfinity, 0);
            return;
        }

        double limit = Math.Clamp(-sum.Constant / coefficient, arcs[arc].Lower, arcs[arc].Upper);
        arcs[arc] = coefficient > 0 ? arcs[arc] with { Upper = limit } : arcs[arc] with { Lower = limit };
    }

    /// <summary>An arc of −1, which is a slack that the leeway left out, adds nothing.</summary>
    public void AddTerm(int row, int arc, double coefficient)
    {
        if (arc >= 0) terms.Add((row, arc, coefficient));
    }

    public void AddRowSquare(int row, int arc, double coefficient)
    {
        if (coefficient != 0) rowSquares.Add((row, arc, coefficient));
    }

    /// <summary>
    /// Adds an arc that breaks a requirement at a penalty, or returns −1 if the leeway does not go so far.
    /// </summary>
    public int AddSlack(Leeway needed, int tail, int head, Breach breach, string subject, int interval, int bus = -1)
    {
        if (leeway < needed) return -1;
        int arc = AddArc(tail, head, 0, double.PositiveInfinity);
        Slacks.Add(Slack.Of(arc, breach, subject, interval, hydroCase) with { Bus = bus });
        return arc;
    }

    /// <summary>Lets a row be missed in the direction of the sign.</summary>
    public void Relax(int row, double sign, Breach breach, string subject, int interval) =>
        AddTerm(row, AddSlack(Leeway.Everything, Sink, Sink, breach, subject, interval), sign);

    /// <summary>The network, ready for the rows of a linearisation.</summary>
    public ModelBuilder ToBuilder()
    {
        var builder = new ModelBuilder();
        builder.AddNode(-supplies.Skip(1).Sum());
        foreach (double supply in supplies.Skip(1)) builder.AddNode(supply);
        foreach (var (tail, head, lower, upper, cost) in arcs) builder.AddArc(tail, head, lower, upper, cost);
        foreach (var (lower, upper) in rows) builder.AddRow(lower, upper);
        foreach (var (row, arc, coefficient) in terms) builder.AddTerm(row, arc, coefficient);
        foreach (var (row, arc, weight) in rowSquares) builder.AddRowExpression(row, arc, "w * x^2", ("w", weight));
        foreach (var (first, second, coefficient) in products) builder.AddQuadraticCost(first, second, coefficient);
        if (Functions.HessianPattern.Count > 0) builder.AddObjective(Functions);
        return builder;
    }
}
