using System.Text.Json;
using Maphli.Scheduling;
using Noxcb.Engine;

namespace Maphli.Reports;

/// <summary>Writes a schedule as result.json.</summary>
internal static class ScheduleJson
{
    public static void Write(ScheduleData schedule, double readSeconds, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("status", schedule.Status.Word());
        if (schedule.Reasons.Count > 0) WriteList(json, "reasons", schedule.Reasons);
        if (schedule.Case.Warnings.Length > 0) WriteList(json, "warnings", schedule.Case.Warnings);
        if (double.IsFinite(schedule.Cost)) json.WriteNumber("objective", schedule.Cost);
        else json.WriteNull("objective");
        json.WriteNumber("linearisations", schedule.Linearisations);
        json.WriteStartObject("seconds");
        json.WriteNumber("read", readSeconds);
        json.WriteNumber("solve", schedule.Seconds);
        json.WriteEndObject();
        WriteList(json, "intervals", schedule.Case.Intervals.Select(interval => interval.Label));
        WriteTable(json, "volume", schedule.Volume);
        WriteTable(json, "spill", schedule.Spill);
        WriteTable(json, "discharge", schedule.Discharge);
        WriteTable(json, "pumping", schedule.Pumping);
        WriteTable(json, "thermal", schedule.Thermal);
        WriteTable(json, "line_flow", schedule.LineFlow);
        WriteTable(json, "nodal_price", schedule.NodalPrice);
        WriteTable(json, "reserve_price", schedule.ReservePrice);
        WriteTable(json, "water_value", schedule.WaterValue);
        WriteFits(json, schedule.Case.CurveFits);
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    private static void WriteFits(Utf8JsonWriter json, OrderedDictionary<string, CurveFit> fits)
    {
        if (fits.Count == 0) return;
        json.WriteStartObject("curve_fit");
        foreach (var (name, fit) in fits)
        {
            json.WriteStartObject(name);
            json.WriteNumber("rms_error", fit.RmsError);
            json.WriteNumber("largest_error", fit.LargestError);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteList(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts) json.WriteStringValue(text);
        json.WriteEndArray();
    }

    private static void WriteTable(
        Utf8JsonWriter json, string title, IReadOnlyDictionary<string, IReadOnlyList<double>> table)
    {
        json.WriteStartObject(title);
        foreach (var (name, values) in table)
        {
            json.WriteStartArray(name);
            foreach (double value in values) json.WriteNumberValue(value);
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }
}
