using System.Globalization;
using System.Text;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>The tables for people at the end of model.ncb: the point with its prices, or the certificate.</summary>
internal sealed class SolutionListing
{
    private const int IndexWidth = 8;
    private const int StateWidth = 5;
    private const int NumberWidth = 16;

    private readonly Model model;
    private readonly SolveResult result;
    private readonly FieldWriter writer;

    private SolutionListing(SolveResult result, Stream stream)
    {
        this.result = result;
        model = result.Model;
        writer = new FieldWriter(stream);
    }

    public static void Write(SolveResult result, Stream stream)
    {
        var listing = new SolutionListing(result, stream);
        if (result.Certificate is { } certificate) listing.WriteCertificate(certificate);
        else if (result.Flows.Length == result.Model.ArcCount) listing.WritePoint();
        listing.writer.Flush();
    }

    private void WritePoint()
    {
        WriteArcs();
        if (!model.Source.IsGeneral) WriteNodes();
        if (model.RowCount > 0) WriteRows();
    }

    private void WriteArcs()
    {
        if (model.Source.IsGeneral) WriteHeading("Variables", "variable state            value     reduced cost");
        else WriteHeading("Arcs", "     arc     tail     head state             flow     reduced cost");
        var flows = result.Flows.Span;
        var reducedCostOf = result.StreamReducedCosts();
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            AddArc(arc);
            AddState(result.Checkpoint.ArcStates, arc);
            AddNumber(flows[arc]);
            AddNumber(reducedCostOf(arc));
            writer.EndLine();
        }
    }

    private void WriteNodes()
    {
        WriteHeading("Nodes", "    node           supply            price");
        for (int node = 0; node < model.NodeCount; node++)
        {
            AddIndex(node);
            AddNumber(model.SupplyOf(node));
            AddNumber(ValueAt(result.NodePrices.Span, node));
            writer.EndLine();
        }
    }

    private void WriteRows()
    {
        WriteHeading("Side rows", "     row state         activity              low             high            price");
        for (int row = 0; row < model.RowCount; row++)
        {
            AddRow(row);
            AddState(result.Checkpoint.RowStates, row);
            AddNumber(result.RowActivities.Span[row]);
            AddNumber(model.RowLower[row]);
            AddNumber(model.RowUpper[row]);
            AddNumber(ValueAt(result.RowPrices.Span, row));
            writer.EndLine();
        }
    }

    private void WriteCertificate(Certificate proof)
    {
        WriteNonzeros("Nodes in the proof", "    node       multiplier", proof.NodePrices.Span, AddIndex);
        WriteNonzeros("Side rows in the proof", "     row       multiplier", proof.RowPrices.Span, AddRow);
        string ends = model.Source.IsGeneral ? "" : "     tail     head";
        WriteNonzeros("Arcs on the ray", $"     arc{ends}           change", proof.Ray.Span, AddArc);
    }

    private void WriteNonzeros(string title, string columns, ReadOnlySpan<double> values, Action<int> addName)
    {
        if (values.ContainsAnyExcept(0)) WriteHeading(title, columns);
        for (int index = 0; index < values.Length; index++)
        {
            if (values[index] == 0) continue;
            addName(index);
            AddNumber(values[index]);
            writer.EndLine();
        }
    }

    private static double ValueAt(ReadOnlySpan<double> values, int index) =>
        index < values.Length ? values[index] : double.NaN;

    private void WriteHeading(string title, string columns)
    {
        writer.EndLine();
        writer.Add(Encoding.UTF8.GetBytes(title)).EndLine();
        writer.Add(Encoding.UTF8.GetBytes(columns)).EndLine();
    }

    private void AddName(string name) => writer.AddAligned(Encoding.UTF8.GetBytes(Excerpt.Printable(name)), IndexWidth);

    private void AddRow(int row) => AddName(model.Source.NameOfRow(row));

    private void AddArc(int arc)
    {
        if (model.Source.IsGeneral)
        {
            AddName(model.Source.NameOfArc(arc));
            return;
        }

        AddIndex(arc);
        var ends = model.ArcAt(arc);
        AddIndex(ends.Tail);
        AddIndex(ends.Head);
    }

    private void AddIndex(int index) => writer.AddAligned(index + 1, IndexWidth);

    private void AddState(VariableState[] states, int index) => writer.AddAligned(
        index >= states.Length ? "-"u8 : states[index] switch
        {
            VariableState.AtLower => "lower"u8,
            VariableState.AtUpper => "upper"u8,
            VariableState.Basic => "basic"u8,
            _ => "super"u8,
        },
        StateWidth);

    private void AddNumber(double value)
    {
        if (double.IsNaN(value) || value == 0)
        {
            writer.AddAligned(value == 0 ? "0"u8 : "-"u8, NumberWidth);
            return;
        }

        Span<byte> text = stackalloc byte[NumberText.LongestNumber];
        int length;
        if (double.IsInfinity(value) || NumberText.IsWhole(value)) length = NumberText.Format(value, text);
        else value.TryFormat(text, out length, "g10", CultureInfo.InvariantCulture);
        writer.AddAligned(text[..length], NumberWidth);
    }
}
