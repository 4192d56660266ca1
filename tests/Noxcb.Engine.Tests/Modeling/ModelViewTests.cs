using Noxcb.Engine.Objectives;
using Noxcb.Tests;

namespace Noxcb.Engine.Tests.Modeling;

public sealed class ModelViewTests
{
    private const string TwoArcs = "p min 2 2\nn 1 5\nn 2 -4\na 1 2 1 9 3\na 2 1 -inf inf 7\n";

    [Fact]
    public void A_network_shows_its_nodes_arcs_and_rows()
    {
        var model = TextModel.Read(TwoArcs + "g 2 0.5\nr 1 -inf 12\nr 2 0 1\nt 2 2 -4\nt 2 1 2\n");

        Assert.Equal([(0, "1", 5.0), (1, "2", -4)], model.Nodes.Select(node => (node.Index, node.Name, node.Supply)));
        Assert.Equal(
            [("1", 0, 1, 1.0, 9.0, 3.0, 1.0), ("2", 1, 0, double.NegativeInfinity, double.PositiveInfinity, 7, 0.5)],
            model.Arcs.Select(arc => (arc.Name, arc.Tail, arc.Head, arc.Lower, arc.Upper, arc.Cost, arc.Gain)));
        Assert.Equal([(double.NegativeInfinity, 12.0), (0, 1)], model.Rows.Select(row => (row.Lower, row.Upper)));
        Assert.Empty(model.Rows[0].Terms);
        Assert.Equal([(0, 2.0), (1, -4)], model.Rows[1].Terms.Order());
        Assert.False(model.IsGeneral);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(2)]
    public void A_view_refuses_an_index_outside_it(int index)
    {
        var model = TextModel.Read(TwoArcs + "r 1 0 1\nr 2 0 1\nt 1 1 1\nt 2 1 1\nt 2 2 1\n");

        Assert.Throws<ArgumentOutOfRangeException>(() => model.Nodes[index]);
        Assert.Throws<ArgumentOutOfRangeException>(() => model.Arcs[index]);
        Assert.Throws<ArgumentOutOfRangeException>(() => model.Rows[index]);
        Assert.Throws<ArgumentOutOfRangeException>(() => model.Rows[1].Terms[index]);
    }

    [Fact]
    public void An_mps_file_keeps_its_names()
    {
        var model = ModelFile.Read(Repository.File("examples/blend.mps"));

        Assert.True(model is { IsGeneral: true, Maximizes: true, IsLinear: true });
        Assert.Equal(["doors", "windows"], model.Arcs.Select(arc => arc.Name));
        Assert.Equal(["cutting", "assembly"], model.Rows.Select(row => row.Name));
        Assert.Equal((1, 0), (model.IndexOfArc("windows"), model.IndexOfRow("cutting")));
        Assert.Equal((-1, -1, -1), (model.IndexOfArc("cutting"), model.IndexOfArc("Doors"), model.IndexOfArc("1")));
    }

    [Theory]
    [InlineData("2", 1)]
    [InlineData("3", -1)]
    [InlineData("0", -1)]
    [InlineData("02", -1)]
    [InlineData("", -1)]
    public void An_arc_without_a_name_goes_by_its_number(string name, int index) =>
        Assert.Equal(index, TextModel.Read(TwoArcs).IndexOfArc(name));

    [Fact]
    public void The_parts_of_the_objective_can_be_read()
    {
        var model = TextModel.Read(TwoArcs + "o fractional 2 6\nd 2 8\nq 1 2 0.25\ne 1 exp(x)\n");

        Assert.Equal(CostFamilyKind.Fractional, model.CostKind);
        Assert.Equal([2, 6], model.CostParameters);
        Assert.Equal([0, 8], model.Arcs.Select(arc => arc.DenominatorCoefficient));
        Assert.Equal([(0, 1, 0.25)], model.QuadraticCosts);
        Assert.True(model.HasExpressions);
        Assert.Empty(model.Objectives);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("e * 2*x + 1", true)]
    [InlineData("o eio1 2 0 0", true)]
    [InlineData("o eio1 2 1 0", false)]
    [InlineData("o eio1 2 0 1", false)]
    [InlineData("o namur 1 1 1", false)]
    [InlineData("o fractional 1 1", false)]
    [InlineData("q 1 1 1", false)]
    [InlineData("e 1 x^2", false)]
    public void The_model_and_the_solver_agree_on_what_is_linear(string line, bool isLinear)
    {
        var model = TextModel.Read(TwoArcs + line);

        Assert.Equal((isLinear, isLinear), (model.IsLinear, new ModelObjective(model).IsLinear));
    }

    [Fact]
    public void A_multicommodity_model_counts_its_links_and_commodities()
    {
        var network = new MulticommodityBuilder(nodeCount: 3);
        for (int node = 0; node < 3; node++) network.AddLink(node, (node + 1) % 3, 0, 10, 1);
        network.AddDemand(0, 1, 2);
        network.AddDemand(0, 2, 2);
        network.AddDemand(1, 2, 2);

        var model = network.Expand().Build();

        Assert.Equal((3, 2), (model.LinkCount, model.CommodityCount));
    }

    [Fact]
    public void Options_refuse_values_that_mean_nothing()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolverOptions { Cycles = (CycleForm)3 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new ReadOptions { TollWeight = -1 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new ReadOptions { DistanceWeight = double.NaN });
    }
}
