using System.Globalization;
using Noxcb.Engine.Expressions;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>
/// The e, h and v lines of model.dat. They come in any order, so expressions are compiled at the end.
/// </summary>
internal sealed class ExpressionLines(Tokenizer tokens, int arcCount)
{
    /// <summary>The most operations over all arcs, since one line can ask for any number.</summary>
    public const double MostOperations = 1e9;

    private const int OwnFlow = 0, Capacity = 1;

    private readonly List<(long Line, int? Row, int First, int Last, string Text)> lines = [];
    private readonly OrderedDictionary<string, Dictionary<int, double>> values = new() { ["x"] = [], ["cap"] = [] };

    public void ReadExpression()
    {
        tokens.Layout = "e ARCS EXPRESSION";
        ReadArcsAndFormula(row: null);
    }

    public void ReadRowExpression(SideRowLines rows)
    {
        tokens.Layout = "h ROW ARCS EXPRESSION";
        ReadArcsAndFormula(rows.ReadRowIndex());
    }

    public void ReadValue()
    {
        tokens.Layout = "v NAME ARC VALUE";
        string name = Excerpt.Decode(tokens.ReadField("NAME"));
        if (!FormulaParser.IsName(name) || name is "x" or "cap")
        {
            throw tokens.Error(
                $"{Excerpt.Quote(name)} cannot name a value.", "Use letters, digits and _, but not x or cap.");
        }

        if (!values.TryGetValue(name, out var byArc)) values[name] = byArc = [];
        int arc = tokens.ReadIndex("ARC", arcCount);
        if (!byArc.TryAdd(arc, tokens.ReadFinite("VALUE")))
        {
            throw tokens.Error($"Arc {arc + 1} has a second value of {name}.", "Keep one.");
        }
    }

    public Model AddTo(Model model)
    {
        var objective = new TermCollector();
        var rows = new TermCollector();
        double operations = 0;
        foreach (var (line, row, first, last, text) in lines)
        {
            var formula = new FormulaParser(text, arcCount, IndexOf, Error).Parse();
            if ((operations += formula.Size * (last - first + 1)) > MostOperations)
            {
                throw Error("The expressions have over a billion operations in all.", "Simplify them.");
            }

            for (int arc = first; arc <= last; arc++)
            {
                var bound = formula.Substitute(leaf => leaf.Operation == Operation.Flow ? leaf : Bind(leaf.Index, arc));
                if ((row is null ? objective : rows).Add(bound, row)) continue;
                throw Error(
                    $"For arc {arc + 1}, part of the expression is not a finite number.",
                    "Check its divisors, and any infinite cap.");
            }

            InputException Error(string cause, string fix) => new(tokens.Path, line, cause, fix);

            int IndexOf(string name) =>
                Find(name)
                    ?? throw Error(
                        $"The name {Excerpt.Quote(name)} has no value.", "Use x, cap, or a name that v lines give.");

            Expression Bind(int index, int arc) => index switch
            {
                OwnFlow => Expression.Flow(arc),
                Capacity => Expression.Constant(model.Upper[arc]),
                _ when values.GetAt(index).Value.TryGetValue(arc, out double value) => Expression.Constant(value),
                _ => throw Error($"Arc {arc + 1} has no value of {values.GetAt(index).Key}.", "Add a v line for it."),
            };
        }

        return new Model(model)
        {
            Expressions = objective.ToBatches(),
            Constant = objective.Constant,
            RowFunctions = RowFunctions.Of(rows),
        };
    }

    private void ReadArcsAndFormula(int? row)
    {
        var (first, last) = ReadRange(Excerpt.Decode(tokens.ReadField("ARCS")));
        if (tokens.Rest.IsEmpty) throw tokens.LayoutError("EXPRESSION is missing.");
        lines.Add((tokens.Line, row, first, last, Excerpt.Decode(tokens.Rest)));
        tokens.Skip(tokens.Rest.Length);
    }

    /// <summary>Letter case counts only where it tells two names apart.</summary>
    private int? Find(string name)
    {
        int index = values.IndexOf(name);
        if (index < 0)
        {
            index = values.Keys.ToList().FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        }

        return index < 0 ? null : index;
    }

    private (int First, int Last) ReadRange(string text)
    {
        if (text == "*") return (0, arcCount - 1);
        string[] ends = text.Split('-', 2);
        if (int.TryParse(ends[0], CultureInfo.InvariantCulture, out int first)
            && int.TryParse(ends[^1], CultureInfo.InvariantCulture, out int last)
            && first >= 1 && first <= last && last <= arcCount) return (first - 1, last - 1);
        throw tokens.Error(
            $"ARCS is {Excerpt.Quote(text)}.", $"Give an arc from 1 to {arcCount}, a range such as 3-40, or *.");
    }
}
