using System.Text.Json;
using Noxcb.Engine;

namespace Noxcb.Cli;

/// <summary>A time limit or a signal came before the model was in memory, so there is no point to save.</summary>
internal sealed class ReadingStoppedException(string reason, double seconds) : Exception(reason)
{
    public double Seconds => seconds;

    /// <summary>Writes a result.json with every member that scripts rely on, and nothing in them.</summary>
    public void WriteResult(Stream stream)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("status", SolveStatus.Limit.Word());
        json.WriteString("reason", Message);
        json.WriteNull("objective");
        json.WriteString("method", SolveMethod.ActiveSet.Word());
        json.WriteStartObject("iterations");
        foreach (string phase in new[] { "phase0", "phase1", "phase2", "barrier" }) json.WriteNumber(phase, 0);
        json.WriteEndObject();
        json.WriteStartObject("seconds");
        json.WriteNumber("read", seconds);
        json.WriteNumber("solve", 0);
        json.WriteEndObject();
        foreach (string vector in new[] { "flows", "node_prices", "row_prices" })
        {
            json.WriteStartArray(vector);
            json.WriteEndArray();
        }

        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }
}
