using MathNet.Numerics.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Tests.LinearAlgebra;

public class UpdatableLuTests
{
    [Theory]
    [InlineData(150, 150, 150, 1.0)]
    [InlineData(150, 150, 150, 0.03)]
    [InlineData(90, 140, 70, 0.5)]
    [InlineData(140, 90, 75, 0.02)]
    public void It_keeps_as_many_rows_and_columns_as_the_rank(int rows, int columns, int independent, double density)
    {
        var random = new Random(rows + independent);
        var source = Matrix<double>.Build.Dense(
            rows, independent, (_, _) => random.NextDouble() < density ? random.Next(-5, 6) : 0);
        var vectors = Enumerable.Range(0, columns)
            .Select(
                k =>
                k < independent
                    ? source.Column(k)
                    : source.Column(random.Next(independent)) - source.Column(random.Next(independent)));
        var matrix = Matrix<double>.Build.DenseOfColumnVectors(vectors.OrderBy(_ => random.Next()).ToArray());
        var lines = new SparseLines();
        foreach (var column in matrix.EnumerateColumns())
        {
            foreach (var (row, value) in column.EnumerateIndexed().Where(entry => entry.Item2 != 0))
            {
                lines.Add(row, value);
            }

            lines.EndLine();
        }

        var factors = new UpdatableLu(mostUpdates: 200, new Brake());
        factors.Factor(lines, rows);

        Assert.Equal(matrix.Rank(), factors.Size);
        var kept = Matrix<double>.Build.Dense(
            factors.Size, factors.Size, (row, column) => matrix[factors.KeptRows[row], factors.KeptColumns[column]]);
        var expected = Vector<double>.Build.Dense(factors.Size, _ => random.NextDouble());
        double[] forward = (kept * expected).ToArray(), backward = (expected * kept).ToArray();
        factors.Solve(forward);
        factors.SolveTransposed(backward);
        Assert.Equal(expected.ToArray(), forward, (first, second) => Math.Abs(first - second) < 1e-8);
        Assert.Equal(expected.ToArray(), backward, (first, second) => Math.Abs(first - second) < 1e-8);
    }
}
