using Noxcb.Engine.Expressions;
using Noxcb.Engine.Text;

namespace Noxcb.Engine;

/// <summary>Reads a formula that is given to a <see cref="ModelBuilder"/>.</summary>
internal static class FormulaArgument
{
    private const int OwnFlow = -1;

    /// <exception cref="ArgumentException">The formula cannot be read, or part of it is not finite.</exception>
    public static Expression Parse(int arc, int arcCount, string expression, (string Name, double Value)[] values)
    {
        var parser = new FormulaParser(expression, arcCount, IndexOf, Refuse) { FirstArc = 0 };
        var formula = parser.Parse().Substitute(Bind);

        // A trial run keeps a refused expression from leaving some of its terms behind.
        if (!new TermCollector().Add(formula))
        {
            throw Refuse("Part of the expression is not a finite number.", "Check its divisors and values.");
        }

        return formula;

        int IndexOf(string name)
        {
            if (name == "x") return OwnFlow;
            int index = Array.FindIndex(values, value => value.Name == name);
            return index >= 0
                ? index
                : throw Refuse($"The name {Excerpt.Quote(name)} has no value.", "Use x, or give the name a value.");
        }

        Expression Bind(Expression leaf) => leaf switch
        {
            { Operation: Operation.Flow } => leaf,
            { Index: OwnFlow } => Expression.Flow(arc),
            _ => Expression.Constant(values[leaf.Index].Value),
        };

        ArgumentException Refuse(string cause, string fix) => new($"{cause} {fix}", nameof(expression));
    }
}
