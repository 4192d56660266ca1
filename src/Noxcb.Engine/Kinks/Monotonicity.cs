using Noxcb.Engine.Expressions;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Kinks;

/// <summary>The way that a formula moves as one of its operands grows, within the arcs' bounds.</summary>
/// <param name="Sign">1 if it never falls, −1 if it never rises, and 0 if neither is proved.</param>
/// <param name="NeedsRange">Whether that holds only while the operand stays within its range.</param>
internal readonly record struct Monotonicity(int Sign, bool NeedsRange = false)
{
    private static readonly string[] Rising =
        ["exp", "log", "log10", "sqrt", "sinh", "tanh", "asin", "atan", "asinh", "acosh", "atanh"];

    /// <param name="formula">The formula.</param>
    /// <param name="operand">The operand's place in it.</param>
    /// <param name="direction">1 if the formula is wanted small, and −1 if large.</param>
    /// <param name="model">Has the bounds.</param>
    public static Monotonicity Of(Expression formula, int operand, int direction, Model model)
    {
        return (formula.Operation, formula.Operands) switch
        {
            (Operation.Sum or Operation.Max or Operation.Min, _) => new(1),
            _ when formula.AsScaled() is var (factor, _) => new(double.IsNaN(factor) ? 0 : Math.Sign(factor)),
            (Operation.Multiply, var factors) => new(SignOf(factors[1 - operand]), NeedsRange: true),
            (Operation.Divide, [_, var below]) when operand == 0 => new(SignOf(below), NeedsRange: true),
            (Operation.Divide, [var above, var below]) => Away(below, -SignOf(above) * SignOf(below)),
            (Operation.Power, [var number, { IsConstant: true, Number: var exponent }]) => OfPower(number, exponent),
            (Operation.Power, [{ IsConstant: true, Number: > 0 and var number }, _]) => new(number > 1 ? 1 : -1),
            (Operation.Call, [var argument]) when formula.IsCallOf("abs") || formula.IsCallOf("cosh") =>
                Away(argument, 1),
            (Operation.Call, _) => new(Array.Exists(Rising, formula.IsCallOf) ? 1 : 0),
            _ => default,
        };

        int SignOf(Expression part) => Curvature.Of(part, model) switch
        {
            { Least: >= 0 } => 1,
            { Most: <= 0 } => -1,
            _ => 0,
        };

        // For a formula that moves one way as the operand leaves zero. Only a move towards zero can change its sign.
        Monotonicity Away(Expression part, int way) => new(way * SignOf(part), NeedsRange: way * direction < 0);

        Monotonicity OfPower(Expression number, double exponent)
        {
            int way = exponent > 0 ? 1 : -1;
            if (double.IsEvenInteger(exponent)) return Away(number, way);
            if (exponent < 0 && double.IsInteger(exponent)) return Away(number, -SignOf(number));
            return new(way, NeedsRange: !double.IsInteger(exponent) && way * direction < 0);
        }
    }
}
