using Noxcb.Engine.Generators;

namespace Noxcb.Engine.Tests.Generators;

public class PlantedFlowTests
{
    public static TheoryData<string> Models =>
        [.. EioUpcCollection.Combinations.Select(recipe => recipe.Name).Where(name => name is ['2', '0', ..])];

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_bound_is_the_exact_multiple_of_its_row_at_a_feasible_flow(string name)
    {
        var recipe = CollectionTests.Recipe(name);
        var model = recipe.Generate();
        long[] flow = FeasibleFlow.Find(model);

        AssertFitsNetwork(model, flow);
        for (int row = 0; row < model.RowCount; row++)
        {
            bool isEquality = model.RowLower[row] == model.RowUpper[row];
            double factor = isEquality ? recipe.Rows.EqualityFactor : recipe.Rows.InequalityFactor;
            Assert.Equal((decimal)factor * Activity(model, row, flow), (decimal)model.RowUpper[row]);
        }
    }

    [Theory]
    [InlineData("20rmfa3232", 7, 1)]
    [InlineData("20rmfb3132", 1, 10)]
    [InlineData("20ggeb1121", 2, 1)]
    [InlineData("20ggeb4221", 0, 2)]
    [InlineData("20gged3121", 3, 10)]
    [InlineData("20gotd2131", 4, 10)]
    public void The_planted_flow_is_feasible_in_a_variant(string name, ulong seed, int scale)
    {
        var model = CollectionTests.Recipe(name).Variant(seed, scale).Generate();
        long[] flow = FeasibleFlow.Find(model);

        AssertFitsNetwork(model, flow);
        for (int row = 0; row < model.RowCount; row++)
        {
            decimal lower = double.IsFinite(model.RowLower[row]) ? (decimal)model.RowLower[row] : decimal.MinValue;
            Assert.InRange(Activity(model, row, flow), lower, (decimal)model.RowUpper[row]);
        }
    }

    [Fact]
    public void Flow_is_sent_back_when_the_first_path_strands_a_source()
    {
        var network = Network([1, 1, -1, -1], (0, 2), (0, 3), (1, 2));

        Assert.Equal([0, 1, 1], FeasibleFlow.Find(network));
    }

    [Fact]
    public void An_infeasible_network_is_refused() =>
        Assert.Throws<InvalidOperationException>(() => FeasibleFlow.Find(Network([2, -2], (0, 1))));

    private static Model Network(double[] supplies, params (int Tail, int Head)[] unitArcs)
    {
        var builder = new ModelBuilder();
        foreach (double supply in supplies) builder.AddNode(supply);
        foreach (var (tail, head) in unitArcs) builder.AddArc(tail, head, 0, 1, 0);
        return builder.Build();
    }

    private static void AssertFitsNetwork(Model model, long[] flow)
    {
        var outflows = new double[model.NodeCount];
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            Assert.InRange(flow[arc], model.Lower[arc], model.Upper[arc]);
            outflows[model.Tails[arc]] += flow[arc];
            outflows[model.Heads[arc]] -= flow[arc];
        }

        Assert.Equal(model.Supplies, outflows);
    }

    /// <summary>The row's value in decimal arithmetic, which reads the coefficients as the file shows them.</summary>
    private static decimal Activity(Model model, int row, long[] flow)
    {
        int[] arcs = [.. model.SideRows.IndicesOf(row)];
        double[] coefficients = [.. model.SideRows.ValuesOf(row)];
        return arcs.Zip(coefficients, (arc, coefficient) => (decimal)coefficient * flow[arc]).Sum();
    }
}
