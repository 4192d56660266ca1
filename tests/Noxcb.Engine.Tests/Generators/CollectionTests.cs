using Noxcb.Engine.Generators;

namespace Noxcb.Engine.Tests.Generators;

public class CollectionTests
{
    /// <summary>Tables 6.1 to 6.6 of the thesis, with the terms of rmfb3221 and rmfb3132 exchanged.</summary>
    public static TheoryData<string, int, int, int> PrintedRows => new()
    {
        { "rmfa1111", 4, 1, 4 },
        { "rmfa2111", 18, 1, 18 },
        { "rmfa3111", 36, 1, 36 },
        { "rmfa4111", 180, 1, 180 },
        { "rmfa5111", 360, 3, 363 },
        { "rmfa3211", 36, 1, 538 },
        { "rmfa3311", 36, 1, 5387 },
        { "rmfa3221", 36, 3, 538 },
        { "rmfa3241", 36, 36, 538 },
        { "rmfa3231", 36, 18, 538 },
        { "rmfa2112", 18, 1, 18 },
        { "rmfa3132", 36, 18, 36 },
        { "rmfa3232", 36, 18, 538 },
        { "rmfb1111", 12, 1, 13 },
        { "rmfb3111", 120, 1, 138 },
        { "rmfb4111", 600, 6, 658 },
        { "rmfb5111", 1200, 12, 1338 },
        { "rmfb3211", 120, 1, 6492 },
        { "rmfb3311", 120, 1, 32360 },
        { "rmfb3221", 120, 12, 6491 },
        { "rmfb3132", 120, 60, 138 },
        { "ggeb1121", 5, 1, 20 },
        { "ggeb3121", 50, 5, 198 },
        { "ggeb4121", 251, 25, 1013 },
        { "ggeb5121", 501, 50, 2040 },
        { "ggeb4221", 251, 25, 9973 },
        { "ggeb4321", 251, 25, 50203 },
        { "ggeb4131", 251, 125, 1013 },
        { "ggeb4141", 251, 251, 1013 },
        { "ggeb4132", 251, 125, 1013 },
        { "gged1121", 15, 1, 182 },
        { "gged3121", 150, 15, 1834 },
        { "gged4121", 751, 75, 9054 },
        { "gged4131", 751, 375, 9054 },
        { "gged4141", 751, 751, 9054 },
        { "gged4122", 751, 75, 9054 },
        { "gotd1121", 30, 3, 527 },
        { "gotd2121", 300, 30, 5390 },
        { "gotd3121", 750, 75, 13537 },
        { "gotd2131", 300, 150, 5390 },
    };

    [Fact]
    public void Problems_are_those_of_the_tables_of_results()
    {
        string[] names = [.. EioUpcCollection.Problems.Select(recipe => recipe.Name)];

        Assert.Equal(98, names.Distinct().Count());
        Assert.Equal(
            "10rmfa 13, 10rmfb 7, 13ggeb 9, 20rmfa 12, 20rmfb 8, 21ggeb 9, 21gotd 4, "
                + "22rmfa 13, 22rmfb 8, 22ggeb 9, 22gged 6",
            string.Join(", ", names.CountBy(name => name[..6]).Select(table => $"{table.Key} {table.Value}")));
        Assert.DoesNotContain("20rmfa3232", names);
        Assert.DoesNotContain("10rmfb3132", names);
    }

    [Theory]
    [MemberData(nameof(PrintedRows))]
    public void Models_have_the_printed_dimensions(string name, int rows, int equalities, int terms)
    {
        var model = Recipe("20" + name).Generate();

        Assert.Equal(PrintedArcsAndNodes(name[..4]), (model.ArcCount, model.NodeCount));
        Assert.Equal(rows, model.RowCount);
        Assert.Equal(equalities, model.RowLower.Zip(model.RowUpper).Count(row => row.First == row.Second));

        // Both counts are random with a variance near their mean, and may differ by three standard deviations.
        Assert.InRange(Math.Abs(model.SideRows.EntryCount - terms), 0, 3 * Math.Sqrt(2 * terms));
    }

