using Noxcb.Engine.Expressions;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Tests.Objectives;

public sealed class ExpressionTests
{
    private const string TwoArcs = "p min 1 2\na 1 1 0 4 0\na 1 1 0 8 0\nv k 1 3\nv k 2 5\n";

    public static TheoryData<string> Functions => [.. ElementaryFunction.All.Select(function => function.Name)];

    [Theory]
    [InlineData("e 1 -x^2", -4)]
    [InlineData("e 1 2^-x", 0.25)]
    [InlineData("e 1 2^x^3", 256)]
    [InlineData("e 1 x**3 - 12/x/2 - 1", 4)]
    [InlineData("e * k*x/cap", 3.375)]
    [InlineData("e 1-2 x*x[2]", 15)]
    [InlineData("E 2 SQRT(X+CAP+K)*1.5D+01", 60)]
    [InlineData("e * 7", 14)]
    [InlineData("e 1 abs(x-5) + max(x, x[2], 1) + min(x, 4, cap)", 8)]
    [InlineData("e * if(and(x > 2, x <= 3), 10, 1)", 11)]
    [InlineData("e * if(or(x == 2, not(x != 7)), x, -x)", -1)]
    [InlineData("e 1 if(k > 3, 1/(k-3), x) + (x >= 2)", 3)]
    public void An_expression_has_its_value_at_flows_2_and_3(string line, double expected) =>
        Assert.Equal(
            expected, new ModelObjective(TextModel.Read(TwoArcs + line)).Evaluate([2, 3], new double[2]), 1e-12);

    [Theory]
    [MemberData(nameof(Functions))]
    public void Each_function_has_exact_derivatives(string name)
    {
        var model = TextModel.Read($"{TwoArcs}e * k*{name}({(name == "acosh" ? 1 : 0)}+x*x[2]/20)");
        Assert.True(new ModelObjective(model).HasHessian);
        Assert.Empty(DerivativeChecker.Check(model, [2, 3]));
    }

    [Theory]
    [InlineData("x^x[1]")]
    [InlineData("x[1]/(x+x[2])^2.5")]
    [InlineData("(x-k)^-3*x[2]^k")]
    [InlineData("max(x^2, 2*x[2], 1) * abs(x-k)^2.5")]
    [InlineData("x[1] * if(x > 2.5, log(x-2.5) * x[1], if(x < 2.2, sqrt(2.2-x), 1/(x-2)))")]
    [InlineData("log(k*exp(x) + exp(x[1]*x[2]) + x) + (1+exp(x))/(2+exp(k*x))")]
    public void Powers_and_quotients_have_exact_derivatives(string text) =>
        Assert.Empty(DerivativeChecker.Check(TextModel.Read($"{TwoArcs}e * {text}"), [2, 3]));

    [Theory]
    [InlineData("if(x > 0, log(x), x^2)", 0, 0, 0, 2)]
    [InlineData("x * if(x > 0, sqrt(x), x)", -1, 1, -2, 2)]
    [InlineData("if(x > 0, log(x), 0) + if(x > 1, log(x), x)", -1, -1, 1, 0)]
    [InlineData("max(1, sqrt(x)) + x^2", 0, 1, 0, 2)]
    [InlineData("sqrt(max(x, 0)) + x^2", -1, 1, -2, 2)]
    [InlineData("(x^2)^1.5", 0, 0, 0, 0)]
    [InlineData("(x^2)^1.25", -4, 32, -20, 7.5)]
    [InlineData("sqrt(x^4)", 0, 0, 0, 2)]
    [InlineData("log(1 + exp(x))", 5000, 5000, 1, 0)]
    [InlineData("log(1 + exp(x))", -5000, 0, 0, 0)]
    [InlineData("log(1 + exp(x))", 0, 0.6931471805599453, 0.5, 0.25)]
    [InlineData("exp(x) / (1 + exp(x))", 5000, 1, 0, 0)]
    public void Nothing_that_is_not_finite_leaks_into_a_derivative(
        string text, double flow, double value, double slope, double curvature)
    {
        var objective = new ModelObjective(TextModel.Read($"p min 1 1\na 1 1 -inf inf 0\ne 1 {text}"));
        var hessian = objective.CreateHessian();
        var gradient = new double[1];
        objective.AddTerms([flow], gradient, hessian);
        Assert.Equal(value, objective.EvaluateExactly([flow], new double[1]), 1e-12);
        Assert.Equal(slope, gradient[0], 1e-12);
        Assert.Equal(curvature, hessian.Diagonal[0], 1e-12);
    }

