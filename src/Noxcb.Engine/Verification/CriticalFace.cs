using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;
using Noxcb.Engine.Units;

namespace Noxcb.Engine.Verification;

/// <summary>
/// The moves from a stationary point that have no slope: those of the variables that no price holds on a bound, which
/// keep every constraint. The variables are the arcs, then a slack per side row.
/// </summary>
internal sealed class CriticalFace
{
    /// <summary>A bound within this share of the flows' reach cuts a move so short that it counts as met.</summary>
    private const double NearShare = 1e-3;

    private const int ChordSteps = 12;

    /// <summary>The chord method has converged once no flow moves by this share of its reach.</summary>
    private const double SettledShare = 1e-12;

    private readonly OptimumCheck check;
    private readonly Model model;

    /// <summary>1 on a lower bound, −1 on an upper one, and 0 between.</summary>
    private readonly int[] sides;

    private readonly bool[] isMovable;
    private SparseMatrix? rows;
    private NormalCholesky? factor;
    private double[] weights = [];

    public CriticalFace(OptimumCheck check)
    {
        this.check = check;
        model = check.Point.Model;
        sides = new int[Length];
        isMovable = new bool[Length];
        for (int variable = 0; variable < Length; variable++)
        {
            var (value, lower, upper) = PlaceOf(variable);
            if (lower == upper) continue;
            double near = NearShare * Math.Min(ReachOf(variable), upper - lower);
            sides[variable] = value - lower <= near ? 1 : upper - value <= near ? -1 : 0;
            isMovable[variable] = sides[variable] == 0 || IsUnpriced(variable);
        }
    }

    public int Length => model.ArcCount + model.RowCount;

    /// <summary>Whether a variable moves of its own accord. The slack of a clear row only follows the arcs.</summary>
    public bool IsUnknown(int variable) =>
        isMovable[variable] && (variable < model.ArcCount || !IsClear(variable - model.ArcCount));

    public Measure MeasureOf(int variable) => variable < model.ArcCount
        ? check.Point.Units.OfArc(variable)
        : check.Point.Units.OfConstraint(ConstraintOf(variable));

    /// <summary>The size of the flows in a variable's part, in the variable's own unit.</summary>
    public double ReachOf(int variable) => check.Point.ReachOf(MeasureOf(variable).Part) * MeasureOf(variable).Unit;

    /// <summary>
    /// Prepares to project, with a weight on each variable's move. Returns false if the factor would be too large.
    /// </summary>
    public bool TryFactor(double[] wanted, Brake brake)
    {
        if (rows is null)
        {
            rows = ListRows();
            var pattern = Supernodes.Analyse(rows, rows.Transpose(), brake);
            if (pattern is not null) factor = new NormalCholesky(rows, pattern, threads: 1);
        }

        weights = [.. wanted.Select((weight, variable) => IsUnknown(variable) ? weight : 0)];
        factor?.Factor(weights, brake);
        return factor is not null;
    }

    /// <summary>
    /// Takes from the forces what the constraints bear, and sets the move that the weights make of the rest. A second
    /// pass removes the first one's rounding.
    /// </summary>
    public void Project(double[] forces, double[] move, Brake brake)
    {
        var prices = new double[rows!.LineCount];
        for (int pass = 0; pass < 2; pass++)
        {
            Weigh(forces, move);
            for (int row = 0; row < prices.Length; row++) prices[row] = rows.Dot(row, move);
            factor!.Solve(prices, brake);
            for (int row = 0; row < prices.Length; row++) rows.AddLineTo(row, -prices[row], forces);
        }

        Weigh(forces, move);
        for (int row = 0; row < model.RowCount; row++)
        {
            if (IsClear(row)) move[model.ArcCount + row] = check.Point.Jacobian.Dot(row, move);
        }
    }

