using Noxcb.Engine.Barrier;
using Noxcb.Engine.Generators;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.Barrier;

public class AugmentedTests
{
    private static readonly SolverOptions ByBarrier = new() { Method = SolveMethod.Barrier, FindNetwork = false };

    /// <summary>A diagonally dominant matrix has as many negative eigenvalues as negative diagonal entries.</summary>
    [Theory]
    [InlineData(5)]
    [InlineData(400)]
    public void An_indefinite_matrix_is_solved_and_its_inertia_counted(int size) => Checks.ForSeeds(5, seed =>
    {
        var random = new Random(seed);
        double[] diagonal = [.. Enumerable.Range(0, size).Select(_ => random.Next(3) == 0 ? -50.0 : 50)];
        List<MatrixEntry> entries = [.. diagonal.Select((entry, k) => new MatrixEntry(k, k, entry))];
        for (int k = 0; k < 4 * size; k++)
        {
            var (row, column, value) = (random.Next(size), random.Next(size), random.NextDouble());
            entries.AddRange([new MatrixEntry(row, column, value), new MatrixEntry(column, row, value)]);
        }

        var matrix = SparseMatrix.FromEntries(size, size, [.. entries]);
        var none = SparseMatrix.FromEntries(size, 0, []);
        var factor = new NormalCholesky(none, Supernodes.Analyse(none, none.Transpose(), new(), matrix), 1, matrix);
        double[] planted = [.. Enumerable.Range(0, size).Select(row => Math.Sin(row + 1))];
        double[] vector = [.. Enumerable.Range(0, size).Select(row => matrix.Dot(row, planted))];

        factor.Factor([], new Brake());
        factor.Solve(vector, new Brake());

        Assert.Equal(diagonal.Count(entry => entry < 0), factor.NegativePivots);
        Assert.All(planted.Zip(vector), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
    });

    /// <summary>The least t with |k − c| ≤ t for k = 0 … 2000 is 1000. Both columns are dense and free.</summary>
    [Fact]
    public void Dense_columns_stay_out_of_the_normal_equations()
    {
        var builder = new ModelBuilder();
        int node = builder.AddNode();
        int centre = builder.AddArc(node, node, double.NegativeInfinity, double.PositiveInfinity, 0);
        int radius = builder.AddArc(node, node, double.NegativeInfinity, double.PositiveInfinity, 1);
        for (int k = 0; k <= 2000; k++)
        {
            foreach (int sign in (int[])[-1, 1])
            {
                int row = builder.AddRow(sign * k, double.PositiveInfinity);
                builder.AddTerm(row, centre, sign);
                builder.AddTerm(row, radius, 1);
            }
        }

        var model = builder.Build();
        var form = BarrierForm.Analyse(new Problem(model, ByBarrier), new WorkingObjective(model, new Tally()), new());
        Assert.True(form.IsAugmented);
        Assert.InRange(form.Supernodes.EntryCount, 1, 20 * model.RowCount);
        var result = Solver.Solve(model, ByBarrier);
        Assert.Equal((SolveStatus.Optimal, SolveMethod.Barrier), (result.Status, result.Method));
        Assert.Equal(1000, result.Objective, 1e-6);
    }

    [Theory]
    [InlineData("r 1 -inf 1\nt 1 1 1\nt 1 2 1\nr 2 5 inf\nt 2 1 1\nt 2 2 2", SolveStatus.Infeasible)]
    [InlineData("r 1 -inf 1\nt 1 1 1\nt 1 2 -1\nr 2 -3 inf\nt 2 1 2\nt 2 2 -1", SolveStatus.Unbounded)]
    public void The_barrier_finds_its_own_certificates(string rows, SolveStatus status)
    {
        var model = TextModel.Read("p min 1 2\na 1 1 0 inf -1\na 1 1 0 inf -1\n" + rows);
        var result = Solver.Solve(model, ByBarrier with { Presolve = false });
        Assert.Equal((status, SolveMethod.Barrier, 0), (result.Status, result.Method, result.Iterations.Phase1));
    }

    [Fact]
    public void An_optimum_that_the_barrier_found_outlives_an_interrupted_crossover()
    {
        var model = EioUpcCollection.Find("22rmfb3311").Generate();
        using var source = new CancellationTokenSource();

        var whole = Solver.Solve(model, new SolverOptions { Method = SolveMethod.ActiveSet });
        var cut = Solver.Solve(model, ByBarrier, observer: new Canceller(source), cancellation: source.Token);

        Assert.Equal((SolveStatus.Optimal, true), (cut.Status, source.IsCancellationRequested));
        Assert.Equal(1, cut.Objective / whole.Objective, 1e-6);
    }

    /// <summary>
    /// The cheap arc carries 7 of the 10 units, as the row allows, while it costs less than the other.
    /// </summary>
    [Fact]
    public void An_optimum_without_a_basis_says_so_and_can_still_be_ranged()
    {
        var model = TextModel.Read("p min 2 2\nn 1 10\nn 2 -10\na 1 2 0 inf 1\na 1 2 0 inf 3\nr 1 -inf 14\nt 1 1 2");
        var result = Solver.Solve(model, ByBarrier with { Crossover = false, Presolve = false });
        Assert.False(result.HasBasis);
        Assert.Contains("\"interior\":true", TextModel.Written(stream => ResultFile.Write(stream, result)));
        Assert.Equal((double.NegativeInfinity, 3), new Ranging(result).OfCost(0));
    }

    private sealed class Canceller(CancellationTokenSource source) : ISolveObserver
    {
        public void OnProgress(SolveProgress progress)
        {
            if (progress is { Phase: SolvePhase.Barrier, PhaseEnded: true }) source.Cancel();
        }

        public void OnCheckpoint(Checkpoint checkpoint)
        {
        }
    }
}
