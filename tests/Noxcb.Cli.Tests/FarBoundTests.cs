using Noxcb.Engine;

namespace Noxcb.Cli.Tests;

/// <summary>Bounds of 1e20 and beyond are infinite, wherever they come from.</summary>
public sealed class FarBoundTests : CommandTests
{
    private const double Infinity = double.PositiveInfinity;

    public static TheoryData<double, double, double, double> Ranges => new()
    {
        { -1e20, 1e20, -Infinity, Infinity },
        { -9.9e19, 9.9e19, -9.9e19, 9.9e19 },
        { 3, 1e300, 3, Infinity },
        { 1e20, 1e25, 1e20, Infinity },
        { -1e25, -1e20, -Infinity, -1e20 },
        { 1e20, 1e20, 1e20, 1e20 },
    };

    [Theory]
    [MemberData(nameof(Ranges))]
    public void Every_source_follows_one_rule(double lower, double upper, double readLower, double readUpper)
    {
        string range = $"{lower} {upper}";
        var builder = new ModelBuilder();
        builder.AddArc(builder.AddNode(), 0, lower, upper, 1);
        builder.AddRow(lower, upper);
        var shared = new MulticommodityBuilder(1);
        shared.SetTerms(shared.AddCommodity(), shared.AddLink(0, 0, lower, upper, 1), lower, upper, 1);
        var multi = Read("multi.dat", $"p multi 1 1 1\ns 1 1 0\na 1 1 {range} 1\nk 1 1 {range} 1\n");
        Model[] withRows =
        [
            builder.Build(),
            Read("model.dat", $"p min 1 1\na 1 1 {range} 1\nr 1 {range}\n"),
            Read("model.nl", "g3 1 1 0\n1 1 0 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\n"
                + $"r\n0 {range}\nb\n0 {range}\n"),
            ModelFile.ReadLinkRows(Folder.Write("link.rows", $"r 1 {range}\n"), multi),
        ];

        Assert.All(withRows, model => Assert.Equal((readLower, readUpper), (model.Rows[0].Lower, model.Rows[0].Upper)));
        Assert.All(
            withRows.Append(shared.Expand().Build()).SelectMany(model => model.Arcs),
            arc => Assert.Equal((readLower, readUpper), (arc.Lower, arc.Upper)));
    }

    [Theory]
    [InlineData("L", "1e20", "", -Infinity, Infinity)]
    [InlineData("E", "1e20", "", 1e20, 1e20)]
    [InlineData("G", "1e20", "", 1e20, Infinity)]
    [InlineData("G", "-1e6", " range row 1e20\n", -1e6, Infinity)]
    [InlineData("E", "1e6", " range row -1e20\n", -Infinity, 1e6)]
    public void So_do_MPS_rows(string type, string side, string range, double lower, double upper)
    {
        string text = $"ROWS\n N cost\n {type} row\nCOLUMNS\n x row 1\nRHS\n rhs row {side}\nRANGES\n{range}ENDATA\n";
        var row = Read("model.mps", text).Rows[0];

        Assert.Equal((lower, upper), (row.Lower, row.Upper));
    }

    [Theory]
    [InlineData("p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 1e20 0\ne 1 1e20 * x / cap\n")]
    [InlineData("p multi 2 1 1\ns 1 1 2\ns 1 2 -2\na 1 2 0 1e20 0\ne 1 1e20 * x / cap\n")]
    public void Cap_is_the_number_as_written(string text) => Assert.Equal(2, Solve("model.dat", text).Objective, 1e-9);

    [Theory]
    [InlineData("copy.min", "p min 2 1\na 1 2 -1e20 1e30 1\n")]
    [InlineData("copy.mps", "p min 2 1\na 1 2 -1e20 1e30 1\nr 1 -1e19 5\nt 1 1 1\n")]
    public void Far_bounds_survive_conversion(string target, string text)
    {
        Assert.Equal(0, Run("convert", Folder.Write("model.dat", text), Folder[target]).Code);
        var copy = ModelFile.Read(Folder[target]);

        Assert.Equal((-Infinity, Infinity), (copy.Arcs[0].Lower, copy.Arcs[0].Upper));
        Assert.Equal(target == "copy.mps" ? 3 : 0, copy.Rows.Count);
        Assert.All(copy.Rows.Skip(2), row => Assert.Equal((-1e19, 5), (row.Lower, row.Upper)));
    }

    private Model Read(string name, string text) => ModelFile.Read(Folder.Write(name, text));
}
