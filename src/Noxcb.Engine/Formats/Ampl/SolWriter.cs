using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>Writes the .sol file that AMPL and Pyomo read back. Its duals are shadow prices, as ours are.</summary>
internal static class SolWriter
{
    /// <summary>What AMPL usually puts in a .nl file, for one that has no options.</summary>
    private static readonly double[] DefaultOptions = [1, 1, 0];

    public static void Write(SolveResult result, IEnumerable<string> message, Stream stream)
    {
        var model = result.Model;
        var writer = new FieldWriter(stream);
        foreach (string line in message) writer.Add(Excerpt.Printable(line)).EndLine();
        writer.EndLine();
        int rowCount = model.RowCount - model.Source.AddedRows;
        var duals = result.Status == SolveStatus.Optimal ? result.RowPrices.Span[..rowCount] : [];
        var values = double.IsFinite(Dense.LargestMagnitude(result.Flows.Span)) ? result.Flows.Span : [];
        var (given, boundTolerance, objective) = model.Source.AmplOptions;
        double[] options = given.Length > 0 ? given : DefaultOptions;
        writer.Add("Options"u8).EndLine();
        WriteEach(writer, [options.Length + (boundTolerance is null ? 0 : 2), .. options]);
        WriteEach(writer, [rowCount, duals.Length, model.ArcCount, values.Length]);
        if (boundTolerance is { } tolerance) WriteEach(writer, [tolerance]);
        WriteEach(writer, duals);
        WriteEach(writer, values);
        writer.Add("objno"u8).Add(objective - 1).Add(CodeOf(result.Status)).EndLine();
        if (result.Status == SolveStatus.Optimal && values.Length > 0)
        {
            WriteReducedCosts(writer, result.ReducedCosts.Span);
        }

        writer.Flush();
    }

    /// <summary>
    /// A suffix's header has its kind, which is real values on variables, its count, and its name's length with a NUL.
    /// </summary>
    private static void WriteReducedCosts(FieldWriter writer, ReadOnlySpan<double> costs)
    {
        writer.Add("suffix 4"u8).Add(costs.Length).Add("3 0 0"u8).EndLine();
        writer.Add("rc"u8).EndLine();
        for (int variable = 0; variable < costs.Length; variable++)
        {
            writer.Add(variable).Add(costs[variable] + 0).EndLine();
        }
    }

    private static int CodeOf(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => 0,
        SolveStatus.Infeasible => 200,
        SolveStatus.Unbounded => 300,
        SolveStatus.Limit => 400,
        _ => 500,
    };

    private static void WriteEach(FieldWriter writer, ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers) writer.Add(number).EndLine();
    }
}
