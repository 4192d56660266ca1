using MathNet.Numerics.LinearAlgebra;
using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Tests.Basis;

/// <summary>The partitioned solves, against MathNet's dense LU of the whole basis.</summary>
public class PartitionedBasisTests
{
    [Theory]
    [InlineData(6, 4, 0.3)]
    [InlineData(25, 12, 0.1)]
    [InlineData(70, 60, 0.03)]
    [InlineData(15, 50, 0.5)]
    public void Solves_agree_with_a_dense_LU_after_each_kind_of_pivot(int nodes, int rows, double density)
    {
        var kinds = new HashSet<string>();
        for (int seed = 0; seed < 3; seed++)
        {
            var walk = new Walk(nodes, rows, density, seed);
            for (int pivot = 1; pivot <= 250; pivot++)
            {
                kinds.Add(walk.Pivot());
                walk.CompareSolves();
                if (pivot % 25 == 0) walk.Refactor();
            }
        }

        // Castro's 1.a to 1.d, then 2.a and 2.b.
        string[] all =
            ["slack/slack", "slack/complementary", "arc/slack", "arc/complementary", "slack/forest", "arc/forest"];
        Assert.Equal(all.Order(), kinds.Order());
    }

    [Theory]
    [InlineData(true, false, false)]
    [InlineData(false, true, false)]
    [InlineData(false, false, true)]
    [InlineData(true, true, true)]
    public void Solves_agree_with_gains_the_product_form_and_explicit_cycles(
        bool hasGains, bool isProduct, bool isExplicit)
    {
        var options = new SolverOptions
        {
            WorkingMatrix = isProduct ? WorkingMatrixForm.ProductForm : WorkingMatrixForm.Lu,
            Cycles = isExplicit ? CycleForm.Explicit : CycleForm.Implicit,
        };
        for (int seed = 0; seed < 6; seed++)
        {
            var walk = new Walk(25, 6 * seed, 0.1, seed, hasGains, options);
            for (int pivot = 1; pivot <= 200; pivot++)
            {
                walk.Pivot();
                if (pivot % 25 == 0) walk.Refactor();
                walk.CompareSolves();
            }

            walk.Scramble(0.5);
            walk.CompareSolves();
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(1.0)]
    public void Any_set_of_variables_is_repaired_to_a_basis(double basicShare)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var walk = new Walk(12, 30, 0.02 + (seed * 0.02), seed);
            walk.Scramble(basicShare);
            walk.CompareSolves();
        }
    }

    private sealed class Walk
    {
        private readonly Random random;
        private readonly Problem problem;
        private readonly PartitionedBasis basis;
        private readonly VariableState[] states;
        private readonly Matrix<double> matrix;

        public Walk(int nodes, int rows, double density, int seed, bool hasGains = false, SolverOptions options = null)
        {
            random = new Random(seed);
            var builder = new ModelBuilder();
            int arcs = (3 * nodes) + rows;
            for (int node = 0; node < nodes; node++) builder.AddNode();
            for (int arc = 0; arc < arcs; arc++) builder.AddArc(random.Next(nodes), random.Next(nodes), 0, 1, 0);
            for (int row = 0; row < rows; row++)
            {
                builder.AddRow(0, 1);
                foreach (int arc in Enumerable.Range(0, arcs).Where(_ => random.NextDouble() < density))
                {
                    builder.AddTerm(row, arc, random.Next(-4, 5));
                }
            }

            for (int arc = 0; arc < arcs && hasGains; arc++) builder.SetGain(arc, random.Next(-1, 5) / 2.0);
            problem = new Problem(builder.Build(), options ?? new SolverOptions());
            matrix = WholeMatrix();
            states =
                [.. Enumerable.Range(0, problem.VariableCount)
                    .Select(variable => variable < arcs ? VariableState.AtLower : VariableState.Basic)];
            basis = new PartitionedBasis(problem, new Tally());
            Refactor();
        }

        /// <summary>After a factorisation, the working matrix has the active rows and no others.</summary>
        public void Refactor()
        {
            Assert.False(basis.Factor(states));
            if (problem.Gains is not null) return;
            Assert.Equal(
                states[problem.ArcCount..problem.FirstRoot].Count(state => state != VariableState.Basic), basis.Size);
        }

        public void Scramble(double basicShare)
        {
            for (int variable = 0; variable < states.Length; variable++)
            {
                states[variable] = random.NextDouble() < (variable < problem.ArcCount ? basicShare : 0.1)
                    ? VariableState.Basic
                    : VariableState.AtLower;
            }

            basis.Factor(states);
            Refactor();
        }

        /// <summary>Makes a random, well-conditioned pivot, and says what entered and what left.</summary>
        public string Pivot()
        {
            var (column, row) = (basis.NewVector(), basis.NewVector());
            int entering;
            do
            {
                entering = random.Next(problem.FirstRoot);
                basis.SolveColumn(entering, column);
            }
            while (states[entering] == VariableState.Basic || column.Values.Max(Math.Abs) < 0.3);

            double least = 0.3 * column.Values.Max(Math.Abs);
            int position = Enumerable.Range(0, basis.End).Where(place => Math.Abs(column[place]) >= least)
                .MinBy(_ => random.Next());
            int leaving = basis.Variables[position];
            basis.SolveRow(leaving, row);
            basis.Exchange(entering, leaving, column[position]);
            (states[entering], states[leaving]) = (VariableState.Basic, VariableState.AtLower);
            bool isSlack = leaving >= problem.ArcCount && leaving < problem.FirstRoot;
            string leavingKind = isSlack ? "slack" : position < basis.Key.End ? "forest" : "complementary";
            return $"{(entering < problem.ArcCount ? "arc" : "slack")}/{leavingKind}";
        }

        public void CompareSolves()
        {
            int[] basics =
                [.. Enumerable.Range(0, states.Length).Where(variable => states[variable] == VariableState.Basic)];
            int[] constraints =
                [.. basis.Key.Forest.Positions, .. Enumerable.Range(0,
                    problem.RowCount).Select(basis.Key.PositionOfRow)];
            int[] places = Array.ConvertAll(basics, variable => basis.Positions[variable]);
            var dense = Matrix<double>.Build.DenseOfColumnVectors(basics.Select(matrix.Column));
            Compare(dense, constraints, places, basis.Solve);
            Compare(dense.Transpose(), places, constraints, basis.SolveTransposed);
        }

        private void Compare(Matrix<double> dense, int[] inputs, int[] outputs, Action<WorkVector> solve)
        {
            var oracle = dense.LU();
            foreach (int nonzeros in new[] { 1, 3 * inputs.Length })
            {
                var (rightSide, vector) = (Vector<double>.Build.Dense(inputs.Length), basis.NewVector());
                for (int k = 0; k < nonzeros; k++) rightSide[random.Next(inputs.Length)] = random.NextDouble() + 1;
                foreach (var (index, value) in rightSide.EnumerateIndexed().Where(entry => entry.Item2 != 0))
                {
                    vector.Add(inputs[index], value);
                }

                solve(vector);
                vector.DropBelow(0);
                var expected = oracle.Solve(rightSide);
                for (int k = 0; k < outputs.Length; k++)
                {
                    Assert.Equal(expected[k], vector[outputs[k]], 1e-9 * expected.InfinityNorm());
                }
            }
        }

        private Matrix<double> WholeMatrix()
        {
            int nodes = problem.NodeCount;
            var whole = Matrix<double>.Build.Dense(nodes + problem.RowCount, problem.VariableCount);
            for (int arc = 0; arc < problem.ArcCount; arc++)
            {
                whole[problem.Tails[arc], arc] += 1;
                whole[problem.Heads[arc], arc] -= problem.GainOf(arc);
                for (int k = 0; k < problem.SideColumns.CountOf(arc); k++)
                {
                    whole[nodes + problem.SideColumns.IndicesOf(arc)[k], arc] = problem.SideColumns.ValuesOf(arc)[k];
                }
            }

            for (int row = 0; row < problem.RowCount; row++) whole[nodes + row, problem.ArcCount + row] = -1;
            for (int node = 0; node < nodes; node++) whole[node, problem.FirstRoot + node] = 1;
            return whole;
        }
    }
}
