using MathNet.Numerics.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Tests.LinearAlgebra;

public class UpdatableCholeskyTests
{
    [Fact]
    public void The_factor_follows_appends_deletions_and_rank_one_changes()
    {
        var random = new Random(1);
        var factor = new UpdatableCholesky();
        for (int round = 0; round < 200; round++)
        {
            var above = Draw(random, factor.Size);
            factor.Append(above.ToArray(), 3 + random.NextDouble());
            if (factor.Size < 2) continue;

            var (left, right) = (Draw(random, factor.Size), Draw(random, factor.Size));
            var changed = ToMatrix(factor) + left.OuterProduct(right);
            var expected = changed.TransposeThisAndMultiply(changed);
            factor.AddProduct(left.ToArray(), right.ToArray());
            if (round % 4 != 0)
            {
                int column = random.Next(factor.Size);
                factor.Delete(column);
                expected = expected.RemoveRow(column).RemoveColumn(column);
            }

            var solution = Draw(random, factor.Size);
            var vector = (expected * solution).ToArray();
            factor.SolveTransposed(vector);
            factor.Solve(vector);
            Assert.Equal(solution.ToArray(), vector, (first, second) => Math.Abs(first - second) < 1e-9);
        }
    }

    private static Vector<double> Draw(Random random, int size) =>
        Vector<double>.Build.Dense(size, _ => random.NextDouble() - 0.5);

    private static Matrix<double> ToMatrix(UpdatableCholesky factor) =>
        Matrix<double>.Build.Dense(factor.Size, factor.Size, (row, column) => row <= column ? factor[row, column] : 0);
}
