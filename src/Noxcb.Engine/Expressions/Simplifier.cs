namespace Noxcb.Engine.Expressions;

/// <summary>The identities that are applied to every formula as it is made.</summary>
internal static class Simplifier
{
    /// <summary>The value of an operation on plain numbers. NaN passes through comparisons, as through sums.</summary>
    public static double Fold(Operation operation, Expression[] operands, int index) => operation switch
    {
        Operation.Sum => operands.Sum(operand => operand.Number),
        Operation.Max => operands.Aggregate(double.NegativeInfinity, (most, next) => Math.Max(most, next.Number)),
        Operation.Min => operands.Aggregate(double.PositiveInfinity, (least, next) => Math.Min(least, next.Number)),
        Operation.If => Choose(operands).Number,
        Operation.Call => ElementaryFunction.All[index].Of(operands[0].Number),
        Operation.Multiply => operands[0].Number * operands[1].Number,
        Operation.Divide => operands[0].Number / operands[1].Number,
        Operation.Power => Math.Pow(operands[0].Number, operands[1].Number),
        _ => Compare(operation, operands[0].Number, operands[1].Number),
    };

    public static double Compare(Operation comparison, double left, double right)
    {
        if (double.IsNaN(left) || double.IsNaN(right)) return double.NaN;
        bool holds = left == right ? comparison != Operation.Less : left < right && comparison != Operation.Equal;
        return holds ? 1 : 0;
    }

    /// <summary>A simpler formula with the same value, or null.</summary>
    public static Expression? Rewrite(Operation operation, Expression[] operands, int index) =>
        (operation, operands) switch
        {
            (Operation.Sum or Operation.Max or Operation.Min, [var only]) => only,
            (Operation.Max or Operation.Min, _) => Flatten(operation, operands),
            (Operation.If, [{ IsConstant: true }, _, _]) => Choose(operands),
            (Operation.Power, [var number, { IsConstant: true } exponent]) => RewritePower(number, exponent.Number),
            (Operation.Call, [var argument]) when ElementaryFunction.All[index].Name == "sqrt" =>
                RewritePower(argument, 0.5),
            _ => null,
        };

    private static Expression Choose(Expression[] operands) =>
        operands[double.IsNaN(operands[0].Number) ? 0 : operands[0].Number != 0 ? 1 : 2];

    /// <summary>Merges a max within a max, and drops an infinite argument that can never be chosen.</summary>
    private static Expression? Flatten(Operation extreme, Expression[] operands)
    {
        double neutral = extreme == Operation.Max ? double.NegativeInfinity : double.PositiveInfinity;
        if (!Array.Exists(operands, operand => operand.Operation == extreme || operand.Number == neutral)) return null;
        var kept = operands.Where(operand => operand.Number != neutral);
        var merged = kept.SelectMany(part => part.Operation == extreme ? part.Operands : [part]);
        return Expression.Apply(extreme, [.. merged]);
    }

    /// <summary>(u²)^p has the slope 0 × ∞ at u = 0, where |u|^2p has the right one.</summary>
    private static Expression? RewritePower(Expression number, double exponent)
    {
        if (exponent == 1) return number;
        if (number.IsCallOf("abs") && double.IsEvenInteger(exponent)) return Raise(number.Operands[0], exponent);
        if (double.IsInteger(exponent)) return null;
        return (number.Operation, number.Operands) switch
        {
            (Operation.Power, [var inner, { IsConstant: true, Number: var even }]) when double.IsEvenInteger(even) =>
                Raise(Expression.Call("abs", inner), even * exponent),
            (Operation.Multiply, [var left, var right]) when AreAlike(left, right) =>
                Raise(Expression.Call("abs", left), 2 * exponent),
            _ => null,
        };
    }

    private static Expression Raise(Expression number, double exponent) =>
        Expression.Apply(Operation.Power, [number, Expression.Constant(exponent)]);

    private static bool AreAlike(Expression one, Expression other) =>
        (one.Operation, one.Index, one.Number, one.Operands.Length)
            == (other.Operation, other.Index, other.Number, other.Operands.Length)
        && one.Operands.Zip(other.Operands).All(pair => AreAlike(pair.First, pair.Second));
}
