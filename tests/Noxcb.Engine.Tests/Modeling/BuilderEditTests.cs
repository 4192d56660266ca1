using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.Modeling;

/// <summary>
/// Ten units go over a road at 3 each or a lane at y + y²/2, and twice the road's flow is at most 14.
/// </summary>
public class BuilderEditTests
{
    private const int Road = 0, Lane = 1, Limit = 0;

    public static TheoryData<string, double> Edits => new()
    {
        { "none", 21 + 3 + 4.5 },
        { "bounds", 18 + 4 + 8 },
        { "cost", 30 + 5 + 12.5 },
        { "supply", 9 + 2 + 2 },
        { "row bounds", 24 + 2 + 2 },
        { "term", 6 + 8 + 32 },
        { "term removed", 24 + 2 + 2 },
        { "term set, then added to", 6 + 8 + 32 },
        { "quadratic", 18 + 4 + 4 },
        { "quadratic removed", 10 },
        { "expression", 21 + 3 + 4.5 + 54 + 7 },
    };

    [Theory]
    [MemberData(nameof(Edits))]
    public void An_edit_changes_the_next_model_and_no_earlier_one(string edit, double optimum)
    {
        var builder = Roads();
        var earlier = builder.Build();
        var copy = new ModelBuilder(earlier);
        foreach (var edited in new[] { builder, copy })
        {
            Apply(edit, edited);
            var model = edited.Build();
            Checks.Optimum(optimum, model, Solver.Solve(model));
        }

        Checks.Optimum(28.5, earlier, Solver.Solve(earlier));
    }

    [Fact]
    public void A_product_is_set_in_either_order_of_its_arcs()
    {
        var builder = Roads();
        builder.AddQuadraticCost(Road, Lane, 100);
        builder.SetQuadraticCost(Lane, Road, 0);
        Assert.Equal(28.5, Solver.Solve(builder.Build()).Objective, 1e-9);
    }

    [Theory]
    [InlineData("x + y", "'y' has no value")]
    [InlineData("x[2]", "from 0 to 1")]
    [InlineData("x^2 + x/0", "not a finite number")]
    [InlineData("x *", "ends early")]
    public void A_bad_expression_is_refused_and_leaves_nothing_behind(string expression, string cause)
    {
        var builder = Roads();
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => builder.AddExpression(Lane, expression)).Message);
        builder.AddExpression(Lane, "1");
        Assert.Equal(29.5, Solver.Solve(builder.Build()).Objective, 1e-9);
    }

    [Fact]
    public void A_new_arc_of_a_named_model_gets_a_name_of_its_own()
    {
        var named = new Model(Roads().Build()) { Source = new ModelSource { ArcNames = ["3", "lane"] } };
        var builder = new ModelBuilder(named);
        builder.AddArc(0, 1, 0, 1, 0);
        Assert.Equal(["3", "lane", "3_"], builder.Build().Source.ArcNames);
    }

    private static void Apply(string edit, ModelBuilder builder)
    {
        switch (edit)
        {
            case "bounds": builder.SetBounds(Road, 0, 6); break;
            case "cost": builder.SetCost(Road, 6); break;
            case "row bounds": builder.SetRowBounds(Limit, 0, 20); break;
            case "term": builder.SetTerm(Limit, Road, 7); break;
            case "term removed": builder.SetTerm(Limit, Road, 0); break;
            case "quadratic": builder.SetQuadraticCost(Lane, Lane, 0.25); break;
            case "quadratic removed": builder.SetQuadraticCost(Lane, Lane, 0); break;
            case "expression": builder.AddExpression(Lane, "k * x^3 + x[0]", ("k", 2)); break;
            case "supply":
                builder.SetSupply(0, 5);
                builder.SetSupply(1, -5);
                break;
            case "term set, then added to":
                builder.SetTerm(Limit, Road, 3);
                builder.AddTerm(Limit, Road, 4);
                break;
        }
    }

    private static ModelBuilder Roads()
    {
        var builder = new ModelBuilder();
        builder.AddNode(10);
        builder.AddNode(-10);
        builder.AddArc(0, 1, 0, double.PositiveInfinity, 3);
        builder.AddArc(0, 1, 0, double.PositiveInfinity, 1);
        builder.AddQuadraticCost(Lane, Lane, 0.5);
        builder.AddTerm(builder.AddRow(double.NegativeInfinity, 14), Road, 2);
        return builder;
    }
}
