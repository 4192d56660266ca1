using System.CommandLine;
using Noxcb.Cli.Batches;
using Noxcb.Engine.Text;

namespace Noxcb.Cli.Commands;

/// <summary><c>noxcb compare</c>: holds a batch's objective values against reference values.</summary>
internal static class CompareCommand
{
    private const double DefaultTolerance = 1e-6;

    public static Command Create(Terminal terminal)
    {
        var results = new Argument<string>("RESULTS.csv") { Description = "A table from 'noxcb batch'." };
        var reference = new Argument<string>("REFERENCE.csv")
        {
            Description = "A table with the columns model, objective and, if wanted, tolerance.",
        };
        var tolerance = new Option<string>("--tolerance")
        {
            Description = "The difference allowed, relative to max(1, |reference|). Default: 1e-6.",
            HelpName = "T",
        };
        var complete = new Option<bool>("--complete") { Description = "Fails a reference row that has no result." };
        var command = new Command("compare", "Compares a batch's results with reference values.")
        {
            results, reference, tolerance, complete,
        };
        command.SetAction(parsed =>
        {
            double allowed = ParseTolerance(parsed.GetValue(tolerance));
            var outcomes = Outcome.ReadRows(parsed.GetRequiredValue(results)).ConvertAll(Outcome.OfResult);
            var references = ReadReferences(parsed.GetRequiredValue(reference), allowed);
            return Run(outcomes, references, parsed.GetValue(complete), terminal.Output);
        });
        return command;
    }

    private static int Run(
        List<Outcome> results, Dictionary<string, Reference> references, bool complete, TextWriter output)
    {
        var faults = results.Select(result => FindFault(result, references)).OfType<string>().ToList();
        var unsolved = references.Keys.Except(results.Select(result => result.Model)).ToList();
        string summary = $"{results.Count - faults.Count} of {results.Count} results agree with the reference";
        if (unsolved.Count > 0) summary += $"; reference rows without a result: {unsolved.Count}";
        if (complete) faults.AddRange(unsolved.Select(model => $"{model}: no result"));
        if (results.Count == 0) faults.Add("The table of results has no rows.");

        faults.ForEach(fault => output.WriteLine(Excerpt.Printable(fault)));
        output.WriteLine(summary);
        return faults.Count == 0 ? ExitCode.Success : ExitCode.DoesNotHold;
    }

    private static string? FindFault(Outcome result, Dictionary<string, Reference> references)
    {
        if (!references.TryGetValue(result.Model, out var reference)) return $"{result.Model}: no reference row";
        var (expected, tolerance, _) = reference;
        string mismatch = $"{result.Model}: {result}, expected {expected}";
        if (result.Status != expected.Status) return mismatch;
        if (!expected.IsOptimal) return null;
        double difference = Math.Abs(result.Objective - expected.Objective) / Math.Max(1, Math.Abs(expected.Objective));
        return difference <= tolerance ? null : $"{mismatch} (off by {difference:g3}, allowed {tolerance:g3})";
    }

    private static Dictionary<string, Reference> ReadReferences(string path, double defaultTolerance)
    {
        var references = new Dictionary<string, Reference>();
        foreach (var row in Outcome.ReadRows(path))
        {
            var outcome = Outcome.OfReference(row);
            double tolerance = row.Text("tolerance").Length > 0 ? row.Number("tolerance") : defaultTolerance;
            if (tolerance < 0) throw row.Error("The tolerance is negative.", "Give a number from 0 up.");
            if (references.TryAdd(outcome.Model, new Reference(outcome, tolerance, row.Line))) continue;
            throw row.Error(
                $"{Excerpt.Quote(outcome.Model)} is already on line {references[outcome.Model].Line}.",
                "Keep one of the two rows.");
        }

        return references;
    }

    private static double ParseTolerance(string? text)
    {
        if (text is null) return DefaultTolerance;
        if (NumberText.TryParse(text, out double value) && value >= 0 && double.IsFinite(value)) return value;
        throw new UsageException($"--tolerance cannot be '{text}'.", "Give a number from 0 up, such as 1e-6 or 0.02.");
    }

    private sealed record Reference(Outcome Outcome, double Tolerance, long Line);
}
