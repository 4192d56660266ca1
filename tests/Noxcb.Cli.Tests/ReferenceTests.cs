using Maphli;
using Maphli.Tables;
using Noxcb.Engine.Generators;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

public sealed class ReferenceTests
{
    [Fact]
    public void Every_problem_has_one_reference_value()
    {
        var listed = CsvTable.Read(Repository.File("data/eio-upc/reference.csv"), "model").Rows;
        var problems = EioUpcCollection.Problems.Select(recipe => recipe.FileName)
            .Concat(HydroProblems.Names.Select(name => name + ".dat"));

        Assert.Equal(problems.Order(), listed.Select(row => row.Text("model")).Order());
    }
}
