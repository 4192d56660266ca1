using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>Writes a checkpoint: a line per arc with its state and flow, then the nodes' and rows' states.</summary>
internal static class CheckpointWriter
{
    public const int Version = 1;

    private const int StatesPerLine = 100;

    public static ReadOnlySpan<byte> Signature => "noxcb-checkpoint"u8;

    /// <summary>The letter of each <see cref="VariableState"/>, in the order of its values.</summary>
    public static ReadOnlySpan<byte> StateLetters => "LUBS"u8;

    public static void Write(Checkpoint checkpoint, Stream stream)
    {
        var writer = new FieldWriter(stream);
        writer.Add(Signature).Add(Version).EndLine();
        writer.Add("arcs"u8).Add(checkpoint.ArcStates.Length).EndLine();
        int arc = 0;
        foreach (double flow in checkpoint.ListFlows())
        {
            writer.Add(StateLetters.Slice((int)checkpoint.ArcStates[arc++], 1)).Add(flow).EndLine();
        }

        WriteStates(writer, "nodes"u8, checkpoint.NodeStates);
        WriteStates(writer, "rows"u8, checkpoint.RowStates);
        writer.Add("end"u8).EndLine();
        writer.Flush();
    }

    private static void WriteStates(FieldWriter writer, ReadOnlySpan<byte> section, VariableState[] states)
    {
        writer.Add(section).Add(states.Length).EndLine();
        Span<byte> letters = stackalloc byte[StatesPerLine];
        for (int first = 0; first < states.Length; first += StatesPerLine)
        {
            int count = Math.Min(StatesPerLine, states.Length - first);
            for (int place = 0; place < count; place++) letters[place] = StateLetters[(int)states[first + place]];
            writer.Add(letters[..count]).EndLine();
        }
    }
}
