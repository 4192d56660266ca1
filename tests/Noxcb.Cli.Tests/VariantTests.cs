using Maphli.Tables;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

/// <summary>
/// The options of the thesis's section 6.1.3, against the outside value in data/eio-upc/reference.csv.
/// </summary>
public sealed class VariantTests : CommandTests
{
    private const string Usual = "22rmfa3241.dat";

    [Theory]
    [InlineData("working_matrix=product-form", "inversion_etas")]
    [InlineData("cycles=explicit", "explicit_cycle_products")]
    [InlineData("cycles=adaptive", "explicit_cycle_products")]
    [InlineData("cycles=adaptive", "implicit_cycle_products")]
    [InlineData("line_search=bertsekas", "projected_steps")]
    [InlineData("blocking_control=true", "blocked_candidates")]
    [InlineData("basic_slacks=true", "slacks_made_basic", "12xa48.dat")]
    [InlineData("phase1=infeasibilities", "infeasibility_rounds")]
    public void An_option_takes_its_own_path_to_the_same_optimum(string setting, string count, string model = Usual)
    {
        Assert.Equal(0, CountOf("listing=false", count, model));
        Assert.NotEqual(0, CountOf(setting, count, model));
    }

    [Theory]
    [InlineData("direction=quasi-newton", "truncated_newton_steps")]
    [InlineData("direction=truncated-newton", "quasi_newton_steps")]
    public void A_forced_direction_never_uses_the_other(string setting, string count)
    {
        Assert.NotEqual(0, CountOf("quasi_newton_limit=30", count));
        Assert.Equal(0, CountOf(setting, count));
    }

    private long CountOf(string setting, string count, string model = Usual)
    {
        Run("generate", "eio-upc", "--out", Folder.Root, model);
        var run = Run(
            "solve", Folder[model], "--out", Folder.Root, "--json", "-", "--method", "active-set", "--set", setting);
        var reference = CsvTable.Read(
            Repository.File("data/eio-upc/reference.csv"), "model").Rows.Single(row => row.Text("model") == model);
        Assert.Equal(reference.Number("objective"), run.Objective, 1e-7 * run.Objective);
        return run.Json.GetProperty("counts").GetProperty(count).GetInt64();
    }
}
