namespace Noxcb.Cli.Tests;

public sealed class CommodityTests : CommandTests
{
    [Theory]
    [InlineData("", 15)]
    [InlineData("r 1 -inf 1\nt 1 5 1\n", 6 + (3 * 10))]
    [InlineData("q 1 1 0.2\n", 5 + (4 * 3) + 5)]
    public void The_compact_form_takes_rows_and_objectives_on_its_expanded_arcs(string lines, double expected) =>
        Assert.Equal(expected, Solve("a.dat", File.ReadAllText(Example("goods.dat")) + lines).Objective, 1e-6);

    [Fact]
    public void Planar_demands_with_one_origin_become_one_commodity()
    {
        var run = Solve("a", "3\n3\n3\n1 2 1 5\n2 3 1 9\n1 3 4 9\n1 2 2\n1 3 6\n2 3 1\n", "--format", "planar");
        Assert.Equal(5 + 4 + (3 * 4), run.Objective, 1e-9);
        Assert.Contains("Commodities 2, on 3 links", run.Error);
    }

    [Fact]
    public void Mnetgen_files_give_each_commodity_its_own_arcs()
    {
        Folder.Write("a.mut", "1 6\n");
        Folder.Write("a.arc", "1 1 2 -1 1 -1 1\n2 1 2 1 3 2 0\n2 1 2 2 10 -1 0\n");
        Folder.Write("a.sup", "1 1 5\n2 1 -5\n1 2 4\n2 2 -4\n");
        Assert.Equal(6 + (2 * 3) + 10, Solve("a.nod", "2 2 2 1\n").Objective, 1e-9);
    }

    /// <summary>
    /// With y on the bridge, its route takes 11 + y and the others 17 + y/2, so all 8 cross unless held back.
    /// </summary>
    [Theory]
    [InlineData("--toll-weight", "0", 8)]
    [InlineData("--toll-weight", "0.1", 2)]
    [InlineData("--distance-weight", "4", 4)]
    [InlineData("--link-rows", "bridge.rows", 2)]
    public void Traffic_reaches_its_equilibrium(string flag, string value, double onBridge)
    {
        var run = Solve(Example("bridge_net.tntp"), null, flag, value.Contains("rows") ? Example(value) : value);
        double outer = 4 - (onBridge / 2);
        Assert.Equal([8 - outer, outer, outer, 8 - outer, onBridge], run.Numbers("flows")[..5]);
        Assert.Equal(6, Folder.Read("out/bridge_net.flow").TrimEnd().Split('\n').Length);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(4, 9)]
    public void No_route_passes_through_a_zone(int firstThrough, double time)
    {
        Folder.Write("a_trips.tntp", "Origin 1\n3 : 1;");
        string links = "1 2 1 1 1 0 1 0 0 1;\n2 3 1 1 1 0 1 0 0 1;\n1 3 1 1 9 0 1 0 0 1;";
        Assert.Equal(
            time,
            Solve(
                "a_net.tntp",
                $"<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 3\n<FIRST THRU NODE> {firstThrough}\n{links}").Objective);
    }
}
