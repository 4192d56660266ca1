namespace Noxcb.Engine.Expressions;

/// <summary>Makes the conditions of if-then-else. A condition is 1 where it holds and 0 elsewhere.</summary>
internal static class Conditions
{
    private static readonly Expression False = Expression.Constant(0);
    private static readonly Expression True = Expression.Constant(1);

    /// <summary>The signs of comparison, each before any that it begins with.</summary>
    public static IReadOnlyList<string> Signs { get; } = ["<=", ">=", "==", "!=", "<", ">"];

    public static Expression Compare(Expression left, string sign, Expression right) => sign switch
    {
        "<" => Expression.Apply(Operation.Less, [left, right]),
        "<=" => Expression.Apply(Operation.LessOrEqual, [left, right]),
        ">" => Expression.Apply(Operation.Less, [right, left]),
        ">=" => Expression.Apply(Operation.LessOrEqual, [right, left]),
        "==" => Expression.Apply(Operation.Equal, [left, right]),
        _ => Not(Expression.Apply(Operation.Equal, [left, right])),
    };

    public static Expression Not(Expression condition) => Expression.Apply(Operation.If, [condition, False, True]);

    /// <summary>A condition after one that fails is not looked at, so it need not be defined.</summary>
    public static Expression All(Expression[] conditions) => Enumerable.Reverse(conditions)
        .Aggregate(True, (rest, next) => Expression.Apply(Operation.If, [next, rest, False]));

    public static Expression Any(Expression[] conditions) => Enumerable.Reverse(conditions)
        .Aggregate(False, (rest, next) => Expression.Apply(Operation.If, [next, True, rest]));
}
