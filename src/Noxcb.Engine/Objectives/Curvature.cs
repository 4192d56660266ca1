using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// What the rules of composition prove of a formula within the arcs' bounds, with a range for its value.
/// </summary>
internal readonly record struct Curvature(
    bool IsConvex, bool IsConcave, double Least = double.NegativeInfinity, double Most = double.PositiveInfinity)
{
    private static Curvature Unknown => new(false, false);

    public static Curvature Of(Expression formula, Model model) => (formula.Operation, formula.Operands) switch
    {
        (Operation.Constant, _) => new(true, true, formula.Number, formula.Number),
        (Operation.Flow, _) => new(true, true, model.Lower[formula.Index], model.Upper[formula.Index]),
        (Operation.Sum, var parts) => parts.Select(part => Of(part, model)).Aggregate(Add),
        _ when formula.AsScaled() is var (factor, rest) => Of(rest, model).Times(factor),
        (Operation.Multiply, [var left, var right]) => OfEntropy(left, right) ?? OfEntropy(right, left) ?? Unknown,
        (Operation.Divide, [{ IsConstant: true } above, var below]) => Of(below, model).Raised(-1).Times(above.Number),
        (Operation.Power, [var number, { IsConstant: true } exponent]) => Of(number, model).Raised(exponent.Number),
        (Operation.Power, [{ IsConstant: true, Number: > 0 } number, var exponent]) =>
            new(Of(exponent, model).Times(Math.Log(number.Number)).IsConvex, false, 0),
        (Operation.Call, [var argument]) => Of(argument, model).Through(ElementaryFunction.All[formula.Index].Name),
        _ => Unknown,
    };

    public Curvature Times(double factor) => factor >= 0
        ? new(IsConvex, IsConcave, factor * Least, factor * Most)
        : new(IsConcave, IsConvex, factor * Most, factor * Least);

    private static Curvature Add(Curvature left, Curvature right) => new(
        left.IsConvex && right.IsConvex, left.IsConcave
            && right.IsConcave, left.Least + right.Least, left.Most + right.Most);

    /// <summary>a·x × (b·log(c·x) + d), with c positive, has the second derivative a·b / x.</summary>
    private static Curvature? OfEntropy(Expression linear, Expression logarithmic)
    {
        if (AsMultiple(linear) is not var (factor, arc) || WeightOfLog(logarithmic, arc) is not { } weight) return null;
        return new Curvature(true, false).Times(factor * weight);
    }

    private static (double Factor, int Arc)? AsMultiple(Expression formula)
    {
        if (formula.Operation == Operation.Flow) return (1, formula.Index);
        return formula.AsScaled() is var (outer, rest) && AsMultiple(rest) is var (inner, arc)
            ? (outer * inner, arc)
            : null;
    }

    private static double? WeightOfLog(Expression formula, int arc) => formula.Operation switch
    {
        Operation.Constant => 0,
        Operation.Sum => formula.Operands.Aggregate((double?)0, (total, part) => total + WeightOfLog(part, arc)),
        Operation.Call when ElementaryFunction.All[formula.Index].Name == "log"
            && AsMultiple(formula.Operands[0]) is ( > 0, var inner) && inner == arc =>
            1,
        _ => formula.AsScaled() is var (factor, rest) ? factor * WeightOfLog(rest, arc) : null,
    };

    private Curvature Raised(double exponent) => exponent switch
    {
        > 0 when double.IsEvenInteger(exponent) && IsConvex && IsConcave => new(true, false, 0),
        _ when !(Least >= 0) => Unknown,
        >= 1 => new(IsConvex, false, 0),
        >= 0 => new(false, IsConcave, 0),
        _ => new(IsConcave, false, 0),
    };

    private Curvature Through(string function) => function switch
    {
        "exp" => new(IsConvex, false, 0),
        "sqrt" => new(false, IsConcave, 0),
        "log" or "log10" => new(false, IsConcave),
        _ => Unknown,
    };
}
