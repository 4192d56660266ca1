using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;
using Noxcb.Engine.Network;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// The constraints as the barrier method sees them: one matrix over the arcs and slacks that can move, and the pattern
/// of its factor. Fixed variables keep their places but have no entries.
/// </summary>
internal sealed class BarrierForm
{
    private const int SolvesPerStep = 4;

    /// <summary>
    /// A dissection takes about this much work per entry, so it is tried once one factorisation does.
    /// </summary>
    private const double WorthDissecting = 1500;

    private readonly Problem problem;

    private AugmentedPattern? augmented;
    private bool hasAnalysedAugmented;

    private BarrierForm(Problem problem, SparseMatrix rows, Supernodes? supernodes, AugmentedPattern? augmented)
    {
        this.problem = problem;
        this.augmented = augmented;
        hasAnalysedAugmented = augmented is not null;
        Rows = rows;
        Supernodes = supernodes;
    }

    public Problem Problem => problem;

    /// <summary>If the side rows are nonlinear, what keeps the problem's rows their tangents; otherwise null.</summary>
    public RowTangents? Tangents { get; set; }

    /// <summary>The nodes' supplies, and then those of any tangents.</summary>
    public double[] RightSides => Tangents?.RightSides ?? problem.Supplies;

    /// <summary>The nodes, then the side rows.</summary>
    public SparseMatrix Rows { get; }

    /// <summary>The pattern of the whole factor under minimum fill, or null if that would be too large.</summary>
    public Supernodes? Supernodes { get; }

    /// <summary>The counted work of a step on the whole factor.</summary>
    public double StepWork => Supernodes is null ? double.PositiveInfinity : StepWorkOf(Supernodes);

    /// <summary>The length of a vector over the variables, padded for vector loops.</summary>
    public int Length => Lanes.Padded(problem.FirstRoot);

    public int Threads => problem.Options.ThreadCount;

    /// <summary>
    /// Whether <see cref="Supernodes"/> is the augmented system's factor, and not the normal equations'.
    /// </summary>
    public bool IsAugmented => augmented is not null && augmented.Supernodes == Supernodes;

    public static double StepWorkOf(Supernodes pattern) => pattern.Time + (SolvesPerStep * pattern.EntryCount);

    /// <summary>The form with the cheaper of the two factors.</summary>
    public static BarrierForm Analyse(
        Problem problem, WorkingObjective objective, Brake brake, OrderingCache? orderings = null)
    {
        var rows = ListRows(problem);
        var columns = rows.Transpose();
        int longest = AugmentedPattern.LongestDenseColumn(columns);
        var augmented = longest == 0
            ? null
            : AugmentedPattern.Analyse(problem, rows, objective.CreateHessianIfCurved(), brake);

        // A dense column alone fills a square block of the normal equations.
        bool isHopeless = augmented?.Supernodes.Work < Supernodes.WorkOf(longest, 0);
        var normal = isHopeless ? null : (orderings ?? new OrderingCache()).Analyse(rows, columns, brake);
        var cheaper = normal is null || augmented?.Supernodes.Work < normal.Work ? augmented?.Supernodes : normal;
        return new BarrierForm(problem, rows, cheaper, augmented);
    }

    /// <summary>
    /// The normal equations' pattern by nested dissection, if that is worth a try and proves cheaper.
    /// </summary>
    public Supernodes Dissect(Brake brake)
    {
        var pattern = Supernodes!;
        if (pattern.Time < WorthDissecting * Rows.EntryCount) return pattern;
        var graph = Graph.OfProduct(Rows, Rows.Transpose(), border: null, int.MaxValue, brake)!;
        var dissected = Supernodes.Analyse(graph, NestedDissection.ListStages(graph, brake), brake);
        return dissected?.Work < pattern.Work ? dissected : pattern;
    }

    public AugmentedPattern? AnalyseAugmented(Hessian? hessian, Brake brake)
    {
        if (!hasAnalysedAugmented) augmented = AugmentedPattern.Analyse(problem, Rows, hessian, brake);
        hasAnalysedAugmented = true;
        return augmented;
    }

    public INewtonSystem CreateSystem(Hessian? hessian, Brake brake) =>
        IsAugmented ? new AugmentedSystem(this, augmented!, hessian, brake)
        : hessian?.Pairs.Length > 0 ? new AdaptiveSystem(this, hessian, brake)
        : new NormalEquations(this, hessian, brake);

