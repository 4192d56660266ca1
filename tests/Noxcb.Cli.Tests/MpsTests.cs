using Maphli.Tables;

namespace Noxcb.Cli.Tests;

public sealed class MpsTests : CommandTests
{
    [Fact]
    public void Results_have_the_users_names_and_signs()
    {
        var run = Solve(Example("blend.mps"), null, "--ranging", Folder["ranges.csv"]);
        Assert.Equal(36, run.Objective, 1e-9);
        Assert.Equal([2, 6], run.Numbers("flows"));
        Assert.Equal([1.5, 1], run.Numbers("row_prices"));
        Assert.Equal("[\"doors\",\"windows\"]", run.Json.GetProperty("variable_names").GetRawText());

        // By hand: the profits' ratio may go from 0 to 3/2, and the doors from 0 to 4.
        var rows = CsvTable.Read(Folder["ranges.csv"], "name").Rows;
        Assert.Equal(
            ["doors 0 7.5 - -", "windows 2 - - -", "cutting - - 6 18", "assembly - - 12 24"], rows.Select(Ranges));

        static string Ranges(CsvTableRow row) => string.Join(' ', "cost_from cost_to bound_from bound_to".Split(' ')
            .Select(column => row.Has(column) ? $"{Math.Round(row.Number(column), 9) + 0}" : "-")
            .Prepend(row.Text("name")));
    }

    [Theory]
    [InlineData("E", 3, 5, 8)]
    [InlineData("E", -3, 2, 5)]
    [InlineData("G", -3, 5, 8)]
    [InlineData("L", 3, 2, 5)]
    [InlineData("L", -3, 2, 5)]
    [InlineData("N", 3, 0, 20)]
    public void A_range_widens_each_type_of_row(string type, int range, double least, double most)
    {
        string body =
            $"ROWS\n N z\n {type} r\nCOLUMNS\n x z 1 r 1\nRHS\n r 5\nRANGES\n w r {range}\nBOUNDS\n UP x 20\nENDATA";
        Assert.Equal(least, Solve("a.mps", body).Objective);
        foreach (string sense in new[] { "OBJSENSE MAX", "OBJSENSE\n MAXIMIZE", "OBJSENS\nMAX", "objsense maximize" })
        {
            Assert.Equal(most, Solve("a.mps", $"NAME\n{sense}\n{body}").Objective);
        }
    }

    [Theory]
    [InlineData("RHS\n b z 7", -7)]
    [InlineData("BOUNDS\n UP b x -2\nRHS\n b r -9", -9)]
    [InlineData("BOUNDS\n UP b x -2\n LO b x -4\nRHS\n b r -9", -4)]
    [InlineData("BOUNDS\n MI b x\nRHS\n b r -9\n other r -20", -9)]
    [InlineData("BOUNDS\n FX b x 1\n FX b y 2\nQUADOBJ\n x x 4\n x y 3", 1 + 2 + 6)]
    [InlineData("BOUNDS\n FX b x 1\n FX b y 2\nQMATRIX\n x x 4\n x y 3\n y x 3", 1 + 2 + 6)]
    public void Each_section_has_its_usual_meaning(string sections, double expected) =>
        Assert.Equal(
            expected, Solve("a.qps", $"ROWS\n N z\n G r\nCOLUMNS\n x z 1 r 1\n y z 0\n{sections}\nENDATA").Objective,
            1e-9);

    [Fact]
    public void Fixed_columns_may_hold_names_with_blanks() =>
        Assert.Equal(
            36,
            Solve(
                "a.mps",
                File.ReadAllText(Example("blend.mps")).Replace("doors   ", "my doors")
                    .Replace("cutting", "saw no1")).Objective,
            1e-9);

    /// <summary>A marked column with no bound is binary, so 4 doors and 1 window earn 17.</summary>
    [Theory]
    [InlineData("COLUMNS\n", "COLUMNS\n M 'MARKER' 'INTORG'\n", 17)]
    [InlineData(" UP ", " UI ", 36)]
    public void An_integer_variable_is_refused_by_name_unless_relaxed(string plain, string marked, double relaxed)
    {
        string text = File.ReadAllText(Example("blend.mps")).Replace(plain, marked);
        AssertRefused(Solve("a.mps", text), "'doors' is integer");
        Assert.Equal(relaxed, Solve("a.mps", text, "--relax-integers").Objective, 1e-9);
    }

    [Theory]
    [InlineData("ENDATA", "", "ends before ENDATA")]
    [InlineData("12.0", "12,0", "a.mps:14: The value is '12,0', which has a comma")]
    [InlineData("hours     cutting", "hours     cuttin ", "a.mps:14: There is no row 'cuttin'")]
    [InlineData("BOUNDS", "CSECTION cutting", "CSECTION is not supported")]
    public void A_fault_is_named(string right, string wrong, string words) =>
        AssertRefused(Solve("a.mps", File.ReadAllText(Example("blend.mps")).Replace(right, wrong)), words);

    [Fact]
    public void A_name_that_looks_like_a_formula_stays_text()
    {
        Solve("a.mps", File.ReadAllText(Example("blend.mps")).Replace("doors", "=1+22"), "--csv", Folder["a.csv"]);
        Assert.Contains("'=1+22", Folder.Read("a.csv"));
    }
}