    [Theory]
    [InlineData(20, "(SUM - x)^2", true)]
    [InlineData(20, "exp(SUM/90) * sin(x) + (SUM + x^2)^2 * (SUM - 3*x)", false)]
    [InlineData(300, "(SUM/100)^4", true)]
    public void A_function_of_long_sums_has_an_exact_Hessian(int arcs, string text, bool isConvex)
    {
        string sum = string.Join('+', Enumerable.Range(1, arcs).Select(arc => $"{(arc % 3) + 1}*x[{arc}]"));
        var model = TextModel.Read($"p min 1 {arcs}\n{string.Concat(Enumerable.Repeat("a 1 1 -9 9 0\n", arcs))}"
            + $"e 1-3 {text.Replace("SUM", $"({sum})")}");
        Assert.True(new ModelObjective(model).HasHessian);
        Assert.All(model.Expressions, batch => Assert.InRange(batch.Arcs.Length, 1, 3));
        Assert.Empty(DerivativeChecker.Check(model, [.. Enumerable.Range(0, arcs).Select(arc => arc % 4 / 8.0)]));
        Assert.Equal(isConvex, Convexity.IsKnown(model));
    }

    [Fact]
    public void Eio1_as_expressions_is_the_built_in_function_on_a_few_tapes()
    {
        const int arcs = 700;
        string network = $"p min 1 {arcs}\n"
            + string.Concat(Enumerable.Range(1, arcs).Select(arc => $"a 1 1 0 9 {(arc % 7) + 3}\n"));
        string lines = string.Concat(Enumerable.Range(1, arcs).Select(arc =>
            $"v c {arc} {(arc % 7) + 3}\n"
                + (
                    arc == arcs
                        ? ""
                        : $"e {arc} 0.5*0.25*c*(x*x[{arc + 1}]*{(arc + 1 < arcs ? $"x[{arc + 2}]" : "1")})^2\n")));
        Model builtIn = TextModel.Read(network + "o eio1 0.5 2 0.25"),
        written = TextModel.Read(network + lines + "e * 0.5*c*(x+2*x^2) - c*x");
        double[] flows = [.. Enumerable.Range(0, arcs).Select(arc => arc % 5 / 2.0)];
        double[] expected = new double[arcs], gradient = new double[arcs];
        Assert.Equal(
            new ModelObjective(builtIn).Evaluate(flows, expected),
            new ModelObjective(written).Evaluate(flows, gradient), 1e-6);
        Assert.All(expected.Zip(gradient), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
        Assert.InRange(written.Expressions.Length, 1, 5);
    }

    [Theory]
    [InlineData("e * x*log(x)", true)]
    [InlineData("e * x*(log(x/k)-1) + exp(x-x[1]) - sqrt(x) + 1/(cap-x) + (x-3)^4", true)]
    [InlineData("e * sqrt(x)\no maximize", true)]
    [InlineData("q 1 1 1\nq 1 2 4\nq 2 2 4", true)]
    [InlineData("d 1 1\no fractional 1 1", true)]
    [InlineData("q 1 1 1\nq 1 2 4.1\nq 2 2 4", false)]
    [InlineData("q 1 2 1", false)]
    [InlineData("e * sqrt(x)", false)]
    [InlineData("e * (x-3)^3", false)]
    [InlineData("e * x*log(x)\no maximize", false)]
    [InlineData("e 1 x*log(x[2])", false)]
    [InlineData("e * sin(x)", false)]
    [InlineData("e * abs(x-k)^2.5 + max(x^2, 1, x[1]) - min(sqrt(x), 1) + log(1+exp(x))", true)]
    [InlineData("e * min(x, 1)", false)]
    [InlineData("e * abs(x^2-1)", false)]
    [InlineData("e * max(x-3, -1)^2", false)]
    [InlineData("e * if(x < 1, 0, 1)", false)]
    public void Convexity_is_claimed_only_where_it_holds(string lines, bool isConvex) =>
        Assert.Equal(isConvex, Convexity.IsKnown(TextModel.Read(TwoArcs + lines)));
}
