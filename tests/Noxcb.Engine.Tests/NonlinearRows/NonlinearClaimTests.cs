namespace Noxcb.Engine.Tests.NonlinearRows;

/// <summary>False results about nonlinear rows, each beside the true one that it is made from.</summary>
public class NonlinearClaimTests
{
    private const string Capped = "p min 2 2\nn 1 10\nn 2 -10\na 1 2 0 inf 1\na 1 2 0 inf 3\nr 1 -inf 36\nh 1 1 x^2";

    private const string Free = "p min 1 2\na 1 1 -inf inf 0\na 1 1 -inf inf 0\n";

    private static Verdict Check(string text, string json)
    {
        var model = TextModel.Read(text);
        return Verifier.Check(model, ResultFile.Read(TextModel.Open(json.Replace('\'', '"')), "result.json", model));
    }

    [Theory]
    [InlineData(6, -1.0 / 6, "optimal")]
    [InlineData(6, -1.0 / 3, "reduced cost")]
    [InlineData(7, -1.0 / 7, "row 1 passes its bound by 13")]
    [InlineData(5, -1.0 / 5, "row 1 has the price")]
    public void An_optimum_needs_the_true_row_and_its_price(double flow, double price, string finding)
    {
        var model = TextModel.Read(Capped);
        var verdict = Verifier.CheckOptimum(model, [flow, 10 - flow], [3, 0], [price], 30 - (2 * flow));
        Assert.Equal(finding == "optimal", verdict.Holds);
        Assert.Contains(finding, verdict.Message);
    }

    /// <summary>
    /// On the unit circle, y is stationary at the top and at the bottom, and only the row's curvature differs.
    /// </summary>
    [Theory]
    [InlineData(-1, true)]
    [InlineData(1, false)]
    public void A_maximum_along_a_curved_row_is_a_saddle(double y, bool holds)
    {
        var model = TextModel.Read(Free + "e 2 x\nr 1 1 1\nh 1 * x^2");
        Assert.Equal(holds, Verifier.CheckOptimum(model, [0, y], [0], [y / 2], y).Holds);
    }

    /// <summary>
    /// The two rows are the same, so opposite prices cancel, and at 1e17 they would swallow the cost of 1.
    /// </summary>
    [Fact]
    public void Huge_prices_cannot_hide_a_slope()
    {
        var model = TextModel.Read("p min 1 2\na 1 1 0 2 1\na 1 1 0 2 0\nr 1 2 2\nh 1 * x^2\nr 2 2 2\nh 2 * x^2");
        Assert.Contains("huge prices", Verifier.CheckOptimum(model, [1, 1], [0], [1e17, -1e17], 1).Message);
    }

    /// <summary>The bound on y is flat from x = 0 up, but rises to the left.</summary>
    [Fact]
    public void The_other_branch_of_a_rows_kink_counts()
    {
        var model = TextModel.Read(
            "p min 1 2\na 1 1 -1 1 0\na 1 1 -9 9 -1\nr 1 -inf 0\nt 1 2 1\nh 1 1 -if(x < 0, -x, 0)");
        Assert.Contains("kink", Verifier.CheckOptimum(model, [0, 0], [0], [-1], 0).Message);
        Assert.True(Verifier.CheckOptimum(model, [-1, 1], [0], [-1], -1).Holds);
    }

    /// <summary>At x = 1 the tangent of x² ≥ 4 asks for x ≥ 2.5, though x = 2 is feasible.</summary>
    [Theory]
    [InlineData("a 1 1 0 2.2 0\nr 1 4 inf", 1, false)]
    [InlineData("a 1 1 2.6 3 0\nr 1 -inf 4", -1, true)]
    public void A_tangent_proves_infeasibility_only_on_the_convex_side(string lines, int price, bool holds)
    {
        string proof = $"{{'node_prices':[0],'row_prices':[{price}]}}";
        string json = $"{{'status':'infeasible','flows':[1],'certificate':{proof}}}";
        Assert.Equal(holds, Check($"p min 1 1\n{lines}\nh 1 1 x^2", json).Holds);
    }

    /// <summary>At zero the tangent of x² is flat, and would let x go on for ever.</summary>
    [Theory]
    [InlineData("1,0", false)]
    [InlineData("0,1", true)]
    public void A_ray_may_not_move_a_functions_arc(string ray, bool holds)
    {
        string json = $"{{'status':'unbounded','flows':[0,0],'certificate':{{'ray':[{ray}]}}}}";
        Assert.Equal(holds, Check(Free + "e * -x\nr 1 -inf 1\nh 1 1 x^2", json).Holds);
    }
}
