using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// Applies (ZᵀDZ)⁻¹, where D is the Hessian's diagonal, through a Cholesky factor of A·D⁻¹·Aᵀ over the basic and
/// superbasic arcs and the active rows. Those arcs are few beyond a forest, so the factor is far sparser than the
/// barrier's. For a separable objective it gives the Newton direction at once.
/// </summary>
internal sealed class FactorPreconditioner(BasicSolution solution, LocalModel model)
{
    /// <summary>The curvature given to a linear variable, as a share of the mean.</summary>
    private const double LeastCurvature = 1e-6;

    /// <summary>
    /// The most work for a factor, per variable and entry of the problem: that of some hundred products.
    /// </summary>
    private const double MostWork = 1e5;

    private readonly Problem problem = solution.Problem;
    private readonly SparseLines lines = new();
    private VariableState[] states = [];
    private double[] weights = [];
    private double[] prices = [];
    private SparseMatrix? columns;
    private NormalCholesky? cholesky;

    /// <summary>Returns false if there is no curvature to use, or the factor would cost more than it saves.</summary>
    public bool TryFactor()
    {
        if (!model.HasHessian) return false;
        if (!states.SequenceEqual(solution.States)) Analyse();
        if (cholesky is null || !SetWeights()) return false;
        cholesky.Factor(weights, solution.Tally.Brake);
        return true;
    }

    public void Solve(ReadOnlySpan<double> reduced, Span<double> result)
    {
        var superbasics = solution.Superbasics;
        Array.Clear(prices);
        for (int k = 0; k < reduced.Length; k++)
        {
            columns!.AddLineTo(superbasics[k], weights[superbasics[k]] * reduced[k], prices);
        }

        cholesky!.Solve(prices, solution.Tally.Brake);
        for (int k = 0; k < reduced.Length; k++)
        {
            // The small multiple of the residual keeps the product positive definite despite rounding.
            result[k] = weights[superbasics[k]] * (((1 + 1e-10) * reduced[k]) - columns!.Dot(superbasics[k], prices));
        }
    }

    /// <summary>
    /// Gives the flat variables the factor's curvature in a Hessian product too, and returns what that adds along the
    /// step. Otherwise conjugate gradients would chase the rounding in their slopes.
    /// </summary>
    public double Stiffen(double[] step, double[] product)
    {
        double added = 0;
        for (int variable = 0; variable < weights.Length; variable++)
        {
            double force = ((1 / weights[variable]) - model.DiagonalOf(variable)) * step[variable];
            product[variable] = force + (variable < problem.ArcCount ? product[variable] : 0);
            added += force * step[variable];
        }

        return added;
    }

    /// <summary>A basic root or slack absorbs its constraint, which is then left out.</summary>
    private void Analyse()
    {
        states = [.. solution.States];
        lines.Clear();
        for (int node = 0; node < problem.NodeCount; node++) AddLine(problem.Incidence, node, problem.FirstRoot + node);
        for (int row = 0; row < problem.RowCount; row++) AddLine(problem.SideRows, row, problem.ArcCount + row);
        var rows = lines.ToMatrix(problem.FirstRoot);
        columns = rows.Transpose();
        weights = new double[problem.FirstRoot];
        prices = new double[rows.LineCount];
        var supernodes = Supernodes.Analyse(rows, columns, solution.Tally.Brake);
        bool isCheap = supernodes?.Work < MostWork * (problem.VariableCount + problem.SideRows.EntryCount);
        cholesky = isCheap ? new NormalCholesky(rows, supernodes!, threads: 1) : null;
    }

    private void AddLine(SparseMatrix matrix, int line, int ownVariable)
    {
        bool isAbsorbed = states[ownVariable] == VariableState.Basic;
        for (int k = matrix.Starts[line]; k < matrix.Starts[line + 1] && !isAbsorbed; k++)
        {
            if (IsFree(matrix.Indices[k])) lines.Add(matrix.Indices[k], matrix.Values[k]);
        }

        if (states[ownVariable] == VariableState.Superbasic) lines.Add(ownVariable, -1);
        lines.EndLine();
    }

    private bool IsFree(int variable) => states[variable] is VariableState.Basic or VariableState.Superbasic;

    private bool SetWeights()
    {
        double total = 0, count = 0;
        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            if (IsFree(arc)) (total, count) = (total + model.DiagonalOf(arc), count + 1);
        }

        double least = LeastCurvature * total / count;
        for (int variable = 0; variable < weights.Length; variable++)
        {
            weights[variable] = 1 / Math.Max(least, model.DiagonalOf(variable));
        }

        return least is > 0 and < double.PositiveInfinity;
    }
}
