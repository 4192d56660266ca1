using System.Text.Json;
using Maphli.Cases;
using Maphli.Scheduling;
using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>Reads the result.json of an earlier run as the point for a first linearisation.</summary>
internal static class EarlierSchedule
{
    private const string Fix = "Name the JSON result of a case with the same intervals, reservoirs and turbines.";

    public static OperatingPoint[][] Read(string path, CaseData hydroCase)
    {
        try
        {
            using var document = JsonDocument.Parse(TextFile.Read(path));
            return StartingPoints.At(
                hydroCase,
                Array.ConvertAll(
                    hydroCase.Reservoirs, item => ReadSeries("volume", item.Name, item.Volume.Min, item.Volume.Max)),
                Array.ConvertAll(
                    hydroCase.Machines,
                    item => ReadSeries(item.IsPump ? "pumping" : "discharge", item.Name, item.MinFlow, item.MaxFlow)));

            double[] ReadSeries(string table, string name, double least, double most) =>
                document.RootElement.TryGetProperty(table, out var items) && items.TryGetProperty(name, out var values)
                    && values.GetArrayLength() == hydroCase.Intervals.Length
                    ? [.. values.EnumerateArray().Select(value => Math.Clamp(value.GetDouble(), least, most))]
                    : throw new InputException(
                        path, 0,
                        $"The {table} of {Excerpt.Quote(name)} is missing, or has another number of intervals.", Fix);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                path, (error as JsonException)?.LineNumber + 1 ?? 0, "This is not a schedule in JSON.", Fix);
        }
    }
}
