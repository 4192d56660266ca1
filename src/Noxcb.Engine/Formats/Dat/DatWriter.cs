using Noxcb.Engine.Expressions;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>Writes model.dat. A linear network with no side rows comes out as a plain DIMACS file.</summary>
internal static class DatWriter
{
    public static void Write(Model model, Stream stream)
    {
        var writer = new FieldWriter(stream);
        WriteNetwork(model, writer);
        WriteSideRows(model, writer);
        WriteObjective(model, writer);
        writer.Flush();
    }

    private static void WriteNetwork(Model model, FieldWriter writer)
    {
        writer.Add("p min"u8).Add(model.NodeCount).Add(model.ArcCount).EndLine();
        for (int node = 0; node < model.NodeCount; node++)
        {
            if (model.Supplies[node] != 0) writer.Add("n"u8).Add(node + 1).Add(model.Supplies[node]).EndLine();
        }

        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            writer.Add("a"u8).Add(model.Tails[arc] + 1).Add(model.Heads[arc] + 1);
            writer.Add(model.Lower[arc]).Add(model.Upper[arc]).Add(model.Costs[arc]).EndLine();
            if (model.GainOf(arc) != 1) writer.Add("g"u8).Add(arc + 1).Add(model.Gains[arc]).EndLine();
        }
    }

    private static void WriteSideRows(Model model, FieldWriter writer)
    {
        for (int row = 0; row < model.RowCount; row++)
        {
            writer.Add("r"u8).Add(row + 1).Add(model.RowLower[row]).Add(model.RowUpper[row]).EndLine();
            var arcs = model.SideRows.IndicesOf(row);
            var coefficients = model.SideRows.ValuesOf(row);
            for (int term = 0; term < arcs.Length; term++)
            {
                writer.Add("t"u8).Add(row + 1).Add(arcs[term] + 1).Add(coefficients[term]).EndLine();
            }
        }

        foreach (var (row, term) in model.RowFunctions?.Terms ?? [])
        {
            writer.Add("h"u8).Add(row + 1).Add("1"u8).Add(FormulaText.Of(term)).EndLine();
        }
    }

    private static void WriteObjective(Model model, FieldWriter writer)
    {
        foreach (var term in model.QuadraticTerms)
        {
            writer.Add("q"u8).Add(term.FirstArc + 1).Add(term.SecondArc + 1).Add(term.Coefficient).EndLine();
        }

        var family = model.Family;
        if (family.Kind == CostFamilyKind.Fractional)
        {
            writer.Add("o fractional"u8).Add(family.First).Add(family.Second).EndLine();
            foreach (var (arc, coefficient) in model.Denominator.Index().Where(term => term.Item != 0))
            {
                writer.Add("d"u8).Add(arc + 1).Add(coefficient).EndLine();
            }
        }
        else if (family.Kind != CostFamilyKind.Linear)
        {
            writer.Add(family.Kind == CostFamilyKind.Eio1 ? "o eio1"u8 : "o namur"u8);
            writer.Add(family.First).Add(family.Second).Add(family.Third).EndLine();
        }

        foreach (var term in model.Expressions.SelectMany(batch => batch.Terms))
        {
            writer.Add("e 1"u8).Add(FormulaText.Of(term)).EndLine();
        }

        if (model.Constant != 0) writer.Add("e 1"u8).Add(model.Constant).EndLine();
        if (model.Maximizes) writer.Add("o maximize"u8).EndLine();
    }
}
