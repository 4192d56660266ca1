using Maphli.Tables;
using Noxcb.Engine;

namespace Noxcb.Cli.Batches;

/// <summary>What a table of results, or of reference values, says of one model.</summary>
internal sealed record Outcome(string Model, string Status, double Objective)
{
    private static readonly string Optimal = SolveStatus.Optimal.Word();

    public bool IsOptimal => Status == Optimal;

    public static List<CsvTableRow> ReadRows(string path) => [.. CsvTable.Read(path, "model", "objective").Rows];

    public static Outcome OfResult(CsvTableRow row)
    {
        string status = row.Text("status").ToLowerInvariant();
        if (status.Length == 0) return OfReference(row);
        return new Outcome(ReadName(row), status, status == Optimal ? row.Number("objective") : double.NaN);
    }

    /// <summary>A reference has its status in place of the number. A batch's own table serves as one too.</summary>
    public static Outcome OfReference(CsvTableRow row)
    {
        string word = row.Text("objective") is { Length: > 0 } objective ? objective : row.Text("status");
        return ResultWords.ToStatus(word) is (SolveStatus.Infeasible or SolveStatus.Unbounded) and var status
            ? new Outcome(ReadName(row), status.Word(), double.NaN)
            : new Outcome(ReadName(row), Optimal, row.Number("objective"));
    }

    public override string ToString() => IsOptimal ? $"{Objective:g12}" : Status;

    private static string ReadName(CsvTableRow row)
    {
        string name = row.Text("model").TrimStart(BatchTable.FormulaGuard).Trim();
        return name.Length > 0 ? name : throw row.Error("The row names no model.", "Give its file name, or remove it.");
    }
}
