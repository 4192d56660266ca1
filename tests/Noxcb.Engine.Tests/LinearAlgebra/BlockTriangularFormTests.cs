using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Tests.LinearAlgebra;

/// <summary>
/// García's table 3.1. The scan is smudged, so the entries follow its reordered forms, tables 3.2 and 3.3.
/// </summary>
public class BlockTriangularFormTests
{
    private static readonly (int, int)[] RowsOfColumns =
        [(4, 9), (5, 7), (2, 8), (6, 8), (1, 3), (1, 3), (8, 9), (5, 7), (6, 9)];

    /// <summary>The rows and columns of each diagonal block of table 3.2.</summary>
    private static readonly string[] Blocks = ["13/56", "24/13", "57/28", "689/479"];

    [Fact]
    public void Algorithm_2_1_gives_table_3_2()
    {
        var pivots = Form().ByColumns().ToArray();
        Assert.Equal([(2, 3), (4, 1)], pivots.Take(2).Select(pivot => (pivot.Row + 1, pivot.Column + 1)));
        Assert.Equal(Blocks, Describe(pivots));
        Assert.Equal([1, 2, 3], BlocksOfEntriesBefore(pivots));
    }

    [Fact]
    public void Algorithm_2_2_gives_table_3_3()
    {
        var pivots = Form().ByRows().ToArray();
        Assert.Equal([(4, 1), (2, 3)], pivots.TakeLast(2).Select(pivot => (pivot.Row + 1, pivot.Column + 1)));
        Assert.Equal(Blocks, Describe(pivots));
    }

    private static BlockTriangularForm Form()
    {
        var form = new BlockTriangularForm(9);
        foreach (var (first, second) in RowsOfColumns) form.Add(first - 1, second - 1);
        return form;
    }

    private static IEnumerable<string> Describe(BlockTriangularForm.Pivot[] pivots) =>
        from block in pivots.GroupBy(pivot => pivot.Block)
        let rows = string.Concat(block.Select(pivot => pivot.Row + 1).Order())
        orderby rows
        select $"{rows}/{string.Concat(block.Select(pivot => pivot.Column + 1).Order())}";

    /// <summary>The block of each spike, which is a column with an entry above the diagonal.</summary>
    private static IEnumerable<int> BlocksOfEntriesBefore(BlockTriangularForm.Pivot[] pivots) => pivots
        .Where(
            (pivot, place) => pivots.Take(place).Any(
                earlier =>
                    RowsOfColumns[pivot.Column] is var (first, second)
                        && (earlier.Row + 1 == first || earlier.Row + 1 == second)))
        .Select(pivot => pivot.Block);
}
