namespace Noxcb.Engine.Expressions;

internal enum Operation
{
    Constant,

    /// <summary>The flow on the arc <see cref="Expression.Index"/>.</summary>
    Flow,

    /// <summary>A number or flow that is filled in later, found by <see cref="Expression.Index"/>.</summary>
    Parameter,
    Sum,
    Multiply,
    Divide,
    Power,

    /// <summary>The <see cref="ElementaryFunction"/> at <see cref="Expression.Index"/>.</summary>
    Call,
}

/// <summary>A formula of the flows. Every way of making one works out the parts that are plain numbers.</summary>
internal sealed class Expression
{
    /// <summary>Walks over a formula are recursive, and this keeps them well inside any thread's stack.</summary>
    public const int MostDepth = 1000;

    private Expression(Operation operation, Expression[] operands, int index = 0, double number = 0)
    {
        Operation = operation;
        Operands = operands;
        Index = index;
        Number = number;
        foreach (var operand in operands) (Depth, Size) = (Math.Max(Depth, operand.Depth + 1), Size + operand.Size);
    }

    public Operation Operation { get; }

    public Expression[] Operands { get; }

    public int Index { get; }

    public double Number { get; }

    public int Depth { get; }

    /// <summary>The number of operations, with a shared part counted each time that it is used.</summary>
    public double Size { get; } = 1;

    public bool IsConstant => Operation == Operation.Constant;

    public static Expression Constant(double number) => new(Operation.Constant, [], number: number);

    public static Expression Flow(int arc) => new(Operation.Flow, [], arc);

    public static Expression Parameter(int index) => new(Operation.Parameter, [], index);

    public static Expression Negate(Expression operand) => Apply(Operation.Multiply, [Constant(-1), operand]);

    public static Expression Apply(Operation operation, Expression[] operands, int index = 0)
    {
        if (operation == Operation.Sum && operands.Length == 1) return operands[0];
        if (!Array.TrueForAll(operands, operand => operand.IsConstant)) return new(operation, operands, index);
        return Constant(operation switch
        {
            Operation.Sum => operands.Sum(operand => operand.Number),
            Operation.Multiply => operands[0].Number * operands[1].Number,
            Operation.Divide => operands[0].Number / operands[1].Number,
            Operation.Power => Math.Pow(operands[0].Number, operands[1].Number),
            _ => ElementaryFunction.All[index].Of(operands[0].Number),
        });
    }

    /// <summary>The formula as a number times another, if that is its form.</summary>
    public (double Factor, Expression Part)? AsScaled() => (Operation, Operands) switch
    {
        (Operation.Multiply, [{ IsConstant: true } number, var part]) => (number.Number, part),
        (Operation.Multiply, [var part, { IsConstant: true } number]) => (number.Number, part),
        (Operation.Divide, [var part, { IsConstant: true } number]) => (1 / number.Number, part),
        _ => null,
    };

    /// <summary>The formula with each of its flows and parameters replaced.</summary>
    public Expression Substitute(Func<Expression, Expression> replace)
    {
        if (Operands.Length == 0) return IsConstant ? this : replace(this);
        var operands = new Expression[Operands.Length];
        for (int k = 0; k < operands.Length; k++) operands[k] = Operands[k].Substitute(replace);
        return Apply(Operation, operands, Index);
    }
}
