using System.Text.Json;
using Maphli.Cases;
using Maphli.Scheduling;
using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>Reads the volumes and flows of a case from the JSON of an earlier run.</summary>
internal static class EarlierSchedule
{
    private const string Fix = "Name the JSON result of a case with the same intervals, reservoirs and turbines.";

    public static Operation Read(string path, CaseData hydroCase)
    {
        int intervals = hydroCase.Intervals.Length;
        var machines = hydroCase.Machines.ToLookup(machine => machine.IsPump, machine => machine.Name);
        try
        {
            using var document = JsonDocument.Parse(TextFile.Read(path));
            var result = document.RootElement;
            return new Operation(
                intervals,
                ReadTable(result, "volume", hydroCase.Reservoirs.Select(reservoir => reservoir.Name)),
                ReadTable(result, "discharge", machines[false]),
                ReadTable(result, "pumping", machines[true]));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                path, (error as JsonException)?.LineNumber + 1 ?? 0, "This is not a schedule in JSON.", Fix);
        }

        Dictionary<string, IReadOnlyList<double>> ReadTable(JsonElement result, string table, IEnumerable<string> names)
        {
            var series = new Dictionary<string, IReadOnlyList<double>>();
            foreach (string name in names)
            {
                if (!result.TryGetProperty(table, out var items) || !items.TryGetProperty(name, out var values)
                    || values.GetArrayLength() != intervals)
                {
                    throw new InputException(
                        path, 0,
                        $"The {table} of {Excerpt.Quote(name)} is missing, or has another number of intervals.", Fix);
                }

                series.Add(name, [.. values.EnumerateArray().Select(value => value.GetDouble())]);
            }

            return series;
        }
    }
}
