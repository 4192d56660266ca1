using Noxcb.Engine.Basis;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Simplex;

/// <summary>
/// Dual steepest-edge pricing (Forrest and Goldfarb): the leaving variable has the largest violation² / ‖row of B⁻¹‖².
/// </summary>
internal sealed class DualEdgeWeights
{
    private const double SmallestWeight = 1e-4;

    /// <summary>
    /// A variable whose weight proves this many times its estimate is not chosen without another look.
    /// </summary>
    private const double MostUnderestimate = 4;

    private readonly BasicSolution solution;
    private readonly WorkVector products;
    private readonly double[] weights;

    /// <summary>
    /// Starts from the forest's own weights, its subtree sizes. The others are corrected when first chosen.
    /// </summary>
    public DualEdgeWeights(BasicSolution solution)
    {
        this.solution = solution;
        var problem = solution.Problem;
        var forest = solution.Basis.Key.Forest;
        products = solution.Basis.NewVector();
        weights = Buffers.Filled(problem.VariableCount, 1.0);
        Candidates = new LeavingCandidates(solution, weights);
        for (int position = 1; position <= problem.NodeCount; position++)
        {
            weights[forest.Variables[position]] = forest.SubtreeSize(position);
        }
    }

    public LeavingCandidates Candidates { get; }

    /// <summary>
    /// Takes the weights of a smaller problem's variables. A new row, whose slack is basic, and a new nonbasic arc
    /// change none of them.
    /// </summary>
    public void Inherit(DualEdgeWeights earlier)
    {
        var (from, to) = (earlier.solution.Problem, solution.Problem);
        Array.Copy(earlier.weights, 0, weights, 0, from.ArcCount);
        Array.Copy(earlier.weights, from.ArcCount, weights, to.ArcCount, from.RowCount);
        Array.Copy(earlier.weights, from.FirstRoot, weights, to.FirstRoot, from.NodeCount);
    }

    /// <summary>Chooses the leaving variable, or −1 if the point is feasible, and solves for its row of B⁻¹.</summary>
    public int ChooseLeaving(WorkVector multipliers)
    {
        while (Candidates.FindBest() is >= 0 and int leaving)
        {
            solution.Basis.SolveRow(leaving, multipliers);
            double estimate = weights[leaving];
            weights[leaving] = multipliers.SquaredNorm();
            if (!(weights[leaving] > MostUnderestimate * estimate)) return leaving;
        }

        return -1;
    }

    /// <summary>Moves the basic values by −step × column and updates their weights, ahead of the exchange.</summary>
    public void Update(int entering, int leaving, WorkVector column, WorkVector multipliers, double step)
    {
        solution.Basis.SolveAt(multipliers, column, products);
        var candidates = Candidates;
        var variables = solution.Basis.Variables;
        var entries = column.Values;
        var values = solution.Values;
        var inner = products.Values;
        var all = weights;
        double pivot = entries[solution.Basis.Positions[leaving]];
        double enteringWeight = all[leaving] / (pivot * pivot), crossFactor = 2 / pivot;
        foreach (int position in column)
        {
            int variable = variables.At(position);
            double entry = entries.At(position);
            double weight = all.At(variable)
                + (entry * ((entry * enteringWeight) - (crossFactor * inner.At(position))));
            all.At(variable) = double.MaxNative(weight, SmallestWeight);
            values.At(variable) -= step * entry;
            candidates.Notice(variable);
        }

        all[entering] = Math.Max(enteringWeight, SmallestWeight);
    }
}
