namespace Noxcb.Engine.Tests.Solving;

public sealed class DomainTests
{
    private const double Log2 = 0.6931471805599453, Log3 = 1.0986122886681098;

    /// <summary>Twelve units go over two parallel arcs.</summary>
    private const string Pair = "p min 2 2\nn 1 12\nn 2 -12\na 1 2 0 inf 0\na 1 2 0 inf 0\n";

    /// <summary>Nine units, and a second arc that is closed.</summary>
    private const string Closed = "p min 2 2\nn 1 9\nn 2 -9\na 1 2 0 inf 0\na 1 2 0 0 0\n";

    /// <summary>The same, with two arcs round a cycle that a side row closes, and one into a dead end.</summary>
    private const string Forced = "p min 3 4\nn 1 9\nn 2 -9\na 1 2 0 inf 0\na 1 2 0 inf 0\na 2 1 0 inf 0\n"
        + "a 1 3 0 inf 0\nr 1 9 9\nt 1 1 1\nt 1 2 -1\nt 1 3 -2\n";

    [Theory]
    [InlineData(Pair + "e 1 log(x-2)\ne 2 log(x-4)\no maximize", 2 * Log3)]
    [InlineData(Pair + "e 1 -sqrt(x-2)\ne 2 -sqrt(x-2)", -4)]
    [InlineData(Pair + "e * -log(x-5.999) + log(0.001)", 0)]
    [InlineData(Pair + "e * (x-2)^-0.5", 1)]
    [InlineData(Pair + "e 1 asin(x-7)^2", 0)]
    [InlineData(Pair + "e 1 -log(x*x[2]-35)", 0)]
    [InlineData(Pair + "e 1 -log(0.01-(x-3)^2) + log(0.01)", 0)]
    [InlineData(Pair + "e 1 log(log(x-6))^2", 0)]
    [InlineData(Pair + "e 1 -log(1-abs(x-3))", 0)]
    [InlineData(Pair + "e * exp(200*(x-6))", 2)]
    [InlineData(Pair + "e 1 cosh(500*(x-1))", 1)]
    [InlineData(
        "p min 2 2\nn 1 1000\nn 2 -1000\na 1 2 0 inf 1\na 1 2 0 inf 2\ne 1 2*log(1+exp(x-100))", 1900 + (2 * Log2))]
    [InlineData("p min 1 2\na 1 1 -inf inf 0\na 1 1 -inf inf 0\ne 1 sqrt(x^2+x[2]^2) + (x-3)^2 + x[2]^2", 2.75)]
    [InlineData(Closed + "e * sqrt(x)", 3)]
    [InlineData(Closed + "e * x*log(x)", 18 * Log3)]
    [InlineData(Closed + "e 1 x + sqrt(x*x[2]) + x[2]*log(x[2]/x)", 9)]
    [InlineData(Closed + "e 1 -log(x-8)\ne 2 sqrt(x)", 0)]
    [InlineData(Forced + "e * x*log(x)", 18 * Log3)]
    [InlineData(Forced + "e * sqrt(x)\no maximize", 3)]
    [InlineData(Forced + "e 1 x*x[4]^0.1 + x", 9)]
    public void An_objective_need_not_be_finite_everywhere(string text, double objective)
    {
        var model = TextModel.Read(text);
        foreach (var method in Enum.GetValues<SolveMethod>())
        {
            var result = Solver.Solve(model, new SolverOptions { Method = method });
            Assert.True(result.Status == SolveStatus.Optimal, $"{method}: {result.Reason}");
            Assert.Equal(objective, result.Objective, 1e-7 * Math.Max(1, Math.Abs(objective)));
            Assert.True(Verifier.Check(model, result).Holds);
            Assert.Empty(result.Retries);
        }
    }

    [Fact]
    public void An_optimum_on_a_singular_bound_is_exactly_on_it()
    {
        var result = Solver.Solve(TextModel.Read(Pair + "e 1 x^0.1 + x"));
        Assert.Equal([0, 12], result.Flows.ToArray());
        Assert.Equal((SolveStatus.Optimal, 0), (result.Status, result.Objective));
    }

    [Fact]
    public void Concave_costs_end_on_a_vertex_of_a_degenerate_network() => Checks.ForSeeds(30, seed =>
    {
        const int nodes = 60;
        string[] costs = ["sqrt(x)", "x^0.8", "3*sqrt(10-x)"];
        var random = new Random(seed);
        var arcs = Enumerable.Range(0, 7 * nodes)
            .Select(_ => (Tail: random.Next(nodes), Head: random.Next(nodes), Flow: random.Next(2, 7))).ToList();
        var builder = new ModelBuilder();
        for (int node = 0; node < nodes; node++)
        {
            builder.AddNode(arcs.Sum(arc => (arc.Tail == node ? arc.Flow : 0) - (arc.Head == node ? arc.Flow : 0)));
        }

        foreach (var (tail, head, _) in arcs)
        {
            int arc = builder.AddArc(tail, head, 0, 10, random.Next(6));
            builder.AddExpression(arc, costs[seed % costs.Length]);
        }

        var result = Solver.Solve(builder.Build());
        Checks.Proved(result.Model, result);
        Assert.DoesNotContain(result.Flows.ToArray(), flow => flow is > 1e-12 and < 0.5);
    });

    [Theory]
    [InlineData(Pair + "e * -log(x-7)", "no feasible flows lie in the objective's domain")]
    [InlineData(Pair + "e * -sqrt(x-7)", "no feasible flows lie in the objective's domain")]
    [InlineData(Closed + "e * -log(x)", "no feasible flows lie in the objective's domain")]
    [InlineData(Pair + "e 1 -log(x*x[2]-37)", "no feasible flows were found")]
    [InlineData(Pair + "e 1 log(x)", "improves without limit")]
    public void A_model_with_no_finite_optimum_says_why(string text, string reason)
    {
        var result = Solver.Solve(TextModel.Read(text));
        Assert.Equal(SolveStatus.Numerical, result.Status);
        Assert.Contains(reason, result.Reason);
        Assert.Empty(result.Retries);
    }

    [Fact]
    public void An_objective_given_as_code_gets_a_start_too()
    {
        var builder = new ModelBuilder(TextModel.Read(Pair));
        builder.AddObjective(new Logarithms());
        Checks.Optimum(-2 * Log3, builder.Build(), Solver.Solve(builder.Build()));
    }

    private sealed class Logarithms : IObjective
    {
        public double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient)
        {
            gradient[0] = -1 / (flows[0] - 2);
            gradient[1] = -1 / (flows[1] - 4);
            return -Math.Log(flows[0] - 2) - Math.Log(flows[1] - 4);
        }
    }
}
