namespace Noxcb.Engine.Expressions;

/// <summary>Puts a formula on a tape, in a form whose value and derivatives are finite wherever they can be.</summary>
/// <remarks>
/// A tape runs every step, taken or not. A branch therefore reads its flows through <see cref="Operation.Guard"/> and
/// gives its value through <see cref="Operation.Gate"/>, and neither lets a derivative pass while the branch is not in
/// force. The scope of a part of the formula is the step that says whether it is in force.
/// </remarks>
internal sealed class TapeRecorder(Tape tape)
{
    private const int Always = Tape.One;

    private readonly Dictionary<(Expression, int Scope), int> recorded = [];

    public int Record(Expression formula) => Record(formula, Always);

    /// <summary>Whether a formula grows no faster than a logarithm, so that a factor of zero outweighs it.</summary>
    private static bool IsLogarithmic(Expression formula) => (formula.Operation, formula.Operands) switch
    {
        (Operation.Sum, var parts) => Array.Exists(parts, IsLogarithmic)
            && Array.TrueForAll(parts, part => part.IsAffine || IsLogarithmic(part)),
        (Operation.Multiply or Operation.Divide, [var part, { HasFlows: false }]) => IsLogarithmic(part),
        (Operation.Multiply, [{ HasFlows: false }, var part]) => IsLogarithmic(part),
        _ => formula.IsCallOf("log") || formula.IsCallOf("log10"),
    };

    /// <summary>The u of exp(u) or of a multiple of it; otherwise null.</summary>
    private static Expression? ExponentOf(Expression term) => (term.Operation, term.Operands) switch
    {
        (Operation.Multiply, [{ HasFlows: false }, var part]) => ExponentOf(part),
        (Operation.Multiply, [var part, { HasFlows: false }]) => ExponentOf(part),
        _ => term.HasFlows && term.IsCallOf("exp") ? term.Operands[0] : null,
    };

    private static IEnumerable<Expression> TermsOf(Expression formula) =>
        formula.Operation == Operation.Sum ? formula.Operands.SelectMany(TermsOf) : [formula];

    private static bool IsSumWithExponentials(Expression formula) =>
        formula.Operation == Operation.Sum && TermsOf(formula).Any(term => ExponentOf(term) is not null);

    private int Record(Expression formula, int scope)
    {
        if (recorded.TryGetValue((formula, scope), out int step)) return step;
        return recorded[(formula, scope)] = (formula.Operation, formula.Operands) switch
        {
            (Operation.Constant, _) => tape.Literal(formula.Number),
            (Operation.Parameter, _) => tape.Leaf(formula),
            (Operation.Flow, _) => tape.Guard(scope, tape.Leaf(formula)),
            (Operation.If, [var condition, var then, var otherwise]) => RecordChoice(condition, then, otherwise, scope),
            (Operation.Max or Operation.Min, _) => RecordExtreme(formula, scope),
            (Operation.Call, [var sum]) when formula.IsCallOf("log") && IsSumWithExponentials(sum) =>
                RecordLogarithm(sum, scope),
            (Operation.Divide, [var above, var sum]) when IsSumWithExponentials(sum) =>
                RecordQuotient(above, sum, scope),
            _ => Combine(formula, RecordEach(formula.Operands, scope)),
        };
    }

    private int[] RecordEach(Expression[] parts, int scope)
    {
        var steps = new int[parts.Length];
        for (int k = 0; k < steps.Length; k++) steps[k] = Record(parts[k], scope);
        return steps;
    }

    private int Combine(Expression formula, int[] operands) => formula.Operation switch
    {
        Operation.Sum => operands.Aggregate(tape.Add),
        Operation.Multiply when IsLogarithmic(formula.Operands[1]) && formula.Operands[0].HasFlows =>
            tape.Binary(Operation.TimesLogarithm, operands[0], operands[1]),
        Operation.Multiply when IsLogarithmic(formula.Operands[0]) && formula.Operands[1].HasFlows =>
            tape.Binary(Operation.TimesLogarithm, operands[1], operands[0]),
        Operation.Multiply => tape.Multiply(operands[0], operands[1]),
        Operation.Divide => tape.Divide(operands[0], operands[1]),
        Operation.Power => tape.Power(operands[0], operands[1]),
        Operation.Call => tape.Call(ElementaryFunction.All[formula.Index].Name, operands[0]),
        var comparison => tape.Binary(comparison, operands[0], operands[1]),
    };

    private int RecordChoice(Expression condition, Expression then, Expression otherwise, int scope)
    {
        int holds = Record(condition, Always);
        return tape.Add(RecordBranch(then, holds, scope), RecordBranch(otherwise, tape.Not(holds), scope));
    }

    /// <summary>Of equal arguments, the first is in force.</summary>
    private int RecordExtreme(Expression formula, int scope)
    {
        int[] values = RecordEach(formula.Operands, Always);
        int extreme = values.Aggregate((left, right) => tape.Binary(formula.Operation, left, right));
        int total = Tape.Zero, isOpen = Tape.One;
        for (int k = 0; k < values.Length; k++)
        {
            int isChosen = tape.Gate(isOpen, tape.Binary(Operation.Equal, values[k], extreme));
            total = tape.Add(total, RecordBranch(formula.Operands[k], isChosen, scope));
            isOpen = tape.Gate(isOpen, tape.Not(isChosen));
        }

        return total;
    }

    /// <summary>An affine branch is finite everywhere, and needs no guards of its own.</summary>
    private int RecordBranch(Expression branch, int isTaken, int scope) =>
        tape.Gate(isTaken, Record(branch, branch.IsAffine ? scope : tape.Gate(scope, isTaken)));

    /// <summary>log s = m + log(s·e⁻ᵐ) for any m, and with the largest exponent for m nothing overflows.</summary>
    private int RecordLogarithm(Expression sum, int scope)
    {
        int shift = RecordLargestExponent(sum);
        return tape.Add(shift, tape.Call("log", RecordShifted(sum, shift, scope)));
    }

    private int RecordQuotient(Expression above, Expression sum, int scope)
    {
        int shift = RecordLargestExponent(sum);
        return tape.Divide(RecordShifted(above, shift, scope), RecordShifted(sum, shift, scope));
    }

    /// <summary>A step of <see cref="Operation.Max"/>, which differentiation takes for a constant.</summary>
    private int RecordLargestExponent(Expression sum) => TermsOf(sum)
        .Select(term => ExponentOf(term) is { } exponent ? Record(exponent, Always) : Tape.Zero)
        .Aggregate((left, right) => tape.Binary(Operation.Max, left, right));

    /// <summary>The formula times e to the power of minus the shift.</summary>
    private int RecordShifted(Expression formula, int shift, int scope)
    {
        if (formula.Operation == Operation.Sum)
        {
            return formula.Operands.Select(part => RecordShifted(part, shift, scope)).Aggregate(tape.Add);
        }

        if (ExponentOf(formula) is not { } exponent)
        {
            return tape.Multiply(Record(formula, scope), tape.Call("exp", tape.Negate(shift)));
        }

        return formula.Operation == Operation.Call
            ? tape.Call("exp", tape.Add(Record(exponent, scope), tape.Negate(shift)))
            : formula.Operands.Select(part => part.HasFlows ? RecordShifted(part, shift, scope) : Record(part, scope))
                .Aggregate(tape.Multiply);
    }
}
