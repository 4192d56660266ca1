using CsvHelper;
using Noxcb.Cli.Batches;
using Noxcb.Engine;
using Noxcb.Engine.Analysis;
using static System.FormattableString;

namespace Noxcb.Cli.Solving;

/// <summary>An optimum as CSV, with a row for each arc, node and side row.</summary>
internal static class SolutionTable
{
    public static void Write(Model model, SolveResult result, Ranging? ranging, Stream stream)
    {
        using var csv = CsvWriter.Create(stream, BatchTable.Options, leaveOpen: true);
        string[] ranges = ranging is null ? [] : ["cost_from", "cost_to", "bound_from", "bound_to"];
        csv.WriteHeader(["kind", "name", "tail", "head", "value", "lower", "upper", "price", .. ranges]);
        double[] flows = result.Flows.ToArray(), reducedCosts = model.ReducedCostsAt(result);
        bool isGeneral = model.Source.IsGeneral;
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            Begin(isGeneral ? "variable" : "arc", model.Source.NameOfArc(arc), isGeneral ? null : arc);
            End(
                [flows[arc], model.Lower[arc], model.Upper[arc], reducedCosts[arc]], ranging?.OfCost(arc),
                ranging?.OfArcBound(arc));
        }

        foreach (var (node, supply) in isGeneral ? [] : model.Supplies.Index())
        {
            Begin("node", Invariant($"{node + 1}"), null);
            End([supply, supply, supply, result.NodePrices.Span[node]], null, null);
        }

        for (int row = 0; row < model.RowCount; row++)
        {
            Begin("row", model.Source.NameOfRow(row), null);
            End(
                [model.SideRows.Dot(row, flows), model.RowLower[row], model.RowUpper[row], result.RowPrices.Span[row]],
                null, ranging?.OfRowBound(row));
        }

        void Begin(string kind, string name, int? arc)
        {
            csv.WriteField(kind);
            csv.WriteField(name);
            csv.WriteField(arc is null ? null : model.Tails[arc.Value] + 1);
            csv.WriteField(arc is null ? null : model.Heads[arc.Value] + 1);
        }

        // A spreadsheet would take -inf for a formula, so no limit is an empty cell.
        void End(double?[] numbers, (double From, double To)? costs, (double From, double To)? bounds)
        {
            foreach (
                double? number in ranging is null
                    ? numbers
                    : [.. numbers, costs?.From, costs?.To, bounds?.From, bounds?.To])
            {
                csv.WriteField(number is { } value && double.IsFinite(value) ? value + 0 : (double?)null);
            }

            csv.EndRecord();
        }
    }
}
