using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Noxcb.Engine.Expressions;

/// <summary>Writes a formula as <see cref="FormulaParser"/> reads it.</summary>
internal static class FormulaText
{
    public static string Of(Expression formula) => (formula.Operation, Array.ConvertAll(formula.Operands, Of)) switch
    {
        (Operation.Constant, _) =>
            formula.Number < 0 ? $"({NumberText.Format(formula.Number)})" : NumberText.Format(formula.Number),
        (Operation.Flow, _) => Invariant($"x[{formula.Index + 1}]"),
        (Operation.Call or Operation.Max or Operation.Min or Operation.If, var parts) =>
            $"{NameOf(formula)}({string.Join(',', parts)})",
        (var operation, var parts) => $"({string.Join(SignOf(operation), parts)})",
    };

    /// <summary>The name of the function at the top of a formula, or the sign of its operation.</summary>
    public static string NameOf(Expression formula) => formula.Operation switch
    {
        Operation.Call => ElementaryFunction.All[formula.Index].Name,
        Operation.Max => "max",
        Operation.Min => "min",
        Operation.If => "if",
        var operation => SignOf(operation),
    };

    private static string SignOf(Operation operation) => operation switch
    {
        Operation.Sum => "+",
        Operation.Multiply => "*",
        Operation.Divide => "/",
        Operation.Less => "<",
        Operation.LessOrEqual => "<=",
        Operation.Equal => "==",
        _ => "^",
    };
}
