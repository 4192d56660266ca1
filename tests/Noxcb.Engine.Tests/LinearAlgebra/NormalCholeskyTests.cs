using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;
using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.LinearAlgebra;

public class NormalCholeskyTests
{
    [Theory]
    [InlineData(1, 3, 0)]
    [InlineData(40, 2, 0)]
    [InlineData(300, 2, 5)]
    [InlineData(700, 6, 3)]
    public void Solves_recover_a_planted_solution(int size, int perColumn, int denseRows) => Checks.ForSeeds(5, seed =>
    {
        var (rows, weights) = Draw(seed, size, perColumn, denseRows);
        double[] planted = [.. Enumerable.Range(0, size).Select(row => Math.Sin(row + 1))];
        var vector = Multiply(rows, weights, planted);
        Factor(rows, weights, threads: 1).Solve(vector, new Brake());
        Assert.All(planted.Zip(vector), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
    });

    [Fact]
    public void Repeated_and_empty_rows_still_give_a_solution()
    {
        var (independent, weights) = Draw(1, 60, 3, 1);
        var some = independent.SelectLines([.. Enumerable.Range(0, 90).Select(row => row % 60)]);
        var rows = new SparseMatrix(some.LineLength, [.. some.Starts, some.EntryCount], some.Indices, some.Values);
        var wanted = Multiply(rows, weights, [.. Enumerable.Range(0, 91).Select(row => Math.Cos(row))]);
        double[] solution = [.. wanted];
        Factor(rows, weights, threads: 1).Solve(solution, new Brake());
        Assert.All(wanted.Zip(Multiply(rows, weights, solution)), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
    }

    [Fact]
    public void The_result_is_the_same_for_any_number_of_threads()
    {
        var (rows, weights) = Draw(2, 1200, 3, 2);
        double[] alone = [.. Enumerable.Repeat(1.0, 1200)], together = [.. alone];
        Factor(rows, weights, threads: 1).Solve(alone, new Brake());
        Factor(rows, weights, threads: 3).Solve(together, new Brake());
        Assert.Equal(alone, together);
    }

    /// <summary>
    /// By rows a 60 × 60 grid fills its band, 216,000 entries. George's dissection needs 7.75·n·log₂60.
    /// </summary>
    [Fact]
    public void A_grid_fills_less_than_under_nested_dissection()
    {
        const int side = 60;
        var nodes = Enumerable.Range(0, side * side);
        int[] across = [.. nodes.Where(node => node % side > 0)], down = [.. nodes.Skip(side)];
        int[] others = [.. across.Select(node => node - 1), .. down.Select(node => node - side)];
        var rows = SparseMatrix.Incidence(side * side, [.. across, .. down], others, []);
        double entries = Supernodes.Analyse(rows, rows.Transpose(), new Brake()).EntryCount;
        Assert.InRange(entries, 1, 7.75 * side * side * Math.Log2(side));
    }

    /// <summary>The best first cut of a cube is a plane, or the smaller slanted one.</summary>
    [Fact]
    public void Dissection_cuts_a_cube_by_a_plane_and_its_order_solves()
    {
        const int side = 14, size = side * side * side;
        (int From, int To)[] edges =
        [
            .. new[] { 1, side, side * side }.SelectMany(stride => Enumerable.Range(0, size)
                .Where(node => node / stride % side > 0).Select(node => (node, node - stride))),
        ];
        var rows = SparseMatrix.Incidence(
            size, [0, .. edges.Select(edge => edge.From)], [0, .. edges.Select(edge => edge.To)],
            [0, .. edges.Select(_ => 1.0)]);
        var graph = Graph.OfProduct(rows, rows.Transpose(), null, int.MaxValue, new Brake());
        byte[] stages = NestedDissection.ListStages(graph, new Brake());
        Assert.InRange(stages.Count(stages.Max()), side * side / 2, side * side);

        double[] weights = Buffers.Filled(rows.LineLength, 1.0), planted = [.. stages.Select((_, k) => Math.Sin(k))];
        var vector = Multiply(rows, weights, planted);
        var cholesky = new NormalCholesky(rows, Supernodes.Analyse(graph, stages, new Brake()), threads: 1);
        cholesky.Factor(weights, new Brake());
        cholesky.Solve(vector, new Brake());
        Assert.All(planted.Zip(vector), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
    }

    /// <summary>Entries are dropped, which keeps the pattern, or added at random, which soon leaves it.</summary>
    [Theory]
    [InlineData(0, true)]
    [InlineData(20, false)]
    public void A_kept_ordering_serves_just_the_matrices_within_its_fill(int added, bool isKept) =>
        Checks.ForSeeds(5, seed =>
        {
            const int size = 300;
            var (first, weights) = Draw(seed, size, 2, 1);
            var cache = new OrderingCache();
            var pattern = cache.Analyse(first, first.Transpose(), new Brake());

            var random = new Random(seed + 100);
            var entries = Enumerable.Range(0, size)
                .SelectMany(row => first.IndicesOf(row).ToArray().Zip(
                    first.ValuesOf(row).ToArray(), (column, value) => new MatrixEntry(row, column, value)))
                .Where(entry => entry.Index < size || random.Next(20) > 0)
                .Concat(Enumerable.Range(size, added).Select(column => new MatrixEntry(random.Next(size), column, 1)));
            var rows = SparseMatrix.FromEntries(size, first.LineLength, [.. entries]);
            var next = cache.Analyse(rows, rows.Transpose(), new Brake());
            Assert.Equal(isKept, next == pattern);

            double[] planted = [.. Enumerable.Range(0, size).Select(row => Math.Sin(row + 1))];
            var vector = Multiply(rows, weights, planted);
            var cholesky = new NormalCholesky(rows, next, threads: 1);
            cholesky.Factor(weights, new Brake());
            cholesky.Solve(vector, new Brake());
            Assert.All(planted.Zip(vector), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
        });

    private static NormalCholesky Factor(SparseMatrix rows, double[] weights, int threads)
    {
        var cholesky = new NormalCholesky(rows, Supernodes.Analyse(rows, rows.Transpose(), new Brake()), threads);
        cholesky.Factor(weights, new Brake());
        return cholesky;
    }

    private static double[] Multiply(SparseMatrix rows, double[] weights, double[] vector)
    {
        var sums = new double[weights.Length];
        for (int row = 0; row < rows.LineCount; row++) rows.AddLineTo(row, vector[row], sums);
        double[] weighted = [.. sums.Zip(weights, (sum, weight) => sum * weight)];
        return [.. Enumerable.Range(0, rows.LineCount).Select(row => rows.Dot(row, weighted))];
    }

    /// <summary>The identity beside random columns, so the rows are independent.</summary>
    private static (SparseMatrix Rows, double[] Weights) Draw(int seed, int size, int perColumn, int denseRows)
    {
        var random = new Random(seed);
        var entries = Enumerable.Range(0, size).Select(row => new MatrixEntry(row, row, 1)).ToList();
        for (int column = size; column < 3 * size; column++)
        {
            for (int k = 0; k < perColumn + denseRows; k++)
            {
                entries.Add(new MatrixEntry(k < denseRows ? k : random.Next(size), column, random.NextDouble() - 0.5));
            }
        }

        double[] weights = [.. Enumerable.Range(0, 3 * size).Select(_ => 0.1 + random.NextDouble())];
        return (SparseMatrix.FromEntries(size, 3 * size, [.. entries]), weights);
    }
}
