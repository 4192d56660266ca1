namespace Noxcb.Engine.Expressions;

/// <summary>
/// A formula as a list of steps, each on the results of earlier ones. No step comes twice. Differentiating adds more
/// steps, by the reverse mode, so derivatives share their work with the value and can be differentiated in turn.
/// </summary>
internal sealed class Tape
{
    public const int Zero = 0;
    public const int One = 1;

    private readonly List<Step> steps = [];
    private readonly List<bool> varies = [];
    private readonly Dictionary<Step, int> places = [];

    public Tape()
    {
        Literal(0);
        Literal(1);
    }

    public IReadOnlyList<Step> Steps => steps;

    /// <summary>Whether a step depends on any flow.</summary>
    public bool Varies(int step) => varies[step];

    /// <summary>The steps that hold a step's derivative by each flow.</summary>
    public int[] Differentiate(int result, int flowCount)
    {
        var adjoints = new int[result + 1];
        var gradient = new int[flowCount];
        adjoints[result] = One;
        for (int step = result; step > One; step--)
        {
            if (adjoints[step] == Zero) continue;
            var (operation, left, right, index, _) = steps[step];
            if (operation == Operation.Flow) gradient[index] = adjoints[step];
            if (operation is Operation.Gate or Operation.Guard)
            {
                if (varies[right]) adjoints[right] = Add(adjoints[right], Gate(left, adjoints[step]));
                continue;
            }

            if (HasNoSlope(operation)) continue;
            if (varies[left]) adjoints[left] = Add(adjoints[left], Multiply(adjoints[step], ByLeft(step)));
            if (varies[right]) adjoints[right] = Add(adjoints[right], Multiply(adjoints[step], ByRight(step)));
        }

        return gradient;
    }

    public int Leaf(Expression leaf) => Append(new Step(leaf.Operation, Zero, Zero, leaf.Index));

    public int Binary(Operation operation, int left, int right) => Append(new Step(operation, left, right));

    public int Gate(int condition, int step) =>
        condition == One || step == Zero ? step : Binary(Operation.Gate, condition, step);

    public int Guard(int condition, int step) => condition == One ? step : Binary(Operation.Guard, condition, step);

    public int Not(int condition) => Binary(Operation.Equal, condition, Zero);

    /// <summary>−1 below zero and 1 from there on. It is never 0, so that |u|² has its curvature at zero too.</summary>
    public int Sign(int step) => Add(One, Multiply(Literal(-2), Binary(Operation.Less, step, Zero)));

    public int Call(string function, int argument) =>
        Append(new Step(Operation.Call, argument, Zero, ElementaryFunction.IndexOf(function)));

    public int Negate(int step) => Multiply(Literal(-1), step);

    public int Over(double numerator, int step) => Divide(Literal(numerator), step);

    /// <summary>constant + factor × step².</summary>
    public int Parabola(double constant, double factor, int step) =>
        Add(Literal(constant), Multiply(Literal(factor), Multiply(step, step)));

    public int Literal(double number) => Append(new Step(Operation.Constant, Zero, Zero, Number: number));

    public int Add(int left, int right) =>
        left == Zero ? right : right == Zero ? left : Commute(Operation.Sum, left, right);

    public int Multiply(int left, int right)
    {
        if (left == Zero || right == Zero) return Zero;
        return left == One ? right : right == One ? left : Commute(Operation.Multiply, left, right);
    }

    public int Divide(int left, int right) => right == One ? left : Append(new Step(Operation.Divide, left, right));

    /// <summary>A whole exponent becomes products, which are faster and have exact derivatives at zero.</summary>
    public int Power(int number, int exponent)
    {
        if (steps[exponent] is not { Operation: Operation.Constant, Number: var whole } || !double.IsInteger(whole))
        {
            return Append(new Step(Operation.Power, number, exponent));
        }

        int product = One;
        for (int left = (int)Math.Abs(whole); left > 0; left /= 2)
        {
            if (left % 2 == 1) product = Multiply(product, number);
            if (left > 1) number = Multiply(number, number);
        }

        return whole < 0 ? Divide(One, product) : product;
    }

    private static bool HasNoSlope(Operation operation) =>
        operation is Operation.Max or Operation.Min or Operation.Less or Operation.LessOrEqual or Operation.Equal;

    private int ByLeft(int step) => steps[step] switch
    {
        (Operation.Sum, _, _, _, _) => One,
        (Operation.Multiply or Operation.TimesLogarithm, _, var right, _, _) => right,
        (Operation.Divide, _, var right, _, _) => Divide(One, right),
        (Operation.Power, var left, var right, _, _) => Multiply(right, Power(left, Add(right, Literal(-1)))),
        var call => ElementaryFunction.All[call.Index].Slope(this, call.Left, step),
    };

    private int ByRight(int step) => steps[step] switch
    {
        (Operation.Sum, _, _, _, _) => One,
        (Operation.Multiply or Operation.TimesLogarithm, var left, _, _, _) => left,
        (Operation.Divide, _, var right, _, _) => Negate(Divide(step, right)),
        var power => Multiply(step, Call("log", power.Left)),
    };

    private int Commute(Operation operation, int left, int right)
    {
        var first = steps[left];
        var second = steps[right];
        return first.Operation == Operation.Constant && second.Operation == Operation.Constant
            ? Literal(operation == Operation.Sum ? first.Number + second.Number : first.Number * second.Number)
            : Append(new Step(operation, Math.Min(left, right), Math.Max(left, right)));
    }

    private int Append(Step step)
    {
        if (!places.TryAdd(step, steps.Count)) return places[step];
        varies.Add(
            step.Operation == Operation.Flow || (steps.Count > One && (varies[step.Left] || varies[step.Right])));
        steps.Add(step);
        return steps.Count - 1;
    }

    /// <summary>An operand that the operation does not have is <see cref="Zero"/>.</summary>
    public readonly record struct Step(Operation Operation, int Left, int Right, int Index = 0, double Number = 0);
}
