using System.CommandLine;
using CsvHelper;
using Maphli.Tables;
using Noxcb.Cli.Batches;

namespace Noxcb.Cli.Commands;

/// <summary>
/// <c>noxcb merge</c>: puts the tables of a batch's shards together, in the order of the whole batch.
/// </summary>
internal static class MergeCommand
{
    public static Command Create(Terminal terminal)
    {
        var parts = new Argument<string[]>("SHARD.csv")
        {
            Description = "The table of every shard.",
            Arity = ArgumentArity.OneOrMore,
        };
        var table = new Option<string>("--csv")
        {
            Description = "The table to write.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command("merge", "Joins the tables of a batch's shards.") { parts, table };
        command.SetAction(
            parsed => Run(parsed.GetRequiredValue(parts), parsed.GetRequiredValue(table), terminal.Output));
        return command;
    }

    private static int Run(string[] paths, string target, TextWriter output)
    {
        var rows = new SortedDictionary<long, CsvTableRow>();
        var tables = paths.Select(path => CsvTable.Read(path, "model", "status", "shard"));
        foreach (var (own, row) in tables.SelectMany(table => table.Rows.Index()))
        {
            var shard = Shard.Parse(row.Text("shard"))
                ?? throw row.Error("The shard is not of the form 'I of N'.", "Give the tables that batch wrote.");
            if (shard.Count != paths.Length)
            {
                throw row.Error(
                    $"The batch has {shard.Count} shards, and {paths.Length} tables are given.",
                    "Run any missing shard, and name each table once.");
            }

            if (!rows.TryAdd(shard.PlaceOf(own), row))
            {
                throw row.Error($"Shard {shard} is given twice.", "Name each table once.");
            }
        }

        if (rows.Keys.LastOrDefault(-1) != rows.Count - 1
            || rows.Values.DistinctBy(row => row.Text("path")).Count() < rows.Count)
        {
            throw new UsageException("The tables are not the shards of one batch.", "Give every shard the same paths.");
        }

        OutputFile.Prepare(target, paths);
        OutputFile.Write(target, stream => Write(rows.Values, stream));
        output.WriteLine($"{target}: {rows.Count} models from {paths.Length} shards");
        return rows.Values.All(row => BatchRow.IsProved(row.Text("status"))) ? ExitCode.Success : ExitCode.DoesNotHold;
    }

    private static void Write(IEnumerable<CsvTableRow> rows, Stream stream)
    {
        using var csv = CsvWriter.Create(stream, BatchTable.Options, leaveOpen: true);
        csv.WriteHeader(BatchTable.Columns);
        foreach (var row in rows)
        {
            // A negative objective written as text would be guarded like a formula.
            foreach (string column in BatchTable.Columns)
            {
                if (column == "objective" && row.Has(column)) csv.WriteField(row.Number(column));
                else csv.WriteField(row.Text(column));
            }

            csv.EndRecord();
        }
    }
}
