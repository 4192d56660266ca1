using Noxcb.Engine.Expressions;
using static System.FormattableString;

namespace Noxcb.Engine.Formats;

/// <summary>Reads the prefix expressions of a .nl file, with its defined variables written out in them.</summary>
internal sealed class NlExpressions(NlItems items, int variableCount)
{
    /// <summary>Defined variables that each use the last twice would double the size with every line.</summary>
    private const double MostOperations = 1e8;

    private static readonly Dictionary<int, string> Functions = new()
    {
        [15] = "abs",
        [37] = "tanh",
        [38] = "tan",
        [39] = "sqrt",
        [40] = "sinh",
        [41] = "sin",
        [42] = "log10",
        [43] = "log",
        [44] = "exp",
        [45] = "cosh",
        [46] = "cos",
        [47] = "atanh",
        [49] = "atan",
        [50] = "asinh",
        [51] = "asin",
        [52] = "acosh",
        [53] = "acos",
    };

    private static readonly Dictionary<int, string> Comparisons = new()
    {
        [22] = "<",
        [23] = "<=",
        [24] = "==",
        [28] = ">=",
        [29] = ">",
        [30] = "!=",
    };

    private readonly Dictionary<int, Expression> variables = [];
    private double operations;

    public Expression Read()
    {
        var formula = Read(depth: 0);
        return (operations += formula.Size) <= MostOperations
            ? formula
            : throw items.Error(
                "The expressions have over 100 million operations in all.",
                "Give the defined variables constraints of their own.");
    }

    /// <summary>A V segment: a linear part, and then an expression.</summary>
    public void ReadDefinition()
    {
        int index = items.ReadIndex();
        int terms = items.ReadIndex();
        items.ReadWhole();
        var parts = new List<Expression>();
        while (parts.Count < terms)
        {
            parts.Add(Expression.Apply(Operation.Multiply, [ReadVariable(), Expression.Constant(items.ReadFinite())]));
        }

        parts.Add(Read(depth: 0));
        if (index < variableCount || !variables.TryAdd(index, Expression.Apply(Operation.Sum, [.. parts])))
        {
            throw items.Error($"Variable {index} is defined twice.");
        }
    }

    private Expression Read(int depth)
    {
        var formula = depth > Expression.MostDepth ? null : items.NextKey() switch
        {
            'n' => Expression.Constant(items.ReadFinite()),
            's' => Expression.Constant(items.ReadWhole(bytes: 2)),
            'l' => Expression.Constant(items.ReadWhole()),
            'v' => ReadVariable(),
            'o' => ReadOperation(items.ReadIndex(), depth + 1),
            _ => throw items.Error("An expression is damaged or cut short."),
        };
        return formula is { Depth: <= Expression.MostDepth }
            ? formula
            : throw items.Error($"An expression is nested over {Expression.MostDepth} deep.", "Simplify it.");
    }

    private Expression ReadVariable()
    {
        int index = items.ReadIndex();
        if (variables.TryGetValue(index, out var known)) return known;
        return variables[index] = index < variableCount
            ? Expression.Flow(index)
            : throw items.Error($"Variable {index} is used before it is defined.");
    }

    private Expression ReadOperation(int code, int depth) => code switch
    {
        0 => Expression.Apply(Operation.Sum, [Read(depth), Read(depth)]),
        1 => Expression.Subtract(Read(depth), Read(depth)),
        2 => Expression.Apply(Operation.Multiply, [Read(depth), Read(depth)]),
        3 => Expression.Apply(Operation.Divide, [Read(depth), Read(depth)]),
        5 or 76 or 78 => Expression.Apply(Operation.Power, [Read(depth), Read(depth)]),
        77 => Expression.Apply(Operation.Power, [Read(depth), Expression.Constant(2)]),
        16 => Expression.Negate(Read(depth)),
        54 => Expression.Apply(Operation.Sum, ReadList(depth)),
        6 => PositivePart(Expression.Subtract(Read(depth), Read(depth))),
        11 => Expression.Apply(Operation.Min, ReadList(depth)),
        12 => Expression.Apply(Operation.Max, ReadList(depth)),
        20 => Conditions.Any([Read(depth), Read(depth)]),
        21 => Conditions.All([Read(depth), Read(depth)]),
        34 => Conditions.Not(Read(depth)),
        35 or 72 => Expression.Apply(Operation.If, [Read(depth), Read(depth), Read(depth)]),
        64 => ReadPiecewiseLinear(depth),
        70 => Conditions.All(ReadList(depth)),
        71 => Conditions.Any(ReadList(depth)),
        _ when Comparisons.TryGetValue(code, out string? sign) => Conditions.Compare(Read(depth), sign, Read(depth)),
        _ when Functions.TryGetValue(code, out string? name) =>
            Expression.Call(name, Read(depth)),
        _ =>
            throw items.Error(
                $"The model uses {NameOf(code)}, which is not supported.",
                "State it with further variables and constraints."),
    };

    private Expression[] ReadList(int depth)
    {
        var parts = new List<Expression>();
        for (int count = items.ReadIndex(); parts.Count < count;) parts.Add(Read(depth));
        return [.. parts];
    }

    /// <summary>
    /// The number of slopes, the slopes with the breakpoints between them, and the argument. It is 0 at 0.
    /// </summary>
    private Expression ReadPiecewiseLinear(int depth)
    {
        var numbers = new List<Expression>();
        for (long count = (2L * items.ReadIndex()) - 1; numbers.Count < count;) numbers.Add(Read(depth));
        if (numbers.Count == 0 || !numbers.TrueForAll(number => number.IsConstant))
        {
            throw items.Error("A piecewise-linear term is damaged.");
        }

        var argument = Read(depth);
        List<Expression> parts = [Expression.Scale(numbers[0].Number, argument)];
        for (int k = 1; k < numbers.Count; k += 2)
        {
            double bend = numbers[k + 1].Number - numbers[k - 1].Number;
            parts.Add(Expression.Scale(bend, PositivePart(Expression.Subtract(argument, numbers[k]))));
            parts.Add(Expression.Constant(bend * Math.Min(numbers[k].Number, 0)));
        }

        return Expression.Apply(Operation.Sum, [.. parts]);
    }

    private static Expression PositivePart(Expression formula) =>
        Expression.Apply(Operation.Max, [formula, Expression.Constant(0)]);

    private static string NameOf(int code) => code switch
    {
        13 => "floor",
        14 => "ceil",
        _ => Invariant($"operator {code}"),
    };
}
