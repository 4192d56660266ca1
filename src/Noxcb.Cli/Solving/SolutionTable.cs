using CsvHelper;
using Noxcb.Cli.Batches;
using Noxcb.Engine;

namespace Noxcb.Cli.Solving;

/// <summary>An optimum as CSV, with a row for each arc, node and side row.</summary>
internal sealed class SolutionTable(CsvWriter csv, SolveResult result, Ranging? ranging)
{
    public static void Write(Stream stream, SolveResult result, Ranging? ranging)
    {
        using var csv = CsvWriter.Create(stream, BatchTable.Options, leaveOpen: true);
        string[] ranges = ranging is null ? [] : ["cost_from", "cost_to", "bound_from", "bound_to"];
        csv.WriteHeader(["kind", "name", "tail", "head", "value", "lower", "upper", "price", .. ranges]);
        var table = new SolutionTable(csv, result, ranging);
        var model = result.Model;
        foreach (var arc in model.Arcs) table.WriteArc(arc);
        double datum = DatumOf(result);
        foreach (var node in model.IsGeneral ? [] : model.Nodes) table.WriteNode(node, datum);
        foreach (var row in model.Rows) table.WriteRow(row);
    }

    /// <summary>
    /// Only the differences of node prices matter, so they count from the outside where there is one.
    /// </summary>
    private static double DatumOf(SolveResult result) => result.Model.Nodes
        .Where(node => node.Name == NetworkTables.Outside).Sum(node => result.NodePrices.Span[node.Index]);

    private void WriteArc(ModelArc arc)
    {
        if (result.Model.IsGeneral) WriteLabels("variable", arc.Name);
        else WriteLabels("arc", arc.Name, result.Model.Nodes[arc.Tail].Name, result.Model.Nodes[arc.Head].Name);
        WriteNumbers(result.Flows.Span[arc.Index], arc.Lower, arc.Upper, result.ReducedCosts.Span[arc.Index]);
        EndWithRanges(ranging?.OfCost(arc.Index), ranging?.OfArcBound(arc.Index));
    }

    private void WriteNode(ModelNode node, double datum)
    {
        WriteLabels("node", node.Name);
        WriteNumbers(node.Supply, node.Supply, node.Supply, result.NodePrices.Span[node.Index] - datum);
        EndWithRanges(costs: null, bounds: null);
    }

    private void WriteRow(ModelRow row)
    {
        WriteLabels("row", row.Name);
        WriteNumbers(result.RowActivities.Span[row.Index], row.Lower, row.Upper, result.RowPrices.Span[row.Index]);
        EndWithRanges(costs: null, ranging?.OfRowBound(row.Index));
    }

    private void WriteLabels(string kind, string name, string tail = "", string head = "")
    {
        csv.WriteField(kind);
        csv.WriteField(name);
        csv.WriteField(tail);
        csv.WriteField(head);
    }

    private void EndWithRanges((double From, double To)? costs, (double From, double To)? bounds)
    {
        if (ranging is not null) WriteNumbers(costs?.From, costs?.To, bounds?.From, bounds?.To);
        csv.EndRecord();
    }

    /// <summary>A spreadsheet would take -inf for a formula, so no limit is an empty cell. −0 becomes 0.</summary>
    private void WriteNumbers(params ReadOnlySpan<double?> numbers)
    {
        foreach (double? number in numbers)
        {
            csv.WriteField(number is { } value && double.IsFinite(value) ? value + 0 : (double?)null);
        }
    }
}
