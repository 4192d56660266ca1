using Noxcb.Engine.Expressions;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Kinks;

/// <summary>
/// A continuous function of one sum of flows, its axis, as smooth pieces from left to right over the range that the
/// arcs' bounds allow. In a piece's formula the axis is flow 0.
/// </summary>
internal sealed class Piecewise
{
    /// <summary>Each piece costs a pass over the whole formula.</summary>
    private const double MostWork = 1e6;

    private readonly Expression formula;
    private readonly List<Piece> pieces = [];

    private Piecewise(Expression formula, AffineForm axis)
    {
        this.formula = formula;
        Axis = axis;
    }

    public AffineForm Axis { get; }

    public IReadOnlyList<Piece> Pieces => pieces;

    /// <summary>Null if the formula depends on several sums, switches on a curve, or jumps.</summary>
    public static Piecewise? Of(Expression formula, Model model)
    {
        AffineForm? axis = null;
        if (AlongAxis(formula, ref axis) is not { } reduced || axis is null) return null;
        var (least, most) = axis.RangeWithin(model.Lower, model.Upper);
        var function = new Piecewise(reduced, axis);
        return function.TryCut(least, most) && function.pieces.TrueForAll(function.MeetsFormula) ? function : null;
    }

    public static (double Value, double Slope) Evaluate(Expression formula, double at)
    {
        Span<double> slope = [0];
        double value = new BatchTerm(new TermBatch(formula, [[0]], [], [], mayHaveHessian: false)).Add([at], slope);
        return (value, slope[0]);
    }

    /// <summary>Whether the function times a sign is convex.</summary>
    public bool IsConvex(int sign) =>
        pieces.TrueForAll(piece => Curvature.Of(piece.Formula, [piece.From], [piece.To]).Times(sign).IsConvex)
        && pieces.Zip(pieces.Skip(1)).All(pair =>
        {
            double before = Evaluate(pair.First.Formula, pair.First.To).Slope;
            double after = Evaluate(pair.Second.Formula, pair.First.To).Slope;
            return sign * (after - before) >= -AffineForm.Rounding * Math.Min(Math.Abs(before), Math.Abs(after));
        });

    private static Expression? AlongAxis(Expression part, ref AffineForm? axis)
    {
        if (part.IsAffine)
        {
            var form = AffineForm.Of(part);
            if (form.Arcs.Length == 0) return Expression.Constant(form.Constant);
            axis ??= new AffineForm(form.Arcs, form.Arcs.Length == 1 ? [1] : form.Coefficients, 0);
            return form.RatioTo(axis) is { } ratio ? new AffineForm([0], [ratio], form.Constant).ToExpression() : null;
        }

        var operands = new Expression[part.Operands.Length];
        for (int k = 0; k < operands.Length; k++)
        {
            if (AlongAxis(part.Operands[k], ref axis) is not { } operand) return null;
            operands[k] = operand;
        }

        return Expression.Apply(part.Operation, operands, part.Index);
    }

    private static double PointBetween(double from, double to) => (double.IsFinite(from), double.IsFinite(to)) switch
    {
        (true, true) => (from / 2) + (to / 2),
        (true, false) => from + 1 + Math.Abs(from),
        (false, true) => to - 1 - Math.Abs(to),
        _ => 0,
    };

    /// <summary>The branches in force at a point. It lists what is zero where one gives way to another.</summary>
    private static Expression Resolve(Expression part, double[] at, List<Expression> gaps)
    {
        if (!part.HasKinks) return part;
        if (part.Operation == Operation.If)
        {
            var condition = Resolve(part.Operands[0], at, gaps);
            gaps.Add(condition);
            return Resolve(part.Operands[condition.ValueAt(at) != 0 ? 1 : 2], at, gaps);
        }

        var operands = Array.ConvertAll(part.Operands, operand => Resolve(operand, at, gaps));
        var whole = Expression.Apply(part.Operation, operands, part.Index);
        if (!part.IsKink) return whole;
        if (part.IsComparison)
        {
            gaps.Add(Expression.Subtract(operands[0], operands[1]));
            return Expression.Constant(whole.ValueAt(at));
        }

        var branches = part.Operation == Operation.Call ? [operands[0], Expression.Negate(operands[0])] : operands;
        var chosen = branches.MaxBy(branch => (part.Operation == Operation.Min ? -1 : 1) * branch.ValueAt(at))!;
        gaps.AddRange(branches.Select(branch => Expression.Subtract(chosen, branch)));
        return chosen;
    }

    private bool TryCut(double least, double most)
    {
        var open = new Stack<(double From, double To)>([(least, most)]);
        for (double work = 0; open.TryPop(out var range); work += formula.Size)
        {
            var gaps = new List<Expression>();
            var branch = Resolve(formula, [PointBetween(range.From, range.To)], gaps);
            if (work > MostWork || !gaps.TrueForAll(gap => gap.IsAffine)) return false;
            double[] roots =
            [
                .. gaps.Select(AffineForm.Of).Where(gap => gap.Arcs.Length > 0)
                    .Select(gap => 0 - (gap.Constant / gap.Coefficients[0]))
                    .Where(root => root > range.From && root < range.To),
            ];
            if (roots.Length == 0)
            {
                pieces.Add(new Piece(range.From, range.To, branch));
                continue;
            }

            open.Push((roots[0], range.To));
            open.Push((range.From, roots[0]));
        }

        return true;
    }

    /// <summary>Whether a piece has the formula's own values at its ends.</summary>
    private bool MeetsFormula(Piece piece) => Meets(piece.Formula, piece.From) && Meets(piece.Formula, piece.To);

    private bool Meets(Expression branch, double at)
    {
        if (!double.IsFinite(at)) return true;
        var (own, ownSlope) = Evaluate(branch, at);
        var (whole, slope) = Evaluate(formula, at);
        double size = Math.Abs(own) + Math.Abs(at * ownSlope) + Math.Abs(at * slope);
        return own == whole || (double.IsFinite(size) && Math.Abs(own - whole) <= AffineForm.Rounding * size);
    }

    public readonly record struct Piece(double From, double To, Expression Formula);
}