    [Theory]
    [InlineData("10rmfa1111", "Namur", 1e3, 1e3, 1.2e3)]
    [InlineData("13ggeb1121", "Namur", 1, 1e5, 1.2e5)]
    [InlineData("20rmfa1111", "Linear", 0, 0, 0)]
    [InlineData("21ggeb1121", "Eio1", 0.01, 0.01, 0.001)]
    [InlineData("22rmfa1111", "Eio1", 0.01, 0.01, 0)]
    public void Objectives_have_the_printed_constants(string name, string kind, double one, double two, double three)
    {
        var expected = new CostFamily(Enum.Parse<CostFamilyKind>(kind), one, two, three);

        Assert.Equal(expected, Recipe(name).Generate().Family);
    }

    [Theory]
    [InlineData("20rmfa3241", 2)]
    [InlineData("20rmfb3211", 10)]
    [InlineData("20ggeb4221", 3)]
    [InlineData("20gged4141", 10)]
    [InlineData("20gotd3121", 10)]
    public void Scaling_multiplies_the_network_and_keeps_the_length_of_the_rows(string name, int scale)
    {
        var small = Recipe(name).Generate();
        var large = Recipe(name).Variant(0, scale).Generate();

        Assert.InRange((double)large.NodeCount / small.NodeCount / scale, 0.9, 1.1);
        Assert.InRange((double)large.ArcCount / small.ArcCount / scale, 0.9, 1.1);
        Assert.InRange((double)large.RowCount / small.RowCount / Math.Sqrt(scale), 0.9, 1.1);
        Assert.InRange(TermsPerRow(large) / TermsPerRow(small), 0.85, 1.15);
    }

    [Fact]
    public void Leaving_out_the_rows_keeps_the_network()
    {
        var whole = Recipe("20ggeb4141").Generate();
        var network = Recipe("20ggeb4141").WithoutRows().Generate();

        Assert.Equal(0, network.RowCount);
        Assert.Equal(whole.Heads, network.Heads);
        Assert.Equal(whole.Costs, network.Costs);
    }

    [Fact]
    public void A_name_may_have_the_extension()
    {
        Assert.Equal("22gged4141", EioUpcCollection.Find("22gged4141.dat")?.Name);
        Assert.Null(EioUpcCollection.Find("22gged4142"));
    }

    [Fact]
    public void A_program_can_generate_a_problem_or_its_network_alone()
    {
        var whole = EioUpcProblems.Generate("20rmfb3211");
        var network = EioUpcProblems.Generate("20rmfb3211", withRows: false);

        Assert.Equal(98, EioUpcProblems.Names.Count);
        Assert.True(whole.RowCount > 0);
        Assert.Equal((whole.ArcCount, 0), (network.ArcCount, network.RowCount));
        Assert.NotEqual(whole.Costs, EioUpcProblems.Generate("20rmfb3211", seed: 1).Costs);
        Assert.False(EioUpcProblems.Contains("22gged4142"));
        Assert.Throws<ArgumentException>(() => EioUpcProblems.Generate("22gged4142"));
        Assert.Throws<ArgumentOutOfRangeException>(() => EioUpcProblems.Generate("20rmfb3211", scale: 0));
    }

    internal static ProblemRecipe Recipe(string name) => Assert.IsType<ProblemRecipe>(EioUpcCollection.Find(name));

    private static double TermsPerRow(Model model) => (double)model.SideRows.EntryCount / model.RowCount;

    private static (int Arcs, int Nodes) PrintedArcsAndNodes(string family) => family switch
    {
        "rmfa" => (1524, 360),
        "rmfb" => (5420, 1200),
        "ggeb" => (4008, 501),
        "gged" => (12008, 1501),
        _ => (18000, 3000),
    };
}
