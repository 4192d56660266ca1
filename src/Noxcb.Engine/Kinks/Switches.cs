using Noxcb.Engine.Expressions;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Kinks;

/// <summary>A kink that stands where one of its branches gives way to another.</summary>
/// <param name="Kink">The kink.</param>
/// <param name="Change">What the objective would gain if the other branch were in force.</param>
internal sealed record Tie(Expression Kink, Expression Change);

/// <summary>Finds the kinks of a model that are at their switch at some flows.</summary>
internal sealed class Switches(Model model, double[] flows)
{
    /// <summary>
    /// Two branches are level within this share of their size, which is as near as a stalled search gets.
    /// </summary>
    private const double Nearness = 1e-6;

    private const int MostNamed = 6;

    /// <summary>|u|^p has a slope everywhere if p is over 1.</summary>
    public static bool IsSmoothPower(Expression part) =>
        part is { Operation: Operation.Power, Operands: [var number, { IsConstant: true, Number: > 1 }] }
        && number.IsCallOf("abs") && !number.Operands[0].HasKinks;

    public IEnumerable<Tie> FindTies() =>
        from batch in model.Expressions
        where batch.HasKinks
        from term in batch.Terms
        from tie in FindIn(term)
        select new Tie(tie.Kink, Expression.Subtract(tie.Switched, term));

    /// <summary>The kink in words, such as "abs on arcs 3, 4".</summary>
    public string Describe(Expression kink)
    {
        var source = model.Source;
        int[] arcs = [.. kink.Arcs.Distinct().Order().SelectMany(ArcsBehind).Distinct().Order()];
        string names = string.Join(", ", arcs.Take(MostNamed).Select(arc => Excerpt.Printable(source.NameOfArc(arc))));
        string kind = (source.IsGeneral ? "variable" : "arc") + (arcs.Length == 1 ? "" : "s");
        string name = kink.IsComparison ? "if" : FormulaText.NameOf(kink);
        return $"{name} on {kind} {names}{(arcs.Length > MostNamed ? " and others" : "")}";
    }

    /// <summary>The arc itself or, for the loop of a kink that was split, the user's arcs in that kink.</summary>
    private IEnumerable<int> ArcsBehind(int arc) => arc < model.ArcCount - model.Source.AddedArcs
        ? [arc]
        : Enumerable.Range(0, model.RowCount)
            .Where(row => model.SideRows.IndicesOf(row).Contains(arc))
            .SelectMany(row => model.SideRows.IndicesOf(row).ToArray())
            .Where(other => other < arc)
            .Distinct()
            .SelectMany(ArcsBehind);

    /// <summary>
    /// Each such kink in the branches in force, with what the part becomes once that kink has switched.
    /// </summary>
    private IEnumerable<(Expression Kink, Expression Switched)> FindIn(Expression part)
    {
        if (!part.HasKinks || IsSmoothPower(part)) yield break;
        double[] values = part.IsKink ? Array.ConvertAll(part.Operands, operand => operand.ValueAt(flows)) : [];
        foreach (var other in OtherBranches(part, values)) yield return (part, other);
        for (int k = 0; k < part.Operands.Length; k++)
        {
            if (!IsInForce(part, values, k)) continue;
            foreach (var (kink, switched) in FindIn(part.Operands[k]))
            {
                Expression[] operands = [.. part.Operands];
                operands[k] = switched;
                yield return (kink, Expression.Apply(part.Operation, operands, part.Index));
            }
        }
    }

    private static bool IsInForce(Expression part, double[] values, int operand) => part.Operation switch
    {
        Operation.If => operand == 0 || operand == (values[0] != 0 ? 1 : 2),
        Operation.Max or Operation.Min => operand == PlaceOfExtreme(part, values),
        _ => true,
    };

    private static int PlaceOfExtreme(Expression part, double[] values) =>
        Array.IndexOf(values, part.Operation == Operation.Max ? values.Max() : values.Min());

    private IEnumerable<Expression> OtherBranches(Expression part, double[] values)
    {
        if (!part.IsKink || part.Operation == Operation.If) return [];
        double reach = Nearness * Math.Max(1, part.Arcs.Max(arc => Math.Abs(flows[arc])));
        if (part.IsComparison)
        {
            return AreLevel(values[0], values[1]) ? [Expression.Constant(1 - part.ValueAt(flows))] : [];
        }

        if (part.Operation == Operation.Call)
        {
            return AreLevel(values[0], 0) ? [Expression.Scale(values[0] < 0 ? 1 : -1, part.Operands[0])] : [];
        }

        int chosen = PlaceOfExtreme(part, values);
        return part.Operands.Where((_, k) => k != chosen && AreLevel(values[k], values[chosen]));

        bool AreLevel(double one, double other) => Math.Abs(one - other) <= reach + (Nearness * Math.Abs(other));
    }
}
