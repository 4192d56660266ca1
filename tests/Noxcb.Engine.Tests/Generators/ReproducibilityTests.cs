using System.Security.Cryptography;
using Noxcb.Engine.Generators;
using Noxcb.Tests;

namespace Noxcb.Engine.Tests.Generators;

/// <summary>A failure here means that the models have changed, and scripts/reference must be run again.</summary>
public class ReproducibilityTests
{
    private static readonly string DataFolder = Repository.File("data/eio-upc");

    [Fact]
    public void The_random_stream_is_SplitMix64()
    {
        var random = new RandomStream(0);

        Assert.Equal(0xE220A8397B1DCDAF, random.NextBits());
        Assert.Equal(0x6E789E6AA1B965F4UL, random.NextBits());
    }

    [Theory]
    [InlineData("10rmfb5111", "b68ba07142fdd16d95da3733189847241083289a186fb609d951848855d14f53")]
    [InlineData("22rmfb3132", "c87edbb7b09fb1715d1be3fc027aee7203c078d69616b8131515c9c258d3a721")]
    [InlineData("13ggeb4321", "ed12ca9f5494eecca14f72b109a11439a8b51b05d7683adf792c7cb399892510")]
    [InlineData("22gged4141", "ee42d8cee609197ae2665beec82d9c9ebfd1c8096a9db3a131506f1402f01dd7")]
    [InlineData("21gotd3121", "bff056f3bae2b7fdff119debd01d45398f277c60a74ab0c0a3e05f0342bcb8a4")]
    public void A_file_is_the_same_on_every_platform(string name, string sha256) =>
        Assert.Equal(sha256, Convert.ToHexStringLower(SHA256.HashData(FileOf(CollectionTests.Recipe(name)))));

    [Theory]
    [InlineData("10rmfa2111.dat")]
    [InlineData("20rmfa3241.dat")]
    [InlineData("22rmfa3241.dat")]
    public void A_shipped_model_is_what_the_generator_writes(string name) =>
        Assert.Equal(File.ReadAllBytes(Path.Combine(DataFolder, name)), FileOf(CollectionTests.Recipe(name)));

    [Fact]
    public void A_seed_gives_another_model_of_the_same_size_and_the_same_one_each_time()
    {
        var recipe = CollectionTests.Recipe("22ggeb4141");
        var (standard, seeded) = (recipe.Generate(), recipe.Variant(5, 1).Generate());

        Assert.Equal((standard.ArcCount, standard.RowCount), (seeded.ArcCount, seeded.RowCount));
        Assert.NotEqual(standard.Costs, seeded.Costs);
        Assert.NotEqual(standard.SideRows.Indices, seeded.SideRows.Indices);
        Assert.Equal(FileOf(recipe.Variant(5, 1)), FileOf(recipe.Variant(5, 1)));
    }

    private static byte[] FileOf(ProblemRecipe recipe)
    {
        using var stream = new MemoryStream();
        ModelFile.Write(stream, recipe.Generate(), ModelFormat.Dat);
        return stream.ToArray();
    }
}
