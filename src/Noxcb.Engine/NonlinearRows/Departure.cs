using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.NonlinearRows;

/// <summary>
/// What a model on the rows' tangents must add to its objective to stand for the true one (thesis 11.2):
/// <code>−λᵀ·d(x) + ½·Σ ρ·d(x)²</code>
/// where d is how far the rows lie above their tangents at an anchor, and λ estimates their prices. At the anchor it
/// has no value and no slope, and makes the objective's Hessian the Lagrangian's.
/// </summary>
/// <remarks>
/// The penalty's Hessian has ρ·∇d·∇dᵀ, which is dense in a long row. There it is left out. It vanishes at the anchor,
/// and for a convex quadratic row it is at most twice the part ρ·d·∇²h that is kept.
/// </remarks>
internal class Departure : IObjective
{
    private const int LongestFullRow = 16;

    private readonly RowEvaluator rows;
    private readonly double sense;

    private Departure(RowEvaluator rows)
    {
        this.rows = rows;
        sense = rows.Model.Maximizes ? -1 : 1;
        Anchor = rows.NewPoint();
        Latest = rows.NewPoint();
        Prices = new double[rows.Model.RowCount];
        Penalties = new double[rows.Model.RowCount];
    }

    public RowPoint Anchor { get; private set; }

    /// <summary>The point of the last evaluation away from the anchor.</summary>
    public RowPoint Latest { get; private set; }

    /// <summary>The value of the last evaluation, to be minimised.</summary>
    public double LatestValue { get; private set; }

    /// <summary>λ, for minimising.</summary>
    public double[] Prices { get; }

    /// <summary>ρ for each row.</summary>
    public double[] Penalties { get; }

    /// <param name="rows">The rows.</param>
    /// <param name="hasPenalty">Whether any penalty will be set, which widens the Hessian's pattern.</param>
    public static Departure Of(RowEvaluator rows, bool hasPenalty) =>
        rows.HasHessian ? new WithHessian(rows, hasPenalty) : new Departure(rows);

    public Model AddTo(Model model) => new(model) { UserObjectives = [.. model.UserObjectives, this] };

    public void MoveAnchor(ReadOnlySpan<double> flows)
    {
        if (PointAt(flows) == Latest) (Anchor, Latest) = (Latest, Anchor);
    }

    /// <summary>The anchor, or else <see cref="Latest"/>, which is moved there if need be.</summary>
    public RowPoint PointAt(ReadOnlySpan<double> flows)
    {
        flows = flows[..Anchor.Flows.Length];
        if (flows.SequenceEqual(Anchor.Flows)) return Anchor;
        if (!flows.SequenceEqual(Latest.Flows)) rows.Evaluate(flows, Latest);
        return Latest;
    }

    /// <summary>
    /// The derivative of the term by a row's departure, negated: the price that the row is taken to have.
    /// </summary>
    public double PriceAt(RowPoint point, int row) =>
        Penalties[row] == 0 ? Prices[row] : Prices[row] - (Penalties[row] * point.DepartureFrom(Anchor, row));

    public double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        var point = PointAt(flows);
        LatestValue = point.IsFinite ? 0 : double.NaN;
        if (point == Anchor) return LatestValue;
        var (slopes, tangents) = (point.Slopes, Anchor.Slopes.Values);
        foreach (int row in rows.Rows)
        {
            double departure = point.DepartureFrom(Anchor, row), pull = Penalties[row] * departure;
            LatestValue += departure * ((pull / 2) - Prices[row]);
            double factor = sense * (pull - Prices[row]);
            for (int k = slopes.Starts[row]; k < slopes.Starts[row + 1]; k++)
            {
                gradient[slopes.Indices.At(k)] += factor * (slopes.Values.At(k) - tangents.At(k));
            }
        }

        return sense * LatestValue;
    }

    /// <summary>The pattern is the functions' arcs, then their pairs, then every pair of each short row.</summary>
    private sealed class WithHessian : Departure, IObjectiveWithHessian
    {
        private readonly int[] shortRows;
        private readonly double[] weights;
        private readonly double[] diagonal;

        public WithHessian(RowEvaluator rows, bool hasPenalty)
            : base(rows)
        {
            shortRows = hasPenalty ? Array.FindAll(rows.Rows, row => rows.ArcsOf(row).Length <= LongestFullRow) : [];
            weights = new double[rows.Model.RowCount];
            diagonal = new double[rows.Model.ArcCount];
            HessianPattern = [.. rows.Arcs.Select(arc => (arc, arc)), .. rows.Pairs, .. shortRows.SelectMany(PairsOf)];

            IEnumerable<(int, int)> PairsOf(int row)
            {
                int[] arcs = rows.ArcsOf(row).ToArray();
                return arcs.SelectMany((first, k) => arcs.Take(k + 1).Select(second => (first, second)));
            }
        }

        public IReadOnlyList<(int First, int Second)> HessianPattern { get; }

        public void EvaluateHessian(ReadOnlySpan<double> flows, Span<double> values)
        {
            var point = PointAt(flows);
            foreach (int row in rows.Rows) weights[row] = -sense * PriceAt(point, row);
            int place = rows.Arcs.Length;
            rows.EvaluateHessian(point, weights, diagonal, values[place..]);
            for (int k = 0; k < place; k++) values[k] = diagonal[rows.Arcs[k]];
            place += rows.Pairs.Length;
            foreach (int row in shortRows)
            {
                ReadOnlySpan<double> slopes = point.Slopes.ValuesOf(row), tangents = Anchor.Slopes.ValuesOf(row);
                for (int first = 0; first < slopes.Length; first++)
                {
                    double factor = sense * Penalties[row] * (slopes[first] - tangents[first]);
                    for (int k = 0; k <= first; k++) values[place++] = factor * (slopes[k] - tangents[k]);
                }
            }
        }
    }
}
