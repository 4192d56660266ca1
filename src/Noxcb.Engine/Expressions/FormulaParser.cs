using Noxcb.Engine.Text;

namespace Noxcb.Engine.Expressions;

/// <summary>
/// Reads the expression of an e line. Precedence is the usual one: -x^2 is -(x^2), and ^ binds to the right.
/// </summary>
/// <param name="text">The expression.</param>
/// <param name="arcCount">The arcs that x[ARC] may name.</param>
/// <param name="parameterOf">Numbers any other name.</param>
/// <param name="error">Makes an error from a cause and a fix.</param>
internal sealed class FormulaParser(
    string text, int arcCount, Func<string, int> parameterOf, Func<string, string, Exception> error)
{
    /// <summary>The functions that may have several arguments.</summary>
    private static readonly string[] Choices = ["min", "max", "if", "and", "or", "not"];

    private int position;
    private int depth;

    /// <summary>The number by which x[ARC] names the first arc.</summary>
    public int FirstArc { get; init; } = 1;

    private char Next => position < text.Length ? text[position] : '\0';

    public static bool IsName(string word) =>
        word.Length > 0 && !char.IsDigit(word[0]) && word.All(letter => char.IsLetterOrDigit(letter) || letter == '_');

    public Expression Parse()
    {
        Advance(0);
        var formula = ReadComparison();
        return position == text.Length ? formula : throw Unexpected("an operator");
    }

    private Expression ReadComparison()
    {
        var left = ReadSum();
        if (Next is not ('<' or '>' or '=' or '!')) return left;
        string sign = Conditions.Signs.FirstOrDefault(Take) ?? throw Unexpected("one of < <= > >= == !=");
        return Limit(Conditions.Compare(left, sign, ReadSum()));
    }

    private Expression ReadSum()
    {
        List<Expression> parts = [ReadProduct()];
        while (Next is '+' or '-') parts.Add(ReadProduct());
        return Limit(Expression.Apply(Operation.Sum, [.. parts]));
    }

    private Expression ReadProduct()
    {
        var product = ReadSigned();
        while (Next is '*' or '/')
        {
            var operation = Next == '*' ? Operation.Multiply : Operation.Divide;
            Advance(1);
            product = Limit(Expression.Apply(operation, [product, ReadSigned()]));
        }

        return product;
    }

    private Expression ReadSigned()
    {
        if (++depth > Expression.MostDepth) throw TooDeep();
        var value = Take("-") ? Expression.Negate(ReadSigned()) : Take("+") ? ReadSigned() : ReadPower();
        depth--;
        return value;
    }

    private Expression ReadPower()
    {
        var number = Take("(") ? ReadBracketed() : char.IsAsciiDigit(Next) || Next == '.' ? ReadNumber() : ReadNamed();
        return Take("^") || Take("**") ? Expression.Apply(Operation.Power, [number, ReadSigned()]) : number;
    }

    private Expression ReadBracketed()
    {
        var inner = ReadComparison();
        return Take(")") ? inner : throw Unexpected("')'");
    }

    private Expression ReadNumber()
    {
        int start = position;
        while (char.IsAsciiLetterOrDigit(Next) || Next == '.'
            || (Next is '+' or '-' && "eEdD".Contains(text[position - 1])))
        {
            position++;
        }

        string word = text[start..position];
        Advance(0);
        return NumberText.TryParse(word, out double value)
            ? Expression.Constant(value)
            : throw error($"{Excerpt.Quote(word)} is not a number.", "Write a product with *, as in 2*x.");
    }

    private Expression ReadNamed()
    {
        int start = position;
        while (char.IsLetterOrDigit(Next) || Next == '_') position++;
        string name = position > start ? text[start..position] : throw Unexpected("a number, a name or '('");
        Advance(0);
        if (name is "x" or "X" && Take("[")) return ReadArc();
        if (!Take("(")) return Expression.Parameter(parameterOf(name));
        if (ElementaryFunction.IndexOf(name) >= 0) return Expression.Call(name, ReadBracketed());
        if (Array.Find(Choices, known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } choice)
        {
            return Limit(ReadChoice(choice));
        }

        throw error(
            $"There is no function {Excerpt.Quote(name)}.",
            $"Use one of {string.Join(", ", ElementaryFunction.All.Select(known => known.Name).Concat(Choices))}.");
    }

    private Expression ReadChoice(string name)
    {
        List<Expression> arguments = [ReadComparison()];
        while (Take(",")) arguments.Add(ReadComparison());
        if (!Take(")")) throw Unexpected("',' or ')'");
        return (name, arguments.Count) switch
        {
            ("min", _) => Expression.Apply(Operation.Min, [.. arguments]),
            ("max", _) => Expression.Apply(Operation.Max, [.. arguments]),
            ("and", _) => Conditions.All([.. arguments]),
            ("or", _) => Conditions.Any([.. arguments]),
            ("not", 1) => Conditions.Not(arguments[0]),
            ("if", 3) => Expression.Apply(Operation.If, [.. arguments]),
            _ => throw error(
                $"The function {name} has the wrong number of arguments.",
                name == "if" ? "Write if(CONDITION, THEN, ELSE)." : "Write not(CONDITION)."),
        };
    }

    private Expression ReadArc()
    {
        double arc = char.IsAsciiDigit(Next) ? ReadNumber().Number : throw Unexpected("an arc's number");
        if (!Take("]")) throw Unexpected("']'");
        int last = FirstArc + arcCount - 1;
        return arc >= FirstArc && arc <= last && double.IsInteger(arc)
            ? Expression.Flow((int)arc - FirstArc)
            : throw error(
                $"There is no arc {NumberText.Format(arc)}.", $"Give x[ARC] a whole number from {FirstArc} to {last}.");
    }

    private bool Take(string symbol)
    {
        if (!text.AsSpan(position).StartsWith(symbol)) return false;
        Advance(symbol.Length);
        return true;
    }

    private void Advance(int count)
    {
        position += count;
        while (Next is > '\0' and <= ' ') position++;
    }

    private Expression Limit(Expression formula) => formula.Depth <= Expression.MostDepth ? formula : throw TooDeep();

    private Exception TooDeep() =>
        error(
            $"The expression is nested over {Expression.MostDepth} deep.",
            "Simplify it, or split it over several e lines.");

    private Exception Unexpected(string wanted) => Next == ','
        ? error("The expression has a comma.", "Write a decimal comma as a point.")
        : error(
            position == text.Length
                ? "The expression ends early."
                : $"The expression goes wrong at {Excerpt.Quote(text[position..])}.",
            $"Put {wanted} there.");
}
