using System.Globalization;
using System.Text;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Display;

namespace Noxcb.Cli.Solving;

/// <summary>Prints each log line above the live progress, and keeps it so that model.ncb is written whole.</summary>
internal sealed class TranscriptSink(TextWriter screen, ProgressLine live) : ILogEventSink
{
    private readonly MessageTemplateTextFormatter formatter = new("{Message:l}", CultureInfo.InvariantCulture);
    private readonly StringBuilder lines = new();

    public string Text => lines.ToString();

    public void Emit(LogEvent logEvent)
    {
        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        formatter.Format(logEvent, writer);
        string line = writer.ToString();
        lines.Append(line).Append('\n');
        live.Clear();
        screen.WriteLine(line);
    }
}