    /// <summary>
    /// Bends a move along the tangents back on to the nonlinear rows that it has left, by the chord method.
    /// </summary>
    public void FollowRows(double[] flows, Brake brake)
    {
        if (check.Point is not { Rows: { } evaluator, Functions: { } anchor }) return;
        int[] lines = [.. Enumerable.Range(0, model.RowCount).Where(row => !IsClear(row))];
        double[] straight = [.. flows], prices = new double[rows!.LineCount], forces = new double[Length];
        var point = evaluator.NewPoint();
        for (int step = 0; step < ChordSteps; step++)
        {
            evaluator.Evaluate(flows, point);
            if (!point.IsFinite) return;
            Array.Clear(prices);
            for (int k = 0; k < lines.Length; k++) prices[model.NodeCount + k] = point.DepartureFrom(anchor, lines[k]);
            factor!.Solve(prices, brake);
            Array.Clear(forces);
            for (int line = 0; line < prices.Length; line++) rows.AddLineTo(line, -prices[line], forces);
            bool hasMoved = false;
            for (int arc = 0; arc < flows.Length; arc++)
            {
                double bent =
                    Math.Clamp(straight[arc] + (weights[arc] * forces[arc]), model.Lower[arc], model.Upper[arc]);
                hasMoved =
                    hasMoved || (bent != flows[arc] && Math.Abs(bent - flows[arc]) > SettledShare * ReachOf(arc));
                flows[arc] = bent;
            }

            if (!hasMoved) return;
        }
    }

    /// <summary>The variables that this multiple of a move would take straight through their bounds.</summary>
    public int[] ListBlockers(double[] move, double sign) =>
        [.. Enumerable.Range(0, Length).Where(variable => sign * sides[variable] * move[variable] < 0)];

    public int[] ListOnBounds() =>
        [.. Enumerable.Range(0, Length).Where(variable => isMovable[variable] && sides[variable] != 0)];

    public void Hold(IEnumerable<int> variables)
    {
        foreach (int variable in variables) isMovable[variable] = false;
    }

    /// <summary>The multiple of a move that meets the first bound.</summary>
    public double RoomAlong(double[] move)
    {
        double room = double.PositiveInfinity;
        for (int variable = 0; variable < Length; variable++)
        {
            if (move[variable] == 0) continue;
            var (value, lower, upper) = PlaceOf(variable);
            room = Math.Min(room, ((move[variable] > 0 ? upper : lower) - value) / move[variable]);
        }

        return Math.Max(0, room);
    }

    private bool IsClear(int row) => isMovable[model.ArcCount + row] && sides[model.ArcCount + row] == 0;

    private int ConstraintOf(int slack) => model.NodeCount + slack - model.ArcCount;

    private (double Value, double Lower, double Upper) PlaceOf(int variable)
    {
        if (variable < model.ArcCount)
        {
            return (check.Point.Flows.Span[variable], model.Lower[variable], model.Upper[variable]);
        }

        var (lower, upper) = model.BoundsOfConstraint(ConstraintOf(variable));
        return (check.Point.Activity.Totals[ConstraintOf(variable)], lower, upper);
    }

    private bool IsUnpriced(int variable) => variable < model.ArcCount
        ? Math.Abs(check.ReducedCosts[variable]) <= check.Scales.FlatOfArc(variable)
        : Math.Abs(check.Prices[ConstraintOf(variable)]) <= check.Scales.FlatOfConstraint(ConstraintOf(variable));

    private void Weigh(double[] forces, double[] move) => TensorPrimitives.Multiply(weights, forces, move);

    private SparseMatrix ListRows()
    {
        var lines = new SparseLines();
        var incidence = model.ToIncidence();
        for (int node = 0; node < model.NodeCount; node++)
        {
            Copy(incidence, node);
            lines.EndLine();
        }

        // A row that is clear of its bounds constrains nothing.
        foreach (int row in Enumerable.Range(0, model.RowCount).Where(row => !IsClear(row)))
        {
            Copy(check.Point.Jacobian, row);
            if (isMovable[model.ArcCount + row]) lines.Add(model.ArcCount + row, -1);
            lines.EndLine();
        }

        return lines.ToMatrix(Length);

        void Copy(SparseMatrix matrix, int line)
        {
            for (int k = matrix.Starts[line]; k < matrix.Starts[line + 1]; k++)
            {
                if (isMovable[matrix.Indices[k]]) lines.Add(matrix.Indices[k], matrix.Values[k]);
            }
        }
    }
}