    /// <summary>Takes the tangents, if there are any, to a point.</summary>
    public void MoveTo(InteriorPoint point)
    {
        if (Tangents?.MoveTo(point) == true) SparsePatterns.RenewSelection(Rows, problem.SideRows, problem.NodeCount);
    }

    /// <summary>1 for each variable that can move, and 0 for the others.</summary>
    public double[] NewFreeMask()
    {
        var mask = NewVector();
        for (int variable = 0; variable < problem.FirstRoot; variable++)
        {
            mask[variable] = problem.IsFixed(variable) ? 0 : 1;
        }

        return mask;
    }

    public double[] NewVector() => new double[Length];

    public double[] NewPrices() => new double[Rows.LineCount];

    /// <summary>
    /// What the constraints still lack at a point, or along a step when there are no supplies to meet.
    /// </summary>
    public void ComputePrimalResidual(double[] values, ReadOnlySpan<double> wanted, double[] primalResidual)
    {
        wanted.CopyTo(primalResidual);
        primalResidual.AsSpan(wanted.Length).Clear();
        var tails = problem.Tails;
        var heads = problem.Heads;
        for (int arc = 0, count = problem.ArcCount; arc < count; arc++)
        {
            double gain = problem.GainOf(arc);
            if (tails.At(arc) == heads.At(arc) && gain == 1) continue;
            primalResidual.At(tails.At(arc)) -= values.At(arc);
            primalResidual.At(heads.At(arc)) += gain * values.At(arc);
        }

        for (int row = 0; row < problem.RowCount; row++)
        {
            double slack = values[problem.ArcCount + row];
            primalResidual[problem.NodeCount + row] += slack - problem.SideRows.Dot(row, values);
        }
    }

    /// <summary>Sets each variable's entry to its column times the prices.</summary>
    public void MultiplyTransposed(double[] prices, double[] product)
    {
        problem.PriceArcs(prices, product);

        for (int row = 0; row < problem.RowCount; row++)
        {
            problem.SideRows.AddLineTo(row, prices[problem.NodeCount + row], product);
            product[problem.ArcCount + row] = -prices[problem.NodeCount + row];
        }
    }

    private static SparseMatrix ListRows(Problem problem)
    {
        var isGround = ChooseGrounds(problem);
        var lines = new SparseLines();
        for (int node = 0; node < problem.NodeCount; node++)
        {
            if (!isGround[node]) Copy(problem.Incidence, node);
            lines.EndLine();
        }

        for (int row = 0; row < problem.RowCount; row++)
        {
            Copy(problem.SideRows, row);
            if (!problem.IsFixed(problem.ArcCount + row)) lines.Add(problem.ArcCount + row, -1);
            lines.EndLine();
        }

        return lines.ToMatrix(problem.FirstRoot);

        void Copy(SparseMatrix matrix, int line)
        {
            for (int k = matrix.Starts[line]; k < matrix.Starts[line + 1]; k++)
            {
                if (!problem.IsFixed(matrix.Indices[k])) lines.Add(matrix.Indices[k], matrix.Values[k]);
            }
        }
    }

    /// <summary>
    /// One node of each connected part repeats the others' constraints, unless a cycle gains or loses flow, and is left
    /// empty. The one with the largest supply is sure to carry flow, so the rest stay well tied to it.
    /// </summary>
    private static bool[] ChooseGrounds(Problem problem)
    {
        var parts = new GainSets(problem.NodeCount);
        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            if (!problem.IsFixed(arc)) parts.Add(problem.Tails[arc], problem.Heads[arc], problem.GainOf(arc));
        }

        var grounds = Buffers.Filled(problem.NodeCount, -1);
        for (int node = 0; node < problem.NodeCount; node++)
        {
            ref int ground = ref grounds[parts.Find(node)];
            if (ground < 0 || Math.Abs(problem.Supplies[node]) > Math.Abs(problem.Supplies[ground])) ground = node;
        }

        return
        [
            .. Enumerable.Range(0, problem.NodeCount)
                .Select(node => grounds[parts.Find(node)] == node && !parts.IsClosed(node)),
        ];
    }
}
