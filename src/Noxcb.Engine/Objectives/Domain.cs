using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// What the objective's formulas ask of their arguments. A branch of an if-then-else asks nothing, since it need not
/// be taken.
/// </summary>
internal sealed class Domain
{
    private readonly Model model;

    public Domain(Model model)
    {
        this.model = model;
        foreach (var term in model.Expressions.Where(batch => !batch.IsQuadratic).SelectMany(batch => batch.Terms))
        {
            Collect(term, isFactor: false);
        }
    }

    public enum Need
    {
        /// <summary>As under a square root.</summary>
        NotNegative,

        /// <summary>As under a logarithm.</summary>
        Positive,

        /// <summary>As in a divisor, which is tried on the positive side.</summary>
        NotZero,

        /// <summary>As in an exponent, which overflows.</summary>
        NotLarge,
    }

    /// <summary>Each argument, after those within it.</summary>
    public List<(Expression Argument, Need Need)> Limits { get; } = [];

    /// <summary>A logarithm that is a factor, as in x·log x, may have a value at zero.</summary>
    private void Collect(Expression part, bool isFactor)
    {
        if (part.IsAffine) return;
        bool isProduct = part.Operation == Operation.Multiply && part.AsScaled() is null;
        foreach (var operand in part.Operation == Operation.If ? part.Operands[..1] : part.Operands)
        {
            Collect(operand, isFactor || isProduct);
        }

        Limits.AddRange(LimitsOf(part, isFactor).Where(limit => limit.Argument.HasFlows));
    }

    private (Expression Argument, Need Need)[] LimitsOf(Expression part, bool isFactor) =>
        (part.Operation, part.Operands) switch
        {
            (Operation.Divide, [_, var below]) => [OfDivisor(below)],
            (Operation.Power, [var number, { IsConstant: true, Number: var exponent }]) => double.IsInteger(exponent)
                ? exponent < 0 ? [OfDivisor(number)] : []
                : [(number, exponent < 0 ? Need.Positive : Need.NotNegative)],
            (Operation.Power, [{ IsConstant: true, Number: > 0 } number, var exponent]) =>
                [(Expression.Scale(Math.Log(number.Number), exponent), Need.NotLarge)],
            (Operation.Power, [var number, _]) => [(number, Need.NotNegative)],
            (Operation.Call, [var argument]) => OfFunction(FormulaText.NameOf(part), argument, isFactor),
            _ => [],
        };

    private (Expression, Need) OfDivisor(Expression divisor) =>
        (Curvature.Of(divisor, model).Most <= 0 ? Expression.Negate(divisor) : divisor, Need.NotZero);

    private static (Expression, Need)[] OfFunction(string name, Expression argument, bool isFactor)
    {
        var one = Expression.Constant(1);
        var ofEnds = name == "atanh" ? Need.Positive : Need.NotNegative;
        return name switch
        {
            "log" or "log10" => [(argument, isFactor ? Need.NotNegative : Need.Positive)],
            "sqrt" => [(argument, Need.NotNegative)],
            "acosh" => [(Expression.Subtract(argument, one), Need.NotNegative)],
            "asin" or "acos" or "atanh" =>
            [
                (Expression.Subtract(one, argument), ofEnds),
                (Expression.Apply(Operation.Sum, [one, argument]), ofEnds),
            ],
            "exp" => [(argument, Need.NotLarge)],
            "sinh" or "cosh" => [(argument, Need.NotLarge), (Expression.Negate(argument), Need.NotLarge)],
            _ => [],
        };
    }
}
